// The menu that keeps only some values of a column.

import { button, make, menu, number } from "./dom.js";

const MOST_LISTED = 150;

export class Filter {
  constructor(board) {
    this.board = board;
    this.column = make("select", { "aria-label": "Filter by", onchange: () => this.ask() });
    this.query = make("input", { type: "search", "aria-label": "Find a value", placeholder: "Find a value", oninput: () => this.list() });
    this.values = make("div", { class: "fjb-values" });
    this.opener = button("Filter", () => this.ask());
    const actions = make("div", { class: "fjb-line" },
      button("Keep all that match", () => this.keep(this.matching().map(([value]) => value))),
      button("Clear", () => this.keep([])));
    this.element = menu(this.opener, this.column, this.query, this.values, actions);
  }

  update({ columns, display }) {
    if (String(columns) !== String(this.columns)) {
      this.columns = columns;
      this.column.replaceChildren(...columns.map((name) => make("option", { value: name }, name)));
      this.column.value = display.colour_by ?? columns[0];
    }
    const count = Object.keys(display.filters).length;
    this.opener.textContent = count ? `Filter (${count})` : "Filter";
    if (this.reply !== this.board.reply("values")) this.list();
    for (const box of this.values.querySelectorAll("input")) box.checked = this.kept.includes(box.value);
  }

  get kept() {
    const { filters } = this.board.display;
    return Object.hasOwn(filters, this.column.value) ? filters[this.column.value] : [];
  }

  ask() {
    if (this.reply?.column !== this.column.value) this.board.tell("values", { column: this.column.value });
    this.query.value = "";
    this.list();
  }

  matching() {
    const query = this.query.value.toLowerCase();
    const values = this.reply?.column === this.column.value ? this.reply.values : [];
    return values.filter(([value]) => value.toLowerCase().includes(query));
  }

  list() {
    this.reply = this.board.reply("values");
    const matching = this.matching();
    const boxes = matching.slice(0, MOST_LISTED).map(([value, count]) => {
      const onchange = () => this.keep(box.checked ? [...this.kept, value] : this.kept.filter((own) => own !== value));
      const box = make("input", { type: "checkbox", value, onchange });
      box.checked = this.kept.includes(value);
      return make("label", {}, box, make("span", {}, value || "(empty)"), make("small", {}, number(count)));
    });
    const more = matching.length - boxes.length;
    this.values.replaceChildren(...boxes, more ? make("small", {}, `${number(more)} more: type to find them.`) : "");
  }

  keep(values, column = this.column.value) {
    const others = Object.entries(this.board.display.filters).filter(([name]) => name !== column);
    this.board.setDisplay({ filters: Object.fromEntries(values.length ? [...others, [column, values]] : others) });
  }
}
