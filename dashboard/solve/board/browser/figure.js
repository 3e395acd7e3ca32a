// The Plotly figure of what is in view. Its axes count pixels, so far-off times lose no precision.

import { STRIP, TOP } from "./viewport.js";
import { BLAMED, FAINT, LOCKED } from "./visible.js";

const INK = "#1c2430"; // the style sheet turns it into the page's text colour
const [GREY, BLUE, RED] = ["#7b8490", "#1479b8", "#d55e00"];
// A bar trace has an element for each bar. Beyond so many, one shape for each style is far quicker.
const MOST_SEPARATE_BARS = 80;
const SYMBOLS = {
  ring: "circle-open", cross: "x", plus: "cross", up: "triangle-up", down: "triangle-down",
  right: "triangle-right",
};
export const OWN_STYLES = {
  [FAINT]: { kind: "bar", colour: GREY, edge: GREY, opacity: 0.17, edgeOpacity: 0.3, depth: 0.9 },
  [BLAMED]: { kind: "bar", finish: "frame", colour: INK, edge: INK, opacity: 0, edgeOpacity: 1, depth: 98 },
  [LOCKED]: { kind: "point", name: "Locked", colour: INK, symbol: "square", size: 7, depth: 99 },
};

/** Plotly reads HTML, and takes text between dollar signs for mathematics. */
const escaped = (text) => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function rgba(colour, opacity) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return `rgba(${channels},${opacity})`;
}

export function figure(view, shapes, fold) {
  const styled = [...shapes].map(([style, own]) => [view.scene.styles[style] ?? OWN_STYLES[style], own]);
  styled.sort(([one], [other]) => one.depth - other.depth);
  const bars = styled.filter(([style]) => style.kind === "bar");
  const separate = bars.reduce((count, [, own]) => count + own.length, 0) <= MOST_SEPARATE_BARS;
  const traces = { bar: separate ? barTrace : patternTrace, point: pointTrace, line: lineTrace };
  const data = styled.map(([style, own]) => traces[style.kind](style, own, view)).filter(Boolean);
  data.push({ type: "scatter", mode: "none", x: [view.left], y: [TOP] }); // or empty lanes have no axes
  const outlines = separate ? [] : bars.map(([style, own]) => outline(style, own, view));
  return {
    data: [...data, ...usageTraces(view)],
    layout: { ...layout(view, fold), shapes: outlines },
    config: { staticPlot: true },
    labels: separate ? [] : labelsOf(bars, view),
  };
}

function layout(view, fold) {
  const { width, height, left, right, scene } = view;
  const ticks = scene.times.ticks(...view.shown, right - left, scene.folded && fold);
  const plain = { type: "linear", zeroline: false, showgrid: false, showticklabels: false };
  return {
    width, height,
    margin: { l: left, r: width - right, t: 0, b: 0 },
    showlegend: false,
    barmode: "overlay",
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family: "inherit", size: 12, color: INK },
    xaxis: {
      ...plain, range: [left, right], side: "top", showgrid: true, gridcolor: rgba(GREY, 0.2),
      showticklabels: true, tickangle: 0, ticklabelstandoff: 2,
      tickvals: ticks.map(([time]) => view.x(time)),
      ticktext: ticks.map(([, text]) => text),
    },
    yaxis: { ...plain, range: [height, TOP], domain: [0, 1 - TOP / height] },
    xaxis2: { ...plain, range: [left, right], anchor: "y2" },
    yaxis2: { ...plain, anchor: "x2", range: [STRIP, 0], domain: [1 - STRIP / height, 1] },
  };
}

function paint(style, { rowHeight }) {
  const width = style.finish === "frame" ? 2.2 : rowHeight < 6 ? 0 : 0.7;
  const shape = style.pattern || (style.finish === "hatched" ? "/" : "");
  const colour = rgba(style.colour, style.opacity);
  const pattern = { shape, fillmode: "overlay", bgcolor: colour, fgcolor: style.edge, fgopacity: 0.6, size: 7, solidity: 0.18 };
  return { colour, line: { color: rgba(style.edge, style.edgeOpacity), width }, pattern: shape ? pattern : {} };
}

const textColour = (style) => (style.finish === "solid" ? style.text : INK);
const textSize = ({ rowHeight }) => Math.min(11, Math.max(9, rowHeight * 0.72 - 1.5));

