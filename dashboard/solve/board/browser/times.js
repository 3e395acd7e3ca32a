// An instance's times as text, and round places for ticks. There are no time zones.

const DAY = 86400;
const STEPS = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const MONDAY = 4 * DAY;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const DAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

const two = (value) => String(value).padStart(2, "0");
const date = (seconds) => new Date(seconds * 1000);
const modulo = (value, size) => ((value % size) + size) % size;
const month = (seconds) => MONTHS[date(seconds).getUTCMonth()];
const year = (seconds) => date(seconds).getUTCFullYear();
const weekday = (seconds) => DAYS[date(seconds).getUTCDay()];
const day = (seconds) => `${date(seconds).getUTCDate()} ${month(seconds)}`;

function clock(seconds) {
  const whole = Math.abs(Math.round(seconds));
  const text = `${seconds < 0 ? "-" : ""}${two(Math.floor(whole / 3600))}:${two(Math.floor(whole / 60) % 60)}`;
  return whole % 60 ? `${text}:${two(whole % 60)}` : text;
}

function roundStep(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(Math.max(least, 1))));
  return [1, 2, 5, 10].map((factor) => power * factor).find((step) => step >= least);
}

function multiples(step, low, high, zero = 0) {
  const first = Math.ceil((low - zero) / step);
  const count = Math.floor((high - zero) / step) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, at) => (first + at) * step + zero);
}

export class Times {
  constructor({ kind, origin, step, decimals = 0 }) {
    Object.assign(this, { kind, origin, step, decimals });
  }

  real(time) {
    return this.origin + time * this.step;
  }

  instant(time) {
    const real = this.real(time);
    if (this.kind === "number") return String(Number(real.toFixed(this.decimals)));
    if (this.kind === "clock") return clock(real);
    return `${weekday(real)} ${day(real)} ${year(real)} ${clock(modulo(real, DAY))}`;
  }

  /** A `brief` one is hours and minutes, to the nearest minute. */
  length(span, brief = false) {
    if (this.kind === "number") return this.instant(span);
    let left = Math.round(span * this.step);
    if (brief && left < 1000 * 3600) return clock(Math.round(left / 60) * 60).replace(/^0/, "");
    const units = [["d", DAY], ["h", 3600], ["min", 60], ["s", 1]].slice(this.kind === "clock" ? 1 : 0);
    const words = units.flatMap(([unit, size]) => {
      const count = Math.floor(left / size);
      left %= size;
      return count ? [`${count} ${unit}`] : [];
    });
    return words.slice(0, brief ? 1 : 4).join(" ") || "0 min";
  }

  between(start, end) {
    const sameDay = this.kind === "datetime" && Math.floor(this.real(start) / DAY) === Math.floor(this.real(end) / DAY);
    const until = sameDay ? clock(modulo(this.real(end), DAY)) : this.instant(end);
    return `${this.instant(start)} to ${until} (${this.length(end - start)})`;
  }

  /** What the ticks leave unsaid about the time at the left edge. */
  context(time) {
    const real = this.real(time);
    return this.kind === "datetime" ? `${day(real)} ${year(real)}` : "";
  }

  /** Pairs of a time and its text, as many as fit in so many pixels. */
  ticks(low, high, pixels, fold) {
    if (this.kind === "number") {
      const room = 30 + 7.5 * this.instant(Math.max(Math.abs(low), Math.abs(high))).length;
      return multiples(roundStep(((high - low) * room) / pixels), low, high).map((at) => [at, this.instant(at)]);
    }
    const found = this.realTicks(this.real(low), this.real(high), pixels, fold);
    return found.map(([at, text]) => [(at - this.origin) / this.step, text]);
  }

  realTicks(low, high, pixels, fold) {
    const dated = this.kind === "datetime" && fold !== "day";
    const least = ((high - low) * (dated ? 70 : 54)) / pixels;
    const step = STEPS.find((own) => own >= least * (own < 60 ? 1.4 : 1));
    const named = (places, name) => places.map((at) => [at, name(at)]);
    const orClock = (name) => (at) => (modulo(at, DAY) ? clock(modulo(at, DAY)) : name(at));
    if (fold === "week") {
      const name = (at) => (dated ? weekday(at + MONDAY) : `Day ${at / DAY + 1}`);
      return named(multiples(step ?? (pixels < 210 ? 2 : 1) * DAY, low, high - 1), orClock(name));
    }
    if (!dated) return named(multiples(step ?? DAY * roundStep(least / DAY), low, high), clock);
    if (least <= DAY) {
      return named(multiples(step ?? DAY, low, high), orClock((at) => `${weekday(at)} ${day(at)}`));
    }
    const days = [2, 7, 14].find((own) => own * DAY >= least * 0.8);
    if (days) return named(multiples(days * DAY, low, high, MONDAY), day);
    const months = [1, 2, 3, 6].find((own) => own * 30 * DAY >= least * 0.8) ?? 12 * roundStep(least / 365 / DAY);
    const count = (at) => year(at) * 12 + date(at).getUTCMonth();
    const firsts = multiples(months, count(low) + 1, count(high)).map(
      (at) => date(0).setUTCFullYear(Math.floor(at / 12), at % 12) / 1000,
    );
    return named(firsts, (at) => (month(at) === "Jan" ? String(year(at)) : month(at)));
  }
}
