// Making elements. Strings become text nodes, so users' text is never read as markup.

export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

export const button = (text, onclick, properties = {}) =>
  make("button", { type: "button", onclick, ...properties }, text);

/** A button that shows a sign, and is named by its `label`. */
export const sign = (text, label, onclick) =>
  button(text, onclick, { "aria-label": label, title: label, class: "fjb-sign" });

export function place(element, { left, top, width, height }) {
  for (const [side, pixels] of Object.entries({ left, top, width, height })) {
    if (pixels !== undefined) element.style[side] = `${pixels}px`;
  }
  return element;
}

/** A button and its panel, which closes on Escape or a click elsewhere. */
export function menu(opener, ...content) {
  const panel = make("div", { class: "fjb-menu", hidden: "" }, ...content);
  const whole = make("div", { class: "fjb-has-menu" }, opener, panel);
  const away = (event) => event.composedPath().includes(whole) || show(false);
  function show(open) {
    panel.hidden = !open;
    opener.setAttribute("aria-expanded", open);
    document[open ? "addEventListener" : "removeEventListener"]("pointerdown", away);
    if (!open) return;
    const bar = whole.offsetParent;
    place(panel, { left: Math.max(0, Math.min(whole.offsetLeft, bar.clientWidth - panel.offsetWidth)) });
  }
  opener.setAttribute("aria-expanded", false);
  opener.addEventListener("click", () => show(panel.hidden));
  whole.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || panel.hidden) return;
    event.stopPropagation();
    show(false);
    opener.focus();
  });
  return whole;
}

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
export const capital = (text) => text[0].toUpperCase() + text.slice(1);
export const number = (value) => value.toLocaleString("en-US");
export const counted = (count, [one, many]) => `${number(count)} ${count === 1 ? one : many}`;
