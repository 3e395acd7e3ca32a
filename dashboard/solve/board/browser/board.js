// The chart as a whole: it holds what the server sent and what the viewer is doing, and redraws.

import { make } from "./dom.js";
import { figure } from "./figure.js";
import { Hover } from "./hover.js";
import { listenToKeys } from "./keyboard.js";
import { legendOf } from "./legend.js";
import { Link } from "./link.js";
import { Move, Reorder } from "./move.js";
import { Overlay } from "./overlay.js";
import { listenToPointers } from "./pointer.js";
import { Scene, unitKey } from "./scene.js";
import { Status } from "./status.js";
import { Toolbar } from "./toolbar.js";
import { TOP, Viewport } from "./viewport.js";
import { dropLabelsIfMany, visibleShapes } from "./visible.js";

const EDITS = ["move", "swap", "reorder", "undo", "redo", "keep", "repair"];
const SETTLED = 250; // milliseconds after which the server is told the view, for the downloads
const LEAST_HEIGHT = 420;
const PHONE = 640; // pixels wide, as in the style sheet

export class Board {
  link = new Link();
  hover = new Hover();

  constructor(root, Plotly) {
    Object.assign(this, { root, Plotly, overlay: new Overlay(this), status: new Status(this), toolbar: new Toolbar(this) });
    const { rows, labels, head, strip, cursor, ghost } = this.overlay;
    this.plot = make("div", { class: "fjb-plot" });
    this.stage = make("div", { class: "fjb-stage" }, rows, this.plot, labels, head, strip, cursor, ghost, this.hover.element);
    this.spacer = make("div");
    this.scroller = make("div", {
      class: "fjb-scroller", tabindex: 0, role: "application", onscroll: () => this.scrolled(),
      "aria-label": "Gantt chart of the schedule. Arrows go from bar to bar, Enter gives details, M moves one.",
    }, this.stage, this.spacer);
    this.legend = make("div", { class: "fjb-legend" });
    root.className = "fjb";
    root.replaceChildren(this.toolbar.element, this.legend, this.scroller, this.status.element);
    listenToPointers(this);
    listenToKeys(this);
    this.sizes = new ResizeObserver(() => this.resized());
    for (const element of [this.scroller, document.documentElement]) this.sizes.observe(element);
  }

  close() {
    this.sizes.disconnect();
    for (const frame of [this.frame, this.resizing]) cancelAnimationFrame(frame);
    clearTimeout(this.timer);
    this.Plotly.purge(this.plot);
  }

  update(data, send) {
    if (!this.link.receive(data, send)) return;
    const [before, job, row] = [this.data, this.scene?.items.id[this.cursor?.item], this.cursor?.row];
    const isNew = data.board !== before?.board;
    this.data = data;
    if (!this.link.awaits("display")) this.display = data.display;
    if (isNew) Object.assign(this, { view: new Viewport(), cursor: null, move: null, told: null });
    if (String(data.scene) !== String(before?.scene)) {
      this.scene = new Scene(data.scene.map((name) => this.link.part(name)));
      this.move = null;
      const stays = this.cursor && this.scene.rows[row]?.items.includes(this.cursor.item) && this.scene.items.id[this.cursor.item] === job;
      if (!stays) this.cursor = job === undefined ? null : this.scene.places.get(job);
    }
    if (this.move?.dropped && !this.isJudging) this.move = null;
    if (data.selected.job !== before?.selected.job && data.selected.job !== job && !this.link.awaits("select")) {
      this.cursor = data.selected.job === null ? this.cursor : this.scene.places.get(data.selected.job);
    }
    const blamed = data.message?.jobs.length ? { ...data.message, lead: "Breaks a rule" } : data.blamed;
    this.blamedAs = blamed?.lead;
    this.marked = { blamed: new Set(blamed?.jobs), locked: new Set(data.locks.jobs) };
    this.toolbar.update(data, this.scene);
    this.drawLegend();
    this.status.draw();
    this.lay();
    if (isNew) this.restoreView(data);
    else if (["sort", "group_by", "fold"].some((name) => data.display[name] !== before.display[name])) {
      Object.assign(this.view, { within: null, scroll: 0 });
    }
    this.draw();
  }

  restoreView({ display, view: { row, height } }) {
    this.view.range = display.time_range;
    this.view.setRowHeight(height);
    this.view.scrollTo(row ? (this.view.tops[row] ?? 0) : 0);
    this.told = JSON.stringify(this.viewToTell());
  }

  /** It is left alone unless it differs, so that a button in it keeps the focus. */
  drawLegend() {
    const legend = make("div", {}, ...legendOf(this));
    if (legend.innerHTML !== this.legend.innerHTML) this.legend.replaceChildren(...legend.childNodes);
  }

