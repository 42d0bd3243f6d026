// @ts-check
// The script of post report's page. It draws the animation and the charts on canvases, from the JSON that
// report.c writes into the page. The types below describe that JSON.
"use strict";

/**
 * @typedef {number[]} Curve A tag (a colour band or a body), the first point's x and y, and then the differences
 *   to each next point. Coordinates are multiples of Data.unit, measured from the corner Data.low.
 * @typedef {{time: number, bands: Curve[][], mesh: Curve[], flow: Curve[], walls: Curve[], surface: Curve[],
 *   bodies: Curve[], spokes: Curve[], paths: Curve[]}} SceneImage One image of the animation. `bands` has a
 *   list of filled contours for each field, and `flow` has streamlines in 2D or arrows in 3D.
 * @typedef {{label: string, low: number, high: number, count: number, diverging: boolean}} Field
 * @typedef {{name: string, shown: boolean, points: number[][]}} Series One column; each point is [time, value].
 * @typedef {{low: number[], high: number[], unit: number, axes: string[], colours: Record<string, string>,
 *   fields: Field[], series: Series[], frames: SceneImage[]}} Data
 * @typedef {{left: number, top: number, width: number, height: number}} Box
 * @typedef {CanvasRenderingContext2D} Context
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/** @type {Data} */
const data = JSON.parse(element("data", HTMLScriptElement).text);
const { INK, FAINT, SURFACE, BODY, TRAIL, CELL_EDGE, STREAMLINE } = data.colours;
const IMAGE_MILLISECONDS = 70;
const CHART = { left: 72, right: 16, top: 24, height: 110, bottom: 26 };
const slider = element("scrub", HTMLInputElement);
const play = element("play", HTMLButtonElement);
const fieldMenu = element("field", HTMLSelectElement);
/** @type {{series: Series, canvas: HTMLCanvasElement}[]} */
const charts = [];
let timer = 0;

/** @type {(value: number, digits: number) => string} */
function shortNumber(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const extreme = rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6);
  return (extreme ? rounded.toExponential() : String(rounded)).replace(/-/g, "−");
}

/**
 * Returns up to about `most` round values in a range.
 * @type {(low: number, high: number, most: number) => number[]}
 */
function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, i) => (first + i) * step);
}

/** @type {(field: Field, band: number) => string} */
function bandColour(field, band) {
  if (band < 0) return "#fff";
  const stops = data.colours[field.diverging ? "DIVERGING" : "SEQUENTIAL"].split(" ");
  const at = (band / Math.max(field.count - 1, 1)) * (stops.length - 1);
  const below = Math.min(Math.floor(at), stops.length - 2);
  const channels = [1, 3, 5].map((start) => {
    const [from, to] = stops.slice(below).map((stop) => parseInt(stop.slice(start, start + 2), 16));
    return Math.round(from + (at - below) * (to - from));
  });
  return `rgb(${channels})`;
}

/**
 * Sizes and clears a canvas, and returns a context that draws in CSS pixels.
 * @type {(canvas: HTMLCanvasElement, height: number) => Context}
 */
function prepareCanvas(canvas, height) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the browser cannot draw");
  canvas.style.height = `${height}px`;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "12px system-ui, sans-serif";
  context.lineJoin = "round";
  context.textBaseline = "middle";
  return context;
}

/** @type {(context: Context, text: string, x: number, y: number, align: CanvasTextAlign) => void} */
function label(context, text, x, y, align) {
  context.fillStyle = INK;
  context.textAlign = align;
  context.fillText(text, x, y);
}

/**
 * Draws ticks and numbers along a box's bottom (side 0) or left (side 1).
 * @type {(context: Context, box: Box, side: number, low: number, high: number) => void}
 */
