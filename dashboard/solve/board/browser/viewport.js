// Which time and rows are in view, and where they fall in pixels from the stage's top left corner.

import { clamp } from "./dom.js";

export const STRIP = 44; // the machines in use
export const TOP = STRIP + 22; // and the time axis
export const HEADING = 19;
const [THINNEST, READABLE, THICKEST] = [2, 15, 52];

export class Viewport {
  range = null; // the time shown, unless all of it is
  within = null; // when folded, the part of the day or week that is shown, likewise
  wantedHeight = null; // of a row, if the viewer has chosen one
  scroll = 0;

  lay(scene, width, height) {
    Object.assign(this, { scene, width, height });
    const letters = scene.rows.reduce((most, row) => Math.max(most, row.label.length), 8);
    this.left = Math.round(clamp(letters * 6.8 + 26, 60, Math.min(190, width * 0.22)));
    this.right = width - (scene.figure && scene.mostLoad && width > 520 ? scene.loadWidth : 6);
    let [lanes, headings] = [0, 0];
    this.headed = scene.rows.map((row, at) => !!row.heading && row.heading !== scene.rows[at - 1]?.heading);
    scene.rows.forEach((row, at) => {
      lanes += row.size ?? 1;
      headings += this.headed[at] * HEADING;
    });
    this.fitting = clamp((height - TOP - headings - 2) / (lanes || 1), THINNEST, THICKEST);
    const usual = this.fitting >= READABLE * 0.8 ? this.fitting : READABLE + 2;
    this.rowHeight = clamp(this.wantedHeight ?? usual, this.fitting, THICKEST);
    let bottom = 0;
    this.tops = scene.rows.map((row, at) => {
      const top = bottom + this.headed[at] * HEADING;
      bottom = top + (row.size ?? 1) * this.rowHeight;
      return top;
    });
    this.mostScroll = Math.max(0, Math.ceil(bottom - (height - TOP)));
    this.scrollTo(this.scroll);
  }

  get whole() {
    return this.scene.folded ?? this.scene.span;
  }

  /** The ends of the lanes' axis. */
  get shown() {
    return (this.scene.folded ? this.within : this.range) ?? this.whole;
  }

  set shown([low, high]) {
    this[this.scene.folded ? "within" : "range"] = this.inside(this.whole, low, high);
  }

  inside([first, last], low, high) {
    const length = Math.max(high - low, this.scene.times.kind === "number" ? 2 : 30 / this.scene.times.step);
    if (length >= (last - first) * 0.9999) return null;
    const from = clamp((low + high - length) / 2, first, last - length);
    return [from, from + length];
  }

  x(time, [low, high] = this.shown) {
    return this.left + ((time - low) / (high - low)) * (this.right - this.left);
  }

  time(x, [low, high] = this.shown) {
    return low + ((x - this.left) / (this.right - this.left)) * (high - low);
  }

  zoom(factor, x = (this.left + this.right) / 2) {
    const [[low, high], fixed] = [this.shown, this.time(clamp(x, this.left, this.right))];
    this.shown = [fixed - (fixed - low) / factor, fixed + (high - fixed) / factor];
  }

  pan(pixels) {
    const by = this.time(pixels) - this.time(0);
    this.shown = this.shown.map((time) => time + by);
  }

  scrollTo(pixels) {
    this.scroll = clamp(pixels, 0, this.mostScroll);
  }

  /** The row at `y` stays there. */
  setRowHeight(pixels, y = TOP) {
    const row = this.rowNear(y);
    this.wantedHeight = pixels;
    this.lay(this.scene, this.width, this.height);
    this.scrollTo((this.tops[row] ?? 0) - (y - TOP));
  }

  lane(row) {
    const height = (this.scene.rows[row].size ?? 1) * this.rowHeight;
    return { top: TOP + this.tops[row] - this.scroll, height };
  }

  /** The last row that begins above `y`, or else the first. */
  rowNear(y) {
    let [low, high] = [0, this.tops.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.tops[middle] <= y - TOP + this.scroll) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  rowAt(y) {
    if (y < TOP || y > this.height || !this.tops.length) return null;
    const { top, height } = this.lane(this.rowNear(y));
    return y >= top && y <= top + height ? this.rowNear(y) : null;
  }

  /** The first row in view, and the one after the last. */
  get rows() {
    return this.tops.length ? [this.rowNear(TOP), this.rowNear(this.height - 1) + 1] : [0, 0];
  }

  /** Where an item's bar is, or would be in another row, cut off at the lanes' edges. */
  box({ row, item }, shift = this.scene.rows[row].shift ?? 0) {
    const { top, height } = this.lane(row);
    const [left, right] = [this.scene.items.start, this.scene.items.end].map((times) =>
      clamp(this.x(times[item] - shift), this.left - 1, this.right + 1),
    );
    return { left, width: right - left, top: top + height * 0.12, height: height * 0.76 };
  }

  /** The item under a point; with none there, the nearest within `reach` pixels. */
  placeAt(x, y, reach = 3) {
    const row = this.rowAt(y);
    if (row === null || x < this.left || x > this.right) return null;
    const [{ start, end }, { items, shift = 0 }] = [this.scene.items, this.scene.rows[row]];
    let [found, nearest] = [null, reach];
    for (const item of items) {
      const away = Math.max(this.x(start[item] - shift) - x, x - this.x(end[item] - shift), 0);
      if (away <= nearest) [found, nearest] = [{ row, item }, away];
    }
    return found;
  }

  /** Scrolls as little as it must; with `closely`, also zooms until the bar can be read. */
  reveal({ row, item }, closely = false) {
    if (closely && this.rowHeight < READABLE * 0.8) this.setRowHeight(null);
    const { top, height } = this.lane(row);
    const beyond = Math.min(top - TOP - this.headed[row] * HEADING, Math.max(0, top + height - this.height));
    if (beyond) this.scrollTo(this.scroll + (closely ? top - (TOP + this.height) / 2 : beyond));
    if (item === undefined) return;
    const shift = this.scene.rows[row].shift ?? 0;
    const [start, end] = [this.scene.items.start[item] - shift, this.scene.items.end[item] - shift];
    const [low, high] = this.shown;
    const readable = closely && end > start ? ((end - start) * (this.right - this.left)) / 60 : Infinity;
    const length = Math.min(high - low, readable);
    if (length < high - low || start < low || end > high) {
      this.shown = [(start + end - length) / 2, (start + end + length) / 2];
    }
  }
}
