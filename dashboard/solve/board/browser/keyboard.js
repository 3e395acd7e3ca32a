// All that a pointer can do, from the keyboard.

import { clamp } from "./dom.js";
import { describe } from "./hover.js";

export const HELP = [
  ["Drag a bar, or M", "Move it. Arrows choose where, Enter drops it, Escape cancels."],
  ["Shift and drag, or T", "Swap the rest of its duty with another"],
  ["Click, or Enter", "Details. Shift+Enter: those of its row."],
  ["Arrows, Home, End", "Go from bar to bar"],
  ["Delete", "Reject"],
  ["L, Shift+L", "Lock or unlock it, or its whole duty"],
  ["R", "Repair"],
  ["Ctrl+Z, Ctrl+Y", "Undo, redo"],
  ["Ctrl and wheel, pinch, + − 0", "Zoom. Over the names, or with [ ]: the rows' height."],
  ["Drag the background, Shift+arrows", "Pan"],
  ["/", "Search"],
  ["Touch", "Tap a bar, then drag it"],
];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function listenToKeys(board) {
  board.root.addEventListener("keydown", (event) => {
    if (!board.scene || event.altKey || event.target.matches("input[type=search], select")) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const onLanes = event.target === board.scroller;
    let action = null;
    if (event.ctrlKey || event.metaKey) {
      const type = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
      action = type && (() => board.tell(type));
    } else if (onLanes) action = board.move ? whileMoving(board, key) : atRest(board, key, event.shiftKey);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation(); // Streamlit has keys of its own
    action();
    board.changed();
  });
}

function whileMoving(board, key) {
  if (key in ARROWS) return () => board.move.step(...ARROWS[key]);
  if (["Enter", " ", "m", "t", "Escape"].includes(key)) return () => board.putDown(key !== "Escape");
  return null;
}

function atRest(board, key, shift) {
  const { view, scene, cursor, data } = board;
  const [first, stop] = view.rows;
  if (key in ARROWS && shift) {
    return () => {
      view.pan(ARROWS[key][0] * 120);
      view.scrollTo(view.scroll + ARROWS[key][1] * 120);
    };
  }
  if (key in ARROWS) return () => go(board, ...ARROWS[key]);
  const job = scene.items.id[cursor?.item];
  const source = scene.rows[cursor?.row]?.unit;
  const onJob = (action) => () => job !== undefined && action();
  const lockDuty = () => {
    const locked = !data.locks.machines.some(([type, unit]) => type === source[0] && unit === source[1]);
    board.tell("lock", { source, locked });
  };
  const reject = onJob(() => data.rejects && source && board.tell("move", { job, to: null }));
  return {
    Home: () => go(board, -Infinity, 0),
    End: () => go(board, Infinity, 0),
    PageUp: () => go(board, 0, first - stop + 1),
    PageDown: () => go(board, 0, stop - first - 1),
    Enter: () => cursor && board.select(shift ? { row: cursor.row } : cursor),
    Escape: () => (cursor ? board.select(null) : board.expand(false)),
    m: onJob(() => board.pickUp(cursor)),
    " ": onJob(() => board.pickUp(cursor)),
    t: onJob(() => board.pickUp(cursor, true)),
    l: shift ? () => source && lockDuty() : onJob(() => board.tell("lock", { job, locked: !data.locks.jobs.includes(job) })),
    r: () => board.tell("repair"),
    Delete: reject,
    Backspace: reject,
    "+": () => board.zoom(1.6),
    "=": () => board.zoom(1.6),
    "-": () => board.zoom(1 / 1.6),
    0: () => board.showAll(),
    "]": () => view.setRowHeight(view.rowHeight * 1.4),
    "[": () => view.setRowHeight(view.rowHeight / 1.4),
    "/": () => board.toolbar.search.input.focus(),
  }[key];
}

/** Along a row, or to the bar of another row that is nearest in time. */
function go(board, across, down) {
  const { view, scene: { rows, items: { start, end } }, cursor } = board;
  if (!rows.length) return;
  const row = cursor ? clamp(cursor.row + down, 0, rows.length - 1) : view.rows[0];
  const { items } = rows[row];
  const middle = (item, at) => (start[item] + end[item]) / 2 - (rows[at].shift ?? 0);
  let item;
  if (cursor?.item !== undefined && across) {
    item = items[clamp(items.indexOf(cursor.item) + across, 0, items.length - 1)];
  } else {
    const time = cursor?.item === undefined ? view.shown[0] : middle(cursor.item, cursor.row);
    const away = (own) => Math.abs(middle(own, row) - time);
    item = items.reduce((best, own) => (away(own) < away(best) ? own : best), items[0]);
  }
  board.cursor = { row, item };
  view.reveal(board.cursor);
  board.status.announce(describe(board, board.cursor).join(". "));
}
