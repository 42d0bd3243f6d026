// @ts-check
// Draws a report from the data that report.c puts in the page.
"use strict";

/**
 * @typedef {number[]} Curve A tag, a point, and the steps to the next ones, in units from the window's corner
 * @typedef {{time: number, bands: Curve[][], mesh: Curve[], flow: Curve[], walls: Curve[], surface: Curve[],
 *   bodies: Curve[], spokes: Curve[], paths: Curve[]}} Frame With a list of bands for each field
 * @typedef {{label: string, low: number, high: number, count: number, diverging: boolean}} Field
 * @typedef {{name: string, shown: boolean, points: number[][]}} Series Points are a time and a value
 * @typedef {{low: number[], high: number[], unit: number, axes: string[], colours: Record<string, string>,
 *   fields: Field[], series: Series[], frames: Frame[]}} Data
 * @typedef {{left: number, top: number, width: number, height: number}} Box
 * @typedef {CanvasRenderingContext2D} Pen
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
const FRAME_MILLISECONDS = 70;
const CHART = { left: 72, right: 16, top: 24, height: 110, bottom: 26 };
const scrub = element("scrub", HTMLInputElement);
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

/** Round values in a range, no more than about `most`. @type {(low: number, high: number, most: number) => number[]} */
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

/** Sizes and clears a canvas, for drawing in CSS pixels. @type {(canvas: HTMLCanvasElement, height: number) => Pen} */
function begin(canvas, height) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("the browser cannot draw");
  canvas.style.height = `${height}px`;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  pen.lineJoin = "round";
  pen.textBaseline = "middle";
  return pen;
}

