// The line to the server: numbered events one way, and parts that are sent only once the other.

const parts = new Map(); // by name; they outlast the chart, which goes when another tab is opened
let reported = []; // the names that the server believes to be here
let lastNumber = 0;

export class Link {
  waiting = [];

  /** Takes in what is new. Returns false, and asks again, if a part is lacking. */
  receive(data, send) {
    Object.assign(this, { send, board: data.board });
    lastNumber = Math.max(lastNumber, data.handled);
    this.waiting = this.waiting.filter((event) => event.number > data.handled);
    for (const [name, text] of Object.entries(data.parts)) {
      if (!parts.has(name)) parts.set(name, JSON.parse(text));
    }
    this.inUse = [...data.scene, ...Object.values(data.asked)];
    const needed = new Set([...this.inUse, ...reported]);
    for (const name of parts.keys()) if (!needed.has(name)) parts.delete(name);
    const complete = this.inUse.every((name) => parts.has(name));
    if (!complete && !this.awaits("resend")) this.tell("resend");
    return complete;
  }

  part(name) {
    return parts.get(name);
  }

  awaits(...types) {
    return this.waiting.some((event) => types.includes(event.type));
  }

  tell(type, details = {}) {
    this.waiting.push({ ...details, type, number: ++lastNumber, board: this.board });
    reported = this.inUse.filter((name) => parts.has(name));
    this.send("told", { held: reported, events: this.waiting });
    return lastNumber;
  }
}