function barTrace(style, bars, view) {
  const { colour, line, pattern } = paint(style, view);
  return {
    type: "bar",
    orientation: "h",
    base: bars.map((bar) => bar.left),
    x: bars.map((bar) => bar.right - bar.left),
    y: bars.map((bar) => (bar.top + bar.bottom) / 2),
    width: bars.map((bar) => bar.bottom - bar.top),
    marker: { color: colour, line, pattern },
    text: bars.map((bar) => escaped(bar.label ?? "")),
    textposition: "inside", insidetextanchor: "middle", textangle: 0, constraintext: "none",
    textfont: { size: textSize(view), color: textColour(style) },
  };
}

function outline(style, bars, view) {
  const { colour, line } = paint(style, view);
  const path = bars.map(({ left, right, top, bottom }) => {
    const [x, y] = [left.toFixed(1), top.toFixed(1)];
    return `M${x},${y}H${right.toFixed(1)}V${bottom.toFixed(1)}H${x}Z`;
  });
  const layer = style.finish === "frame" ? "above" : "between";
  return { type: "path", path: path.join(""), fillcolor: colour, fillrule: "nonzero", line, layer };
}

/** Shapes take no pattern. This is one polygon, which goes to each bar and back the same way. */
function patternTrace(style, bars, view) {
  const { pattern } = paint(style, view);
  if (!pattern.shape) return null;
  const [x, y] = [[], []];
  for (const { left, right, top, bottom } of bars) {
    x.push(view.left, right, right, left, left, view.left);
    y.push(top, top, bottom, bottom, top, top);
  }
  const fillpattern = { ...pattern, bgcolor: "rgba(0,0,0,0)" };
  return { type: "scatter", mode: "lines", x, y, fill: "toself", fillpattern, line: { width: 0, simplify: false } };
}

/** Shapes take no text either. The overlay writes these, in a fraction of a text trace's time. */
function labelsOf(styled, view) {
  return styled.flatMap(([style, bars]) =>
    bars.filter((bar) => bar.label).map(({ left, right, top, bottom, label }) => ({
      x: (left + right) / 2, y: (top + bottom) / 2, label, size: textSize(view),
      colour: style.finish === "solid" ? style.text : "currentColor",
    })));
}

function pointTrace({ colour, symbol, size }, points) {
  return {
    type: "scatter",
    mode: points.some((point) => point.label) ? "markers+text" : "markers",
    x: points.map((point) => point.left),
    y: points.map((point) => point.top),
    text: points.map((point) => escaped(point.label ?? "")),
    textposition: "bottom center",
    marker: { color: colour, symbol: SYMBOLS[symbol] ?? symbol, size },
  };
}

function lineTrace({ colour, width, dashed }, lines) {
  return {
    type: "scatter",
    mode: "lines",
    x: lines.flatMap((line) => [line.left, line.right, null]),
    y: lines.flatMap((line) => [line.top, line.bottom, null]),
    line: { color: colour, width, dash: dashed ? "6px,4px" : "solid" },
  };
}

/** The height in the strip of so many machines. */
export function usageHeight({ usage }, level) {
  usage.most ??= Math.max(1, ...["used", "available", "wanted"].flatMap((name) => usage[name]?.[1] ?? []));
  return STRIP - 1 - (level / usage.most) * (STRIP - 15);
}

function usageTraces(view) {
  const { scene } = view;
  const { used, available, wanted, peak } = scene.usage;
  const curve = ([times, levels], line, fillcolor) => ({
    type: "scatter",
    mode: "lines",
    xaxis: "x2",
    yaxis: "y2",
    x: [view.left - 9, ...times.map((time) => view.x(time, scene.span))],
    y: [0, ...levels].map((level) => usageHeight(scene, level)),
    line: { shape: "hv", width: 1, ...line },
    ...(fillcolor && { fill: "toself", fillcolor }),
  });
  const traces = [
    wanted && curve(wanted, { color: rgba(GREY, 0.6) }, rgba(GREY, 0.15)),
    curve(used, { color: BLUE }, rgba(BLUE, 0.4)),
    curve(available, { color: INK, dash: "4px,3px" }),
    peak && {
      type: "scatter", mode: "markers", xaxis: "x2", yaxis: "y2",
      x: [view.x(peak[0], scene.span)], y: [usageHeight(scene, peak[1]) - 4],
      marker: { color: RED, symbol: "triangle-down", size: 9 },
    },
  ];
  return traces.filter(Boolean);
}