function drawAxis(context, box, side, low, high) {
  const bottom = box.top + box.height;
  for (const value of ticks(low, high, side ? box.height / 26 : box.width / 64)) {
    const fraction = (value - low) / (high - low);
    const [x, y] = side ? [box.left, bottom - fraction * box.height] : [box.left + fraction * box.width, bottom];
    label(context, shortNumber(value, 12), x - 7 * side, y + 14 * (1 - side), side ? "right" : "center");
    context.fillRect(x - (side ? 4 : 0.5), y - (side ? 0.5 : 0), side ? 4 : 1, side ? 1 : 4);
  }
}

/** @type {(curves: Curve[]) => Path2D} */
function toPath(curves) {
  const path = new Path2D();
  for (const curve of curves) {
    let [, x, y] = curve;
    path.moveTo(x, y);
    for (let i = 3; i < curve.length; i += 2) path.lineTo((x += curve[i]), (y += curve[i + 1]));
  }
  return path;
}

/** @type {(context: Context, box: Box, image: SceneImage) => void} */
function drawLayers(context, box, image) {
  const scale = (box.width * data.unit) / (data.high[0] - data.low[0]);
  /** @type {(curves: Curve[], colour: string, width: number) => void} */
  const stroke = (curves, colour, width) => {
    context.strokeStyle = colour;
    context.lineWidth = width / scale;
    context.stroke(toPath(curves));
  };
  /** @type {(id: string) => boolean} */
  const wanted = (id) => element(id, HTMLInputElement).checked;
  context.save();
  context.rect(box.left - 1, box.top - 1, box.width + 2, box.height + 2);
  context.clip();
  context.transform(scale, 0, 0, -scale, box.left, box.top + box.height);
  for (const band of image.bands[fieldMenu.selectedIndex]) {
    context.fillStyle = bandColour(data.fields[fieldMenu.selectedIndex], band[0]);
    context.fill(toPath([band]));
  }
  if (wanted("mesh")) stroke(image.mesh, CELL_EDGE, 0.5);
  if (wanted("flow")) stroke(image.flow, STREAMLINE, 0.7);
  stroke(image.walls, INK, 1.4);
  stroke(image.surface, SURFACE, 2);
  context.fillStyle = BODY;
  context.fill(toPath(image.bodies));
  stroke(image.bodies, INK, 1.2);
  stroke(image.spokes, INK, 0.8);
  if (wanted("paths")) stroke(image.paths, TRAIL, 1.6);
  context.restore();
}

/** @type {(image: SceneImage) => void} */
function drawScene(image) {
  const canvas = element("scene", HTMLCanvasElement);
  const aspect = (data.high[1] - data.low[1]) / (data.high[0] - data.low[0]);
  const available = canvas.clientWidth - 84;
  const width = Math.min(available, Math.max(innerHeight - 290, 300) / aspect);
  const box = { left: 64 + (available - width) / 2, top: 10, width, height: width * aspect };
  const bar = { left: 64 + available / 8, top: box.height + 58, width: 0.75 * available, height: 10 };
  const context = prepareCanvas(canvas, bar.top + 36);
  drawLayers(context, box, image);
  for (const side of [0, 1]) drawAxis(context, box, side, data.low[side], data.high[side]);
  label(context, data.axes[0], box.left + width / 2, box.height + 42, "center");
  label(context, data.axes[1], box.left - 56, box.top + box.height / 2, "center");
  const field = data.fields[fieldMenu.selectedIndex];
  for (let band = 0; band < field.count; band++) {
    const offset = (band * bar.width) / field.count;
    context.fillStyle = bandColour(field, band);
    context.fillRect(bar.left + offset, bar.top, bar.width - offset, bar.height);
  }
  drawAxis(context, bar, 0, field.low, field.high);
}

/** @type {(series: Series) => number[]} */
function timeSpan({ points }) {
  return [points[0][0], points[points.length - 1][0]];
}

