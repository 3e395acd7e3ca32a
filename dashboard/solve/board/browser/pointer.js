// Mouse, pen and touch: click, drag a job, pan, pinch, and choose the time shown in the strip.

import { STRIP, TOP } from "./viewport.js";

const CLICK = 5; // pixels that a pointer may stray in a click
const EDGE = 22; // a job held this near the top or bottom scrolls the rows

export function listenToPointers(board) {
  const { stage, hover } = board;
  const points = new Map();
  let gesture = null;
  const at = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.button || !board.scene) return;
    points.set(event.pointerId, at(event));
    stage.setPointerCapture(event.pointerId);
    hover.hide();
    gesture?.cancel?.();
    gesture = points.size > 1 ? pinch(board, points) : { ...begin(board, at(event), event), from: at(event) };
  });
  stage.addEventListener("pointermove", (event) => {
    if (!board.scene) return;
    const point = at(event);
    if (!points.has(event.pointerId)) {
      hover.show(board, point.x, point.y);
      stage.style.cursor = cursorAt(board, point);
      return;
    }
    points.set(event.pointerId, point);
    if (gesture?.from && Math.hypot(point.x - gesture.from.x, point.y - gesture.from.y) > CLICK) gesture.from = null;
    if (gesture && !gesture.from) {
      gesture.move(point, event);
      board.changed(true);
    }
  });
  for (const type of ["pointerup", "pointercancel"]) {
    stage.addEventListener(type, (event) => {
      if (!points.delete(event.pointerId)) return;
      gesture?.[type === "pointercancel" ? "cancel" : gesture.from ? "click" : "end"]?.();
      gesture = null;
      board.changed();
    });
  }
  stage.addEventListener("pointerleave", () => hover.hide());
  stage.addEventListener("dblclick", (event) => {
    const { x, y } = at(event);
    if (y < STRIP) board.view.range = null;
    else if (!board.view.placeAt(x, y)) board.view.zoom(2.5, x);
    board.changed();
  });
  stage.addEventListener("wheel", (event) => board.scene && wheel(board, event, at(event)), { passive: false });
}

function cursorAt({ view, scene }, { x, y }) {
  if (y < STRIP) return "ew-resize";
  if (x < view.left) return scene.rows[view.rowAt(y)]?.unit ? "pointer" : "";
  return view.placeAt(x, y) ? "grab" : "";
}

/** The wheel alone is left to scroll the rows. */
function wheel(board, event, { x, y }) {
  const { view } = board;
  const [across, down] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 16 : 1));
  const factor = Math.exp(-Math.max(-60, Math.min(60, down)) / 170);
  board.hover.hide();
  if (event.altKey || (event.ctrlKey && x < view.left)) view.setRowHeight(view.rowHeight * factor, Math.max(y, TOP));
  else if (event.ctrlKey || event.metaKey) view.zoom(factor, x);
  else if (event.shiftKey || Math.abs(across) > Math.abs(down)) view.pan(across || down);
  else return;
  event.preventDefault();
  board.changed(true);
}

/** A finger drags only the job that it has tapped before, so that it can still pan and scroll. */
function begin(board, point, event) {
  const { view, cursor } = board;
  if (point.y < STRIP) return brush(board, point);
  const isFinger = event.pointerType === "touch";
  const held = isFinger && event.target === board.overlay.cursor;
  const found = held ? cursor : view.placeAt(point.x, point.y, isFinger ? 12 : 3);
  const row = view.rowAt(point.y);
  const onName = row !== null && (point.x < view.left || point.x > view.right);
  const click = () => board.select(found ?? (onName ? { row } : null));
  return { click, ...(found && (held || !isFinger) ? drag(board, found, event.shiftKey) : pan(board, point)) };
}

function pan({ view }, last) {
  return {
    move(point, event) {
      view.pan(last.x - point.x);
      if (event.pointerType !== "touch") view.scrollTo(view.scroll + last.y - point.y);
      last = point;
    },
  };
}

function drag(board, found, tails) {
  const { view } = board;
  let [timer, latest] = [null, null];
  const aim = () => {
    const spare = document.elementFromPoint(latest.clientX, latest.clientY)?.dataset.spare;
    board.move?.point(latest.x, latest.y, spare === undefined ? null : Number(spare));
  };
  const scroll = () => {
    const by = Math.min(0, latest.y - TOP - EDGE / 2) + (latest.y <= view.height ? Math.max(0, latest.y - view.height + EDGE) : 0);
    if (!by || !board.move) return;
    view.scrollTo(view.scroll + by);
    aim();
    board.changed(true);
  };
  const finish = (dropped) => () => {
    clearInterval(timer);
    board.putDown(dropped);
  };
  return {
    move(point, { clientX, clientY }) {
      latest = { ...point, clientX, clientY };
      if (!timer) {
        board.pickUp(found, tails);
        timer = setInterval(scroll, 40);
      }
      aim();
    },
    end: finish(true),
    cancel: finish(false),
  };
}

/** Drag out a new stretch of time, or drag the present one or either of its ends. */
function brush({ view, scene }, { x }) {
  const time = (at) => view.time(Math.max(view.left, Math.min(view.right, at)), scene.span);
  const show = (one, other) => (view.range = view.inside(scene.span, Math.min(one, other), Math.max(one, other)));
  const [low, high] = view.range ?? [];
  const [from, to] = [low, high].map((end) => view.x(end, scene.span));
  const shift = (by) => show(low + by, high + by);
  const click = () => view.range && shift(time(x) - (low + high) / 2);
  const grip = Math.min(7, (to - from) / 3);
  if (x > from + grip && x < to - grip) return { click, move: (point) => shift(time(point.x) - time(x)) };
  const fixed = Math.abs(x - from) <= 7 ? high : Math.abs(x - to) <= 7 ? low : time(x);
  return { click, move: (point) => show(fixed, time(point.x)) };
}

function pinch({ view }, points) {
  const measure = ([one, other] = [...points.values()]) => ({
    middle: (one.x + other.x) / 2,
    apart: Math.max(20, Math.hypot(one.x - other.x, one.y - other.y)),
  });
  let last = measure();
  return {
    move() {
      const now = measure();
      view.pan(last.middle - now.middle);
      view.zoom(now.apart / last.apart, now.middle);
      last = now;
    },
  };
}
