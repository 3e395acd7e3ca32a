// The controls above the chart.

import { button, make, menu, sign } from "./dom.js";
import { Filter } from "./filter.js";
import { HELP } from "./keyboard.js";
import { Search } from "./search.js";

const SORTS = [["plan", "As planned"], ["start", "First start"], ["load", "Most work"], ["name", "Name"]];
const FOLDS = [["", "Do not fold"], ["day", "By day"], ["week", "By week"]];

export class Toolbar {
  fields = {};

  constructor(board) {
    this.board = board;
    this.search = new Search(board);
    this.filter = new Filter(board);
    const field = (name, label) => {
      const select = make("select", { "aria-label": label, onchange: () => board.setDisplay({ [name]: select.value || null }) });
      this.fields[name] = select;
      return make("label", { class: "fjb-field" }, make("span", {}, label), select);
    };
    const rows = (label, pixels) => button(label, () => {
      board.view.setRowHeight(pixels());
      board.changed();
    });
    const heights = make("div", { class: "fjb-field" }, make("span", {}, "Rows"),
      make("div", { class: "fjb-line" }, rows("Fit all", () => 1), rows("Usual", () => null), rows("Tall", () => 34)));
    const view = menu(button("View"), field("colour_by", "Colour by"), field("label_by", "Label by"),
      field("group_by", "Group by"), field("sort", "Sort by"), field("fold", "Fold"), heights);
    const keys = HELP.map(([how, what]) => make("tr", {}, make("th", {}, how), make("td", {}, what)));
    this.expander = sign("⤢", "Fill the window", () => board.expand());
    this.element = make("div", { class: "fjb-toolbar" }, this.search.element, view, this.filter.element,
      make("div", { class: "fjb-line fjb-zoom" },
        sign("−", "Zoom out", () => board.zoom(1 / 2)),
        sign("+", "Zoom in", () => board.zoom(2)),
        button("All", () => board.showAll(), { "aria-label": "Show all", title: "All of the time; again, all rows too" })),
      this.expander,
      button("Save", () => board.tell("save"), { "aria-label": "Save this chart" }),
      menu(sign("?", "How to use the chart"), make("table", { class: "fjb-help" }, ...keys)));
  }

  update(data, scene) {
    const columns = (usual) => [["", usual], ...data.columns.map((name) => [name, name])];
    const canFold = data.fixed && scene.times.kind !== "number";
    const choices = {
      colour_by: columns("Usual colours"),
      label_by: columns("Id"),
      group_by: data.fixed && columns("No groups"),
      sort: data.fixed && SORTS,
      fold: canFold && FOLDS,
    };
    for (const [name, select] of Object.entries(this.fields)) {
      select.parentElement.hidden = !choices[name];
      if (select.dataset.choices !== (select.dataset.choices = JSON.stringify(choices[name]))) {
        select.replaceChildren(...(choices[name] || []).map(([value, text]) => make("option", { value }, text)));
      }
      select.value = this.board.display[name] ?? "";
    }
    this.search.input.placeholder = `Find ${data.nouns.job[1]} or ${data.nouns.machine[1]}`;
    this.filter.update(data);
  }
}