  /** It fills the window below what stands above it, or the whole of a small one. */
  lay() {
    const { root, scroller } = this;
    const above = root.getBoundingClientRect().top + (root.closest("[data-testid=stMain]")?.scrollTop ?? 0);
    const room = above > innerHeight * 0.7 || innerWidth <= PHONE ? innerHeight - 110 : innerHeight - above - 8;
    root.style.setProperty("--height", `${Math.max(LEAST_HEIGHT, Math.round(room))}px`);
    this.view.lay(this.scene, Math.max(200, scroller.clientWidth), Math.max(TOP + 40, scroller.clientHeight));
  }

  resized() {
    if (!this.scene || !this.root.isConnected) return;
    const size = () => `${this.view.width} ${this.view.height}`;
    const before = size();
    this.resizing = requestAnimationFrame(() => {
      if (!this.root.isConnected) return;
      this.lay();
      if (size() !== before) this.draw();
    });
  }

  scrolled() {
    if (!this.view || Math.abs(this.scroller.scrollTop - this.knownScroll) < 1) return;
    this.view.scrollTo(this.scroller.scrollTop);
    this.knownScroll = this.view.scroll;
    this.hover.hide();
    this.changed(true);
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  /** The figure is made again only if something in it has changed, which a drag does not. */
  draw() {
    const { view, scene, marked, matches } = this;
    cancelAnimationFrame(this.frame);
    this.frame = null;
    this.status.draw();
    this.stage.style.height = `${view.height}px`;
    this.spacer.style.height = `${view.mostScroll}px`;
    // Setting it to where the browser has just scrolled would stop a fling short.
    if (view.scroll !== this.knownScroll) this.scroller.scrollTop = this.knownScroll = view.scroll;
    const marks = JSON.stringify([...marked.blamed, 0, ...marked.locked]);
    const inputs = [scene, matches, marks, view.width, view.height, view.rowHeight, view.scroll, ...view.shown];
    if (inputs.some((input, at) => input !== this.inputs?.[at])) {
      this.inputs = inputs;
      const shapes = visibleShapes(view, { ...marked, matches });
      this.lacksLabels = this.inMotion && dropLabelsIfMany(shapes);
      const { labels, ...drawn } = figure(view, shapes, this.data.display.fold);
      this.Plotly.react(this.plot, drawn);
      // Plotly leaves the surplus shapes of its "between" layer standing.
      for (const shape of this.plot.querySelectorAll(".shapelayer [data-index]")) {
        if (shape.dataset.index >= drawn.layout.shapes.length) shape.remove();
      }
      this.overlay.write(labels);
    }
    this.overlay.draw();
  }

  /** The viewer has done something that may have changed the view, perhaps as part of a gesture. */
  changed(inMotion = false) {
    this.inMotion = inMotion;
    this.redraw();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), SETTLED);
  }

  settle() {
    this.inMotion = false;
    if (this.lacksLabels) this.inputs = null;
    this.redraw();
    this.tellView();
  }

  viewToTell() {
    const { range, rows, mostScroll, wantedHeight } = this.view;
    return { time: range, rows: mostScroll && rows[1] ? rows : null, height: wantedHeight };
  }

  tellView() {
    const view = this.viewToTell();
    if (this.told !== (this.told = JSON.stringify(view))) this.link.tell("view", view);
  }

  tell(type, details) {
    this.status.announce("");
    this.tellView();
    this.link.tell(type, details);
    this.redraw();
  }

  reply(question) {
    return this.link.part(this.data.asked[question]);
  }

  get isJudging() {
    return this.link.awaits(...EDITS);
  }

  setDisplay(change) {
    this.display = { ...this.display, ...change };
    this.tell("display", { change });
  }

  /** About the bar that the cursor is on, if that is in view. */
  zoom(factor) {
    const { view, cursor } = this;
    const box = cursor?.item !== undefined && view.box(cursor);
    view.zoom(factor, box?.width ? box.left + box.width / 2 : undefined);
    this.changed();
  }

  /** All of the time; or if that is shown already, all rows, and then the usual rows again. */
  showAll() {
    const { view } = this;
    if (view.range || view.within) view.range = view.within = null;
    else view.setRowHeight(view.wantedHeight === 1 ? null : 1);
    this.changed();
  }

  expand(on) {
    this.toolbar.expander.setAttribute("aria-pressed", this.root.classList.toggle("fjb-expanded", on));
  }

  select(place) {
    this.cursor = place;
    const job = this.scene.items.id[place?.item] ?? null;
    const machine = (place && job === null && this.scene.rows[place.row].unit) || null;
    const { selected } = this.data;
    if (job !== selected.job || unitKey(machine) !== unitKey(selected.machine) || this.link.awaits("select")) {
      this.tell("select", { job, machine });
    }
  }

  pickUp(place, tails) {
    if (this.isJudging || this.data.repairing) return;
    this.cursor = place;
    this.move = this.data.fixed ? new Move(this, place, tails) : new Reorder(this, place);
  }

  /** A dropped job stays where it was put until the validator has answered. */
  putDown(dropped) {
    if (this.move?.dropped) return;
    const event = dropped && this.move?.event();
    if (event) {
      this.move.dropped = true;
      this.tell(...event);
    } else this.move = null;
    this.redraw();
  }
}
