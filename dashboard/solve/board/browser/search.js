// Finding a job or a machine. While there is a query, the jobs that do not match are faint.

import { make, number } from "./dom.js";

const MOST_LISTED = 8;

export class Search {
  found = [];
  at = 0;

  constructor(board) {
    this.board = board;
    this.input = make("input", {
      type: "search", role: "combobox", "aria-label": "Search the chart", "aria-controls": "fjb-found",
      "aria-expanded": "false", autocomplete: "off",
      oninput: () => this.look(),
      onfocus: () => this.look(),
      onblur: () => this.close(),
      onkeydown: (event) => this.key(event),
    });
    this.list = make("div", { id: "fjb-found", class: "fjb-menu fjb-found", role: "listbox", hidden: "" });
    this.element = make("div", { class: "fjb-search" }, this.input, this.list);
  }

  /** Whole names come first, then those that begin so; and machines before jobs. */
  look() {
    const { board, board: { scene } } = this;
    const query = this.input.value.trim().toLowerCase();
    const [ranks, matches, seen] = [[[], [], []], new Set(), new Set()];
    const rank = (text) => {
      const at = text.toLowerCase().indexOf(query);
      return at < 0 ? 3 : at ? 2 : text.length > query.length ? 1 : 0;
    };
    if (query) {
      scene.rows.forEach(({ kind, label, items }, row) => {
        if (!["machine", "order"].includes(kind) || rank(label) > 2) return;
        for (const item of items) matches.add(scene.items.id[item]);
        if (!seen.has(label) && seen.add(label)) ranks[rank(label)].push({ name: label, row });
      });
      seen.clear();
      const { look, placed } = scene.looks;
      scene.items.id.forEach((job, item) => {
        const colour = look ? scene.styles[placed[look[item]]].name : "";
        const best = Math.min(rank(job), Math.max(1, Math.min(rank(scene.labelOf(item)), rank(colour))));
        if (best > 2 || seen.has(job)) return;
        seen.add(job);
        matches.add(job);
        ranks[best].push({ name: job, job });
      });
    }
    [this.found, this.at, board.matches] = [ranks.flat(), 0, query ? matches : null];
    this.show(!!query);
    board.redraw();
  }

  show(open) {
    const { scene, data } = this.board;
    const first = Math.max(0, this.at - MOST_LISTED + 1);
    const options = this.found.slice(first, first + MOST_LISTED).map((own, offset) => {
      const place = own.job === undefined ? null : scene.places.get(own.job);
      const row = place && scene.rows[place.row];
      const about = row
        ? `${row.kind === "out" ? scene.styles[row.style].name : row.label} · ${scene.times.instant(scene.items.start[place.item])}`
        : own.job === undefined ? data.nouns.machine[0] : "not in this view";
      const onpointerdown = (event) => {
        event.preventDefault();
        this.choose(own);
      };
      const properties = { role: "option", id: `fjb-found-${first + offset}`, "aria-selected": `${first + offset === this.at}`, onpointerdown };
      return make("div", properties, make("span", {}, own.name), make("small", {}, about));
    });
    const count = this.found.length;
    const total = count > MOST_LISTED ? `${number(count)} matches` : count ? "" : "Nothing matches.";
    this.list.replaceChildren(...options, total && make("small", {}, total));
    this.list.hidden = !open;
    this.input.setAttribute("aria-expanded", open);
    this.input.setAttribute("aria-activedescendant", open && count ? `fjb-found-${this.at}` : "");
  }

  close() {
    this.board.matches = null;
    this.show(false);
    this.board.redraw();
  }

  key(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.found.length) {
      this.at = (this.at + step + this.found.length) % this.found.length;
      this.show(true);
    } else if (event.key === "Enter" && this.found.length) this.choose(this.found[this.at]);
    else if (event.key === "Escape") this.board.scroller.focus();
    else return;
    event.preventDefault();
  }

  choose({ job, row }) {
    const { board } = this;
    const place = job === undefined ? { row } : board.scene.places.get(job);
    this.input.value = "";
    board.scroller.focus({ preventScroll: true });
    if (!place) return void board.tell("select", { job });
    board.view.reveal(place, true);
    board.select(place);
    board.changed();
  }
}
