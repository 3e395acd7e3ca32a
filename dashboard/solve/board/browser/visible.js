// The shapes in view, in pixels and by style. Bars too thin to tell apart are joined.

import { TOP } from "./viewport.js";

const MOST_BARS = 3000;
const MOST_MOVING_LABELS = 500;
const LETTER = 6.3; // pixels, at the labels' full size
export const [FAINT, BLAMED, LOCKED] = ["faint", "blamed", "locked"];

/** A map from a style's number, or one of the three names above, to its shapes. */
export function visibleShapes(view, marked) {
  for (let thin = 2.5; ; thin *= 2) {
    const shapes = new Map();
    let count = 0;
    const add = (style, shape) => {
      count += typeof style === "number" || style === FAINT;
      if (!shapes.get(style)?.push(shape)) shapes.set(style, [shape]);
    };
    const [first, stop] = view.rows;
    for (let row = first; row < stop; row++) {
      addMarks(view, row, thin, add);
      addItems(view, row, thin, marked, add);
    }
    if (count <= MOST_BARS || thin > 30) return shapes;
  }
}

/** Text is the slowest thing to draw, so a gesture does without much of it. Returns whether it did. */
export function dropLabelsIfMany(shapes) {
  const labelled = [...shapes.values()].flat().filter((shape) => shape.label);
  if (labelled.length <= MOST_MOVING_LABELS) return false;
  for (const shape of labelled) shape.label = "";
  return true;
}

/** Calls `draw` with each run of bars. One that is joined takes the style of its widest bar. */
function joiner(thin, draw) {
  let run = null;
  return (bar) => {
    if (run && bar && !bar.alone && !run.alone && bar.left - run.right < thin / 2) {
      const [width, own] = [run.right - run.left, bar.right - bar.left];
      if (bar.style === run.style ? own < thin || width < thin : own < thin && width < thin) {
        if (own > (run.widest ?? width)) run.style = bar.style;
        Object.assign(run, { widest: Math.max(own, run.widest ?? width), item: null });
        run.right = Math.max(run.right, bar.right);
        return;
      }
    }
    if (run) draw(run);
    run = bar;
  };
}

function addItems(view, at, thin, { blamed, locked, matches }, add) {
  const { scene, rowHeight } = view;
  const [row, { id, start, end }] = [scene.rows[at], scene.items];
  const { top, height } = view.lane(at);
  const [shown, shift] = [view.shown, row.shift ?? 0];
  const next = joiner(thin, ({ style, left, right, item, overlaps }) => {
    const thickness = style === FAINT ? height * 0.72 : scene.styles[style].thickness * rowHeight;
    const middle = top + height / 2;
    const bar = cut(view, left, right, overlaps ? middle : middle - thickness / 2, middle + thickness / 2);
    if (!bar) return;
    add(style, bar);
    if (item === null) return;
    if (style !== FAINT && bar.bottom - bar.top >= 9) bar.label = fitted(scene.labelOf(item), bar.right - bar.left);
    if (blamed.has(id[item])) add(BLAMED, { ...bar, label: "" });
    if (locked.has(id[item])) add(LOCKED, { left: bar.left, top: bar.top });
  });
  let busyUntil = -Infinity;
  for (const item of row.items) {
    if (start[item] - shift > shown[1]) break;
    const overlaps = start[item] < busyUntil && start[item] < end[item];
    busyUntil = Math.max(busyUntil, end[item]);
    if (end[item] - shift < shown[0]) continue;
    const plain = scene.isKept(item) && (!matches || matches.has(id[item]));
    const alone = overlaps || blamed.has(id[item]) || locked.has(id[item]) || (plain && matches?.size < 500);
    const [left, right] = [view.x(start[item] - shift, shown), view.x(end[item] - shift, shown)];
    next({ style: plain ? scene.styleOf(item, row) : FAINT, left, right, item, overlaps, alone });
  }
  next(null);
}

/** Legs, breaks and the like appear once they are wide enough to see. */
function addMarks(view, at, thin, add) {
  const { scene, rowHeight, shown } = view;
  const { top, height } = view.lane(at);
  for (const [number, from, to, offset = 0, toOffset = 0, , label] of scene.rows[at].marks ?? []) {
    if (to < shown[0] || from > shown[1]) continue;
    const [style, left, right] = [scene.styles[number], view.x(from, shown), view.x(to, shown)];
    const middle = top + height / 2 + offset * rowHeight;
    if (style.kind === "point") {
      if (middle >= TOP) add(number, { left, top: middle, label });
    } else if (style.kind === "line") {
      const ends = { left: Math.max(left, view.left), right: Math.min(right, view.right) };
      add(number, { ...ends, top: middle, bottom: top + height / 2 + toOffset * rowHeight });
    } else if (right - left >= thin * 0.6) {
      const half = (style.thickness * rowHeight) / 2;
      const bar = cut(view, left, right, middle - half, middle + half);
      if (bar) add(number, bar);
    }
  }
}

function cut(view, left, right, top, bottom) {
  [left, top] = [Math.max(left, view.left), Math.max(top, TOP)];
  right = Math.min(Math.max(right, left + 1), view.right);
  return left < right && top < bottom ? { left, right, top, bottom } : null;
}

/** As much of the label as fits, or nothing. One that ends in a number keeps its end. */
function fitted(label, pixels) {
  if (pixels < 10) return "";
  const letters = [...label.replace(/\s+/g, " ")];
  const room = Math.floor((pixels - 3) / (/[\u2e80-\uffff]/.test(label) ? 11 : LETTER));
  if (letters.length <= room) return letters.join("");
  if (room >= 5 && !/\d$/.test(label)) return `${letters.slice(0, room - 1).join("")}…`;
  if (room < 7) return "";
  return [...letters.slice(0, room >> 1), "…", ...letters.slice(-((room - 1) >> 1))].join("");
}