/** @type {(pen: Pen, text: string, x: number, y: number, align: CanvasTextAlign) => void} */
function label(pen, text, x, y, align) {
  pen.fillStyle = INK;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

/** Labels a box's bottom (0) or left (1) side. @type {(pen: Pen, box: Box, side: number, low: number, high: number) => void} */
function drawAxis(pen, box, side, low, high) {
  const bottom = box.top + box.height;
  for (const value of ticks(low, high, side ? box.height / 26 : box.width / 64)) {
    const part = (value - low) / (high - low);
    const [x, y] = side ? [box.left, bottom - part * box.height] : [box.left + part * box.width, bottom];
    label(pen, shortNumber(value, 12), x - 7 * side, y + 14 * (1 - side), side ? "right" : "center");
    pen.fillRect(x - (side ? 4 : 0.5), y - (side ? 0.5 : 0), side ? 4 : 1, side ? 1 : 4);
  }
}

/** @type {(curves: Curve[]) => Path2D} */
function outline(curves) {
  const path = new Path2D();
  for (const curve of curves) {
    let [, x, y] = curve;
    path.moveTo(x, y);
    for (let i = 3; i < curve.length; i += 2) path.lineTo((x += curve[i]), (y += curve[i + 1]));
  }
  return path;
}

/** @type {(pen: Pen, box: Box, frame: Frame) => void} */
function drawLayers(pen, box, frame) {
  const scale = (box.width * data.unit) / (data.high[0] - data.low[0]);
  /** @type {(curves: Curve[], colour: string, width: number) => void} */
  const stroke = (curves, colour, width) => {
    pen.strokeStyle = colour;
    pen.lineWidth = width / scale;
    pen.stroke(outline(curves));
  };
  /** @type {(id: string) => boolean} */
  const wanted = (id) => element(id, HTMLInputElement).checked;
  pen.save();
  pen.rect(box.left - 1, box.top - 1, box.width + 2, box.height + 2);
  pen.clip();
  pen.transform(scale, 0, 0, -scale, box.left, box.top + box.height);
  for (const band of frame.bands[fieldMenu.selectedIndex]) {
    pen.fillStyle = bandColour(data.fields[fieldMenu.selectedIndex], band[0]);
    pen.fill(outline([band]));
  }
  if (wanted("mesh")) stroke(frame.mesh, CELL_EDGE, 0.5);
  if (wanted("flow")) stroke(frame.flow, STREAMLINE, 0.7);
  stroke(frame.walls, INK, 1.4);
  stroke(frame.surface, SURFACE, 2);
  pen.fillStyle = BODY;
  pen.fill(outline(frame.bodies));
  stroke(frame.bodies, INK, 1.2);
  stroke(frame.spokes, INK, 0.8);
  if (wanted("paths")) stroke(frame.paths, TRAIL, 1.6);
  pen.restore();
}

/** @type {(frame: Frame) => void} */
function drawScene(frame) {
  const canvas = element("scene", HTMLCanvasElement);
  const aspect = (data.high[1] - data.low[1]) / (data.high[0] - data.low[0]);
  const room = canvas.clientWidth - 84;
  const width = Math.min(room, Math.max(innerHeight - 290, 300) / aspect);
  const box = { left: 64 + (room - width) / 2, top: 10, width, height: width * aspect };
  const bar = { left: 64 + room / 8, top: box.height + 58, width: 0.75 * room, height: 10 };
  const pen = begin(canvas, bar.top + 36);
  drawLayers(pen, box, frame);
  for (const side of [0, 1]) drawAxis(pen, box, side, data.low[side], data.high[side]);
  label(pen, data.axes[0], box.left + width / 2, box.height + 42, "center");
  label(pen, data.axes[1], box.left - 56, box.top + box.height / 2, "center");
  const field = data.fields[fieldMenu.selectedIndex];
  for (let band = 0; band < field.count; band++) {
    const passed = (band * bar.width) / field.count;
    pen.fillStyle = bandColour(field, band);
    pen.fillRect(bar.left + passed, bar.top, bar.width - passed, bar.height);
  }
  drawAxis(pen, bar, 0, field.low, field.high);
}

/** @type {(series: Series) => number[]} */
function timeSpan({ points }) {
  return [points[0][0], points[points.length - 1][0]];
}

/** @type {(canvas: HTMLCanvasElement, series: Series, time: number) => void} */
function drawChart(canvas, series, time) {
  const box = { ...CHART, width: canvas.clientWidth - CHART.left - CHART.right };
  const pen = begin(canvas, CHART.top + CHART.height + CHART.bottom);
  const values = series.points.map((point) => point[1]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = most - least > 1e-5 * Math.abs(most) ? 0.06 * (most - least) : Math.abs(most) / 1000 || 1;
  const [low, high] = [least - pad, most + pad];
  const [start, end] = timeSpan(series);
  /** @type {(t: number) => number} */
  const across = (t) => box.left + ((t - start) / (end - start)) * box.width;
  pen.strokeStyle = FAINT;
  pen.strokeRect(box.left, box.top, box.width, box.height);
  drawAxis(pen, box, 0, start, end);
  drawAxis(pen, box, 1, low, high);
  pen.fillRect(across(time) - 0.5, box.top, 1, box.height);
  const now = series.points.reduce((a, b) => (Math.abs(b[0] - time) < Math.abs(a[0] - time) ? b : a));
  label(pen, series.name, box.left, box.top - 10, "left");
  label(pen, `${shortNumber(now[1], 6)} at t = ${shortNumber(now[0], 6)}`, box.left + box.width, box.top - 10, "right");
  for (const [t, value] of series.points) pen.lineTo(across(t), box.top + ((high - value) / (high - low)) * box.height);
  pen.strokeStyle = data.colours.LINES.split(" ")[0];
  pen.lineWidth = 1.6;
  pen.stroke();
}

/** @type {() => void} */
function draw() {
  const frame = data.frames[scrub.valueAsNumber];
  element("time", HTMLOutputElement).value = `t = ${shortNumber(frame.time, 5)}`;
  drawScene(frame);
  for (const { canvas, series } of charts) if (!canvas.hidden) drawChart(canvas, series, frame.time);
}

/** @type {(index: number) => void} */
function show(index) {
  scrub.valueAsNumber = index;
  draw();
}

/** @type {(playing: boolean) => void} */
function setPlaying(playing) {
  clearInterval(timer);
  const advance = () => show((scrub.valueAsNumber + 1) % data.frames.length);
  timer = playing ? window.setInterval(advance, FRAME_MILLISECONDS) : 0;
  play.textContent = playing ? "Pause" : "Play";
}

/** A chart that scrubs when it is dragged, and the box that shows it. @type {(series: Series) => void} */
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
    const misses = data.frames.map((frame) => Math.abs(frame.time - time));
    setPlaying(false);
    show(misses.indexOf(Math.min(...misses)));
  };
  charts.push({ series, canvas });
}

/** A steady run has one value of each, and no chart. @type {(series: Series) => void} */
function addValue({ name, points }) {
  const row = element("values", HTMLTableElement).insertRow();
  row.appendChild(document.createElement("th")).textContent = name;
  row.insertCell().textContent = points.length ? shortNumber(points[0][1], 10) : "not a number";
}

for (const field of data.fields) fieldMenu.add(new Option(field.label));
for (const series of data.series) (series.points.length > 1 ? addChart : addValue)(series);
for (const id of ["field", "mesh", "flow", "paths"]) element(id, HTMLElement).onchange = draw;
element("player", HTMLElement).hidden = data.frames.length < 2;
scrub.max = String(data.frames.length - 1);
scrub.oninput = () => {
  setPlaying(false);
  draw();
};
play.onclick = () => setPlaying(!timer);
window.onresize = draw;
show(data.frames.length - 1);
