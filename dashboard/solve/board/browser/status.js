// The line under the chart: where a held job would go, or the validator's answer and what to do next.

import { button, make } from "./dom.js";

export class Status {
  constructor(board) {
    this.board = board;
    this.words = make("div", { class: "fjb-words", role: "status" });
    this.actions = make("div", { class: "fjb-line" });
    this.element = make("div", {}, this.words, this.actions);
  }

  /** Said until the next change. */
  announce(text) {
    this.announced = text;
  }

  draw() {
    const { lead = "", detail = "", tone = "", actions = [] } = this.content();
    const said = JSON.stringify([lead, detail, tone, actions.map(([text, , properties]) => [text, properties])]);
    if (said === this.said) return;
    this.said = said;
    this.element.className = `fjb-status fjb-${tone}`;
    this.words.title = detail;
    this.words.replaceChildren(make("strong", {}, lead), lead && " ", detail);
    const hadFocus = this.actions.contains(document.activeElement);
    this.actions.replaceChildren(...actions.map((action) => button(...action)));
    if (hadFocus) this.board.scroller.focus({ preventScroll: true });
  }

  content() {
    const { board, board: { data, move, scene } } = this;
    const action = (text, type, properties) => [text, () => board.tell(type), properties];
    if (board.isJudging) return { detail: "Checking…" };
    if (move) {
      const actions = move.spares.map(({ name }, spare) => {
        const drop = () => {
          board.move.spare = spare;
          board.putDown(true);
        };
        return [name, drop, { "data-spare": spare, class: spare === move.spare ? "fjb-target fjb-main" : "fjb-target" }];
      });
      return { detail: move.words(), tone: move.reason() ? "error" : "info", actions };
    }
    if (data.repairing) return { lead: "Repairing…", detail: "What was moved or locked stays.", tone: "info", actions: [action("Stop repairing", "stop")] };
    if (data.refused) {
      const actions = [
        action("Do it and repair", "repair", { class: "fjb-main", title: "Make this change, and plan the rest again with few changes" }),
        data.refused.can_keep && action("Keep anyway", "keep", { title: "To mend it with further moves" }),
        action("Cancel", "dismiss"),
      ];
      return { ...data.message, actions: actions.filter(Boolean) };
    }
    const locked = data.locks.jobs.length || data.locks.machines.length;
    const actions = [
      (locked || data.faulty) && action("Repair", "repair", { class: data.faulty && "fjb-main", title: "Keep what was moved or locked, and plan the rest again with few changes" }),
      locked && action("Unlock all", "unlock"),
      data.undo && action("↶", "undo", { "aria-label": "Undo the last change", title: "Undo (Ctrl+Z)" }),
      data.redo && action("↷", "redo", { "aria-label": "Redo the last change", title: "Redo (Ctrl+Y)" }),
    ].filter(Boolean);
    if (this.announced) return { detail: this.announced, actions };
    const how = data.fixed ? `to another ${data.nouns.machine[0]}` : "to change the order";
    const hint = scene.rows.length ? `Click a bar for its details, or drag it ${how}.` : "Nothing is left in this view.";
    return { ...(data.message ?? { detail: scene.note || (scene.rows.length && data.remark) || hint }), actions };
  }
}
