// A job in the hand, by pointer or by keyboard: where it would go, and whether it can.

import { clamp, counted } from "./dom.js";
import { unitKey } from "./scene.js";

/** To another machine or the rejected jobs. With `tails`, the rest of its duty goes along. */
export class Move {
  constructor(board, from, tails = false) {
    const { scene } = board;
    Object.assign(this, { board, from, row: from.row, spare: null });
    this.job = scene.items.id[from.item];
    this.source = scene.rows[from.row].unit ?? null;
    this.tails = tails && !!this.source;
    this.label = this.tails ? `${this.job} and all after it` : scene.labelOf(from.item);
    if (!this.tails) this.question = board.link.tell("takers", { job: this.job, source: this.source });
  }

  /** By machine: its name, and why it cannot take the job. Null until the server has said. */
  get takers() {
    const reply = this.board.reply("takers");
    if (!this.known && reply && reply.number === this.question) {
      this.known = new Map(reply.takers.map(([unit, name, reason]) => [unitKey(unit), { unit, name, reason }]));
      this.behind = reply.behind;
    }
    return this.known ?? null;
  }

  takerOf(at) {
    const { unit, idle } = this.board.scene.rows[at];
    return unit && this.takers?.get(unitKey(idle ? [unit[0], 0] : unit));
  }

  isHome(at) {
    return unitKey(this.board.scene.rows[at].unit) === unitKey(this.source);
  }

  verdictOn(at) {
    const taker = !this.isHome(at) && this.takerOf(at);
    return taker ? (taker.reason ? "cannot" : "can") : null;
  }

  /** Targets that are always within reach: the rejected jobs, and an idle machine of each type. */
  get spares() {
    const idle = [...(this.takers?.values() ?? [])].filter(({ unit, reason }) => !unit[1] && !reason);
    const out = this.board.data.rejects && this.source && !this.tails ? [{ unit: null, name: "Reject" }] : [];
    return [...out, ...idle.slice(0, 4).map(({ unit, name }) => ({ unit, name: `${name} (idle)` }))];
  }

  reason() {
    if (this.spare !== null || this.row === null || this.isHome(this.row)) return "";
    return this.takerOf(this.row)?.reason ?? "";
  }

  words() {
    const { scene, data } = this.board;
    const away = this.row !== null && !this.isHome(this.row);
    const target = this.spare !== null ? this.spares[this.spare]?.name : away && (scene.rows[this.row].unit ? scene.rows[this.row].label : "Reject");
    if (this.tails) return `Swap from ${this.job} on with ${target || `another ${data.nouns.machine[0]}`}.`;
    if (!this.takers) return `Moving ${this.job}…`;
    if (target) return this.reason() ? `✕ ${target}: ${this.reason()}` : `✓ ${target}. ${this.behind}`;
    const count = [...this.takers.values()].filter(({ unit, reason }) => unit[1] && !reason).length;
    return `${counted(count, data.nouns.machine)} at work can take ${this.job}. ${this.behind}`;
  }

  ghost() {
    const { view, scene } = this.board;
    if (this.row === null || this.spare !== null) return null;
    const { shift = 0, items } = scene.rows[this.from.row];
    const box = view.box({ row: this.row, item: this.from.item }, shift);
    const last = view.box({ row: this.row, item: this.tails ? items.at(-1) : this.from.item }, shift);
    return { ...box, width: last.left + last.width - box.left };
  }

  point(x, y, spare) {
    Object.assign(this, { row: this.board.view.rowAt(y), spare });
  }

  /** Up and down go to the next row; left and right to the next target that can take the job. */
  step(across, down) {
    const { scene, view } = this.board;
    const count = scene.rows.length;
    let at = this.spare === null ? (this.row ?? this.from.row) : count + this.spare;
    if (down) at = clamp(at + down, 0, count + this.spares.length - 1);
    else {
      const able = [...scene.rows.keys()].filter((row) => this.verdictOn(row) === "can");
      able.push(...this.spares.map((_, spare) => count + spare));
      at = (across > 0 ? (able.find((own) => own > at) ?? able[0]) : (able.findLast((own) => own < at) ?? able.at(-1))) ?? at;
    }
    [this.row, this.spare] = at < count ? [at, null] : [null, at - count];
    if (this.row !== null) view.reveal({ row: this.row });
  }

  /** The event that a drop here makes, if any. */
  event() {
    if (this.spare === null && (this.row === null || this.isHome(this.row))) return null;
    const to = (this.spare === null ? this.board.scene.rows[this.row] : this.spares[this.spare]).unit ?? null;
    if (this.tails && !to) return null;
    return [this.tails ? "swap" : "move", { job: this.job, source: this.source, to }];
  }
}

/** To another place in its machine's order. */
export class Reorder {
  spares = [];

  constructor(board, from) {
    const { items: { id, start, end }, rows } = board.scene;
    Object.assign(this, { board, from, job: id[from.item], label: id[from.item] });
    this.row = rows[from.row].kind === "order" ? from.row : 0;
    const middle = (item) => (start[item] + end[item]) / 2;
    const isIt = (item) => id[item] === this.job && start[item] === start[from.item];
    this.others = rows[this.row].items.filter((item) => !isIt(item) && start[item] < end[item]);
    this.middles = this.others.map(middle);
    this.place = this.home = this.placeAt(middle(from.item));
  }

  placeAt(time) {
    return this.middles.filter((middle) => middle < time).length;
  }

  verdictOn() {
    return null;
  }

  reason() {
    return "";
  }

  words() {
    const { id } = this.board.scene.items;
    const [before, after] = [this.others[this.place - 1], this.others[this.place]].map((item) => id[item]);
    const where = [before && `after ${before}`, after && `before ${after}`].filter(Boolean).join(" and ");
    return `Put ${this.job} ${where || "where it is"}.`;
  }

  ghost() {
    const { view, scene: { items: { start, end } } } = this.board;
    const box = view.box({ row: this.row, item: this.from.item });
    if (this.place === this.home) return box;
    const edge = this.place > this.home ? end[this.others[this.place - 1]] : start[this.others[this.place]];
    return { ...box, left: view.x(edge) - (this.place > this.home ? box.width : 0) };
  }

  point(x) {
    this.place = this.placeAt(this.board.view.time(x));
  }

  step(across, down) {
    this.place = clamp(this.place + across + down, 0, this.others.length);
    if (this.others.length) this.board.view.reveal({ row: this.row, item: this.others[Math.max(0, this.place - 1)] });
  }

  event() {
    if (this.place === this.home) return null;
    const time = this.place ? this.middles[this.place - 1] + 0.25 : this.middles[0] - 0.25;
    return ["reorder", { job: this.job, start: this.board.scene.items.start[this.from.item], time }];
  }
}