/** @type {(canvas: HTMLCanvasElement, series: Series, time: number) => void} */
function drawChart(canvas, series, time) {
  const box = { ...CHART, width: canvas.clientWidth - CHART.left - CHART.right };
  const context = prepareCanvas(canvas, CHART.top + CHART.height + CHART.bottom);
  const values = series.points.map((point) => point[1]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = most - least > 1e-5 * Math.abs(most) ? 0.06 * (most - least) : Math.abs(most) / 1000 || 1;
  const [low, high] = [least - pad, most + pad];
  const [start, end] = timeSpan(series);
  /** @type {(t: number) => number} */
  const across = (t) => box.left + ((t - start) / (end - start)) * box.width;
  context.strokeStyle = FAINT;
  context.strokeRect(box.left, box.top, box.width, box.height);
  drawAxis(context, box, 0, start, end);
  drawAxis(context, box, 1, low, high);
  context.fillRect(across(time) - 0.5, box.top, 1, box.height);
  const now = series.points.reduce((a, b) => (Math.abs(b[0] - time) < Math.abs(a[0] - time) ? b : a));
  label(context, series.name, box.left, box.top - 10, "left");
  const readout = `${shortNumber(now[1], 6)} at t = ${shortNumber(now[0], 6)}`;
  label(context, readout, box.left + box.width, box.top - 10, "right");
  for (const [t, value] of series.points)
    context.lineTo(across(t), box.top + ((high - value) / (high - low)) * box.height);
  context.strokeStyle = data.colours.LINES.split(" ")[0];
  context.lineWidth = 1.6;
  context.stroke();
}

/** @type {() => void} */
function draw() {
  const image = data.frames[slider.valueAsNumber];
  element("time", HTMLOutputElement).value = `t = ${shortNumber(image.time, 5)}`;
  drawScene(image);
  for (const { canvas, series } of charts) if (!canvas.hidden) drawChart(canvas, series, image.time);
}

/** @type {(index: number) => void} */
function show(index) {
  slider.valueAsNumber = index;
  draw();
}

/** @type {(playing: boolean) => void} */
function setPlaying(playing) {
  clearInterval(timer);
  const advance = () => show((slider.valueAsNumber + 1) % data.frames.length);
  timer = playing ? window.setInterval(advance, IMAGE_MILLISECONDS) : 0;
  play.textContent = playing ? "Pause" : "Play";
}

/**
 * Adds a column's chart, and a checkbox that shows or hides it. Dragging on the chart sets the animation's time.
 * @type {(series: Series) => void}
 */
function addChart(series) {
  const canvas = element("charts", HTMLElement).appendChild(document.createElement("canvas"));
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  element("columns", HTMLElement).appendChild(document.createElement("label")).append(box, " ", series.name);
  box.checked = series.shown || series.name === "energy";
  canvas.hidden = !box.checked;
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", `${series.name} against time`);
  box.onchange = () => {
    canvas.hidden = !box.checked;
    draw();
  };
  canvas.onpointerdown = canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    const [start, end] = timeSpan(series);
    const time = start + ((event.offsetX - CHART.left) / (canvas.clientWidth - CHART.left - CHART.right)) * (end - start);
    const distances = data.frames.map((image) => Math.abs(image.time - time));
    setPlaying(false);
    show(distances.indexOf(Math.min(...distances)));
  };
  charts.push({ series, canvas });
}

/**
 * Adds a table row in place of a chart, for a column that has only one value, as in a steady run.
 * @type {(series: Series) => void}
 */
function addValue({ name, points }) {
  const row = element("values", HTMLTableElement).insertRow();
  row.appendChild(document.createElement("th")).textContent = name;
  row.insertCell().textContent = points.length ? shortNumber(points[0][1], 10) : "not a number";
}

for (const field of data.fields) fieldMenu.add(new Option(field.label));
for (const series of data.series) (series.points.length > 1 ? addChart : addValue)(series);
for (const id of ["field", "mesh", "flow", "paths"]) element(id, HTMLElement).onchange = draw;
element("player", HTMLElement).hidden = data.frames.length < 2;
slider.max = String(data.frames.length - 1);
slider.oninput = () => {
  setPlaying(false);
  draw();
};
play.onclick = () => setPlaying(!timer);
window.onresize = draw;
show(data.frames.length - 1);
