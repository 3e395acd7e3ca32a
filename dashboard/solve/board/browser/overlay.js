// What lies around and over the figure: the rows' names and loads, the time shown, the selection.

import { capital, make, number, place } from "./dom.js";
import { usageHeight } from "./figure.js";
import { unitKey } from "./scene.js";
import { HEADING, STRIP, TOP } from "./viewport.js";

const NAME_HEIGHT = 12;
const SVG = "http://www.w3.org/2000/svg";

export class Overlay {
  constructor(board) {
    this.board = board;
    this.rows = make("div", { class: "fjb-rows" });
    this.head = make("div", { class: "fjb-head" });
    this.labels = document.createElementNS(SVG, "svg");
    this.labels.classList.add("fjb-labels");
    // These two stay in place from one drawing to the next, as a finger may be on them.
    this.strip = make("div", { class: "fjb-strip" });
    this.cursor = make("div", { class: "fjb-cursor", hidden: "" });
    this.ghost = make("div", { class: "fjb-ghost", hidden: "" });
  }

  draw() {
    const { view, cursor, move } = this.board;
    place(this.rows, { top: TOP, height: view.height - TOP });
    place(this.strip, { left: view.left, width: view.right - view.left, height: STRIP });
    this.rows.replaceChildren(...this.lanes());
    this.head.replaceChildren(...this.headings());
    this.show(this.cursor, cursor?.item !== undefined && view.box(cursor));
    this.show(this.ghost, move?.ghost());
    this.ghost.textContent = move?.label ?? "";
    this.ghost.classList.toggle("fjb-barred", !!move?.reason());
  }

  write(labels) {
    this.labels.replaceChildren(...labels.map(({ x, y, label, size, colour }) => {
      const text = document.createElementNS(SVG, "text");
      for (const [name, value] of Object.entries({ x, y, fill: colour, "font-size": size })) text.setAttribute(name, value);
      text.textContent = label;
      return text;
    }));
  }

  show(element, box) {
    const { left, right, height } = this.board.view;
    element.hidden = !box || box.top < TOP || box.top > height || box.left > right || box.left + box.width < left;
    if (box) place(element, box);
  }

  /** Where rows are too thin for a name each, every so many have one. */
  *lanes() {
    const { view, scene, data, move, cursor } = this.board;
    const [first, stop] = view.rows;
    const locked = new Set(data.locks.machines.map(unitKey));
    const every = Math.ceil(NAME_HEIGHT / view.rowHeight);
    for (let at = first; at < stop; at++) {
      const [row, { top, height }] = [scene.rows[at], view.lane(at)];
      if (view.headed[at]) {
        yield place(make("div", { class: "fjb-heading" }, row.heading), { top: top - TOP - HEADING, height: HEADING });
      }
      const verdict = move?.verdictOn(at);
      const isOut = row.kind === "out";
      const label = isOut && at === first ? scene.styles[row.style].name : row.label;
      const named = label && (at % every === 0 || isOut || row.kind === "order" && row.size > 1);
      const chosen = at === cursor?.row || (row.unit && unitKey(row.unit) === unitKey(data.selected.machine));
      if (!named && !verdict && !chosen) continue;
      const classes = {
        "fjb-row": true, "fjb-chosen": chosen, "fjb-odd": every === 1 && at % 2 && !isOut,
        "fjb-first-out": isOut && row.label, [`fjb-${verdict}`]: verdict,
      };
      const lane = make("div", { class: Object.keys(classes).filter((name) => classes[name]).join(" ") });
      if (named) {
        const mark = { can: "✓ ", cannot: "✕ " }[verdict] ?? (locked.has(unitKey(row.unit)) ? "■ " : "");
        lane.append(place(make("span", { class: "fjb-name" }, mark + label), { width: view.left }));
        if (row.load !== undefined && view.width - view.right > 20) lane.append(this.load(row));
      }
      yield place(lane, { top: top - TOP, height });
    }
  }

  load(row) {
    const { scene } = this.board;
    const lengths = [row.load, ...(row.totals ?? [])].map((length) => scene.times.length(length, true));
    const load = make("span", { class: "fjb-load" }, row.figure ?? lengths.join(" · "));
    load.style.width = `${scene.loadWidth - 7}px`;
    load.style.setProperty("--share", `${Math.min(100, (100 * row.load) / (row.limit ?? scene.mostLoad))}%`);
    return load;
  }

  *headings() {
    const { view, scene, data } = this.board;
    const { left, right, width } = view;
    const text = (name, words, box) => place(make("span", { class: name }, words), box);
    yield text("fjb-side", `${capital(data.nouns.machine[1])} in use`, { top: 0, width: left, height: STRIP });
    if (!scene.folded) {
      yield text("fjb-side fjb-date", scene.times.context(view.shown[0]), { top: STRIP, width: left - 14, height: TOP - STRIP });
    }
    if (width - right > 20) yield text("fjb-side", scene.figure, { top: STRIP, left: right, width: width - right, height: TOP - STRIP });
    if (view.range) {
      const [from, to] = view.range.map((time) => view.x(time, scene.span));
      yield text("fjb-unseen", "", { left, width: from - left, height: STRIP });
      yield text("fjb-unseen", "", { left: to, width: right - to, height: STRIP });
      yield text("fjb-window", "", { left: from, width: to - from, height: STRIP });
    }
    if (!scene.usage.peak) return;
    const [time, level] = scene.usage.peak;
    const [times, levels] = scene.usage.available;
    const there = levels[times.findLastIndex((own) => own <= time)];
    const x = view.x(time, scene.span);
    const words = `Peak ${number(level)}${there >= level ? ` of ${number(there)}` : ""}`;
    const side = x > (left + right) / 2 ? { left: x - 208 } : { left: x + 8 };
    const peak = text("fjb-peak", words, { ...side, width: 200, top: Math.max(0, usageHeight(scene, Math.max(level, there ?? 0)) - 15) });
    peak.style.textAlign = side.left < x ? "right" : "left";
    yield peak;
  }
}
