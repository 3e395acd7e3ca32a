// The server's parts put together; scene.py says what they hold. An item is a bar of one job.

import { Times } from "./times.js";

export const unitKey = (unit) => JSON.stringify(unit ?? null);

export class Scene {
  constructor([items, looks, frame, ...rows]) {
    Object.assign(this, frame, { items, looks, rows: rows.flat(), times: new Times(frame.scale) });
    this.mostLoad = this.rows.reduce((most, row) => Math.max(most, row.load ?? 0, row.limit ?? 0), 0);
    this.loadWidth = 62 + 30 * (this.rows.find((row) => row.totals)?.totals.length ?? 0);
  }

  styleOf(item, row) {
    const { style, look, placed, out } = this.looks;
    if (look) return (row.kind === "out" ? out : placed)[look[item]];
    return style ? style[item] : row.style;
  }

  labelOf(item) {
    return (this.looks.label ?? this.items.id)[item];
  }

  isKept(item) {
    return this.looks.kept?.[item] !== 0;
  }

  /** The first place of each job: `{row, item}`, with the row's number. */
  get places() {
    if (!this.known) {
      this.known = new Map();
      this.rows.forEach(({ items }, row) => {
        for (const item of items) {
          if (!this.known.has(this.items.id[item])) this.known.set(this.items.id[item], { row, item });
        }
      });
    }
    return this.known;
  }

  /** The styles in use that have a name, each name once. Those of the chosen column have a `look`. */
  legend() {
    const { placed = [], look = [] } = this.looks;
    const used = new Set([...new Set(look)].map((own) => placed[own]));
    for (const row of this.rows) {
      if (look.length && row.kind === "out") used.add(row.style);
      else if (!look.length) for (const item of row.items) used.add(this.styleOf(item, row));
      for (const mark of row.marks ?? []) used.add(mark[0]);
    }
    const rank = ({ depth }) => (this.looks.style || (depth >= 1 && depth < 2) ? depth : 10 + depth);
    const styles = [...used].map((at) => ({ ...this.styles[at], look: placed.indexOf(at) }));
    const names = new Set([""]);
    return styles
      .sort((one, other) => rank(one) - rank(other))
      .filter(({ name, look }) => look >= 0 || (!names.has(name) && names.add(name)));
  }
}
