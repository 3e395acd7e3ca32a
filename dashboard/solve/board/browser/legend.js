// The legend, on a line of its own. A click on one of a column's colours shows those jobs alone.

import { button, make } from "./dom.js";
import { OWN_STYLES, rgba } from "./figure.js";
import { BLAMED, LOCKED } from "./visible.js";

const SIGNS = { diamond: "◆", cross: "✕", right: "▶", square: "■" };

function swatch({ kind, colour, opacity, edge, finish, pattern, symbol, dashed }) {
  const own = (given, share) => (given === OWN_STYLES[LOCKED].colour && share ? "currentColor" : rgba(given, share));
  const element = make("i", { class: `fjb-${kind}`, "aria-hidden": "true" }, kind === "point" && (SIGNS[symbol] ?? "●"));
  element.style.color = own(edge ?? colour, 1);
  if (kind === "bar") element.style.backgroundColor = own(colour, opacity);
  element.dataset.look = finish === "frame" ? finish : dashed ? "dashed" : pattern || (finish === "hatched" ? "/" : "");
  return element;
}

export function legendOf(board) {
  const { scene, data } = board;
  const styles = scene.legend();
  if (board.marked.blamed.size) styles.push({ ...OWN_STYLES[BLAMED], name: board.blamedAs });
  if (data.locks.jobs.length || data.locks.machines.length) styles.push(OWN_STYLES[LOCKED]);
  const entries = styles.map((style) => {
    const content = make("span", { class: "fjb-entry" }, swatch(style), make("span", { class: "legendtext" }, style.name));
    return style.look >= 0 ? button(content, () => board.tell("legend", { look: style.look }), { title: "Show only these" }) : content;
  });
  const filters = Object.entries(data.display.filters).map(([column, values]) => {
    const words = `${column}: ${values.length > 2 ? `${values.length} values` : values.map((own) => own || "(empty)").join(", ")}`;
    return button(`${words} ✕`, () => board.toolbar.filter.keep([], column), { class: "fjb-chip", "aria-label": `Remove the filter ${words}` });
  });
  const title = data.display.colour_by ? [make("strong", {}, data.display.colour_by)] : [];
  return [...filters, ...title, ...entries];
}
