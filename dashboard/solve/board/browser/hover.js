// What pointing at something tells.

import { clamp, counted, make, place } from "./dom.js";
import { STRIP } from "./viewport.js";

/** Lines of text, the first being the heading. */
export function describe({ scene, data }, { row, item }) {
  const { id, start, end } = scene.items;
  const lane = scene.rows[row];
  if (item === undefined) {
    const work = lane.kind === "machine" && lane.load ? `Works ${scene.times.length(lane.load)}` : "";
    return [lane.label, lane.heading, counted(lane.items.length, data.nouns.job), work].filter(Boolean);
  }
  const { colour_by: column, label_by: labelled } = data.display;
  const look = scene.looks.look && scene.styles[scene.looks.placed[scene.looks.look[item]]];
  const own = scene.looks.hover?.[item] ?? [
    scene.times.between(start[item], end[item]),
    lane.kind === "out" ? scene.styles[lane.style].name : `On ${lane.label}`,
  ];
  const label = labelled && labelled !== column && `${labelled}: ${scene.labelOf(item)}`;
  return [id[item], ...own, look && `${column}: ${look.name}`, label].filter(Boolean);
}

function usageAt({ scene, view, data }, x) {
  const time = view.time(x, scene.span);
  const [used, available, wanted] = ["used", "available", "wanted"].map((name) => {
    const [times, levels] = scene.usage[name] ?? [[], []];
    return levels[times.findLastIndex((own) => own <= time)] ?? 0;
  });
  const minute = scene.times.kind === "number" ? 1 : 60 / scene.times.step;
  return [
    scene.times.instant(Math.round(time / minute) * minute),
    `${counted(used, data.nouns.machine)} in use, of ${available} available (dashed)`,
    wanted > used && `${wanted} wanted, with the rejected ${data.nouns.job[1]} (grey)`,
    "Drag here to choose the time shown.",
  ].filter(Boolean);
}

function markAt({ scene, view }, row, x) {
  const { marks = [], shift = 0 } = scene.rows[row];
  const under = marks.filter(([style, from, to]) => {
    const { kind, finish } = scene.styles[style];
    const reach = kind === "point" ? 6 : 0;
    return kind !== "line" && finish !== "frame" && view.x(from) - reach <= x && x <= view.x(to) + reach;
  });
  if (!under.length) return null;
  const [style, from, to, , , lines = []] = under.sort((a, b) => scene.styles[b[0]].depth - scene.styles[a[0]].depth)[0];
  const { name, finish, kind } = scene.styles[style];
  const timed = kind === "bar" && !scene.looks.hover && !["wash", "hatched"].includes(finish);
  return [name, timed && scene.times.between(from + shift, to + shift), ...lines].filter(Boolean);
}

function linesAt(board, x, y) {
  const { view } = board;
  const inside = x >= view.left && x <= view.right;
  if (y < STRIP) return inside ? usageAt(board, x) : null;
  const [row, found] = [view.rowAt(y), view.placeAt(x, y)];
  if (found) return describe(board, found);
  if (row === null) return null;
  return inside ? markAt(board, row, x) : board.scene.rows[row].unit && describe(board, { row });
}

export class Hover {
  element = make("div", { class: "fjb-tip", role: "tooltip", hidden: "" });

  hide() {
    this.element.hidden = true;
  }

  show(board, x, y) {
    const [heading, ...rest] = linesAt(board, x, y) ?? [];
    const { element } = this;
    if ((element.hidden = !heading)) return;
    element.replaceChildren(make("strong", {}, heading), ...rest.map((line) => make("div", {}, line)));
    const { width, height } = board.view;
    const top = y + 18 + element.offsetHeight > height ? y - 12 - element.offsetHeight : y + 18;
    place(element, { left: clamp(x + 12, 0, width - element.offsetWidth), top: Math.max(0, top) });
  }
}
