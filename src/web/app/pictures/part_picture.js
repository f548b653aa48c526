// Draws a part as it was read, with rings round its trouble.
import { h, penOf } from "../../../report/viewer/dom.js";
import { label } from "../../../report/viewer/notes.js";
import {
  COLOURS,
  boxOf,
  drawPart,
  fillOf,
  paint,
  pathOf,
  traceOf,
} from "../../../report/viewer/plate.js";
import { drawPanelMarks } from "./panels.js";

/** @typedef {import("../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */
/**
 * @typedef {object} Look What `look.rs` writes.
 * @property {Part[]} parts
 * @property {number[][]} drawn
 * @property {import("../messages/messages.js").Span[] | null} units
 * @property {number} scale
 * @property {Record<string, string>} layers
 * @property {Record<string, string>} colours
 * @property {Record<string, string>} operations The kind of each that has a name.
 * @property {import("../messages/messages.js").Diagnostic[]} notes
 * @property {import("../messages/messages.js").Diagnostic | null} refusal
 */
/** @typedef {{at: Point, sign: string, isFault: boolean}} Ring */

/** With more places than this in a drawing's notes, a note's are ringed only when it is asked for. */
const MOST_UNASKED = 6;
/** In pixels. */
const NOTE_RADIUS = 7;
const FAULT_RADIUS = 11;
/** Of more rings than this, none has its sign. */
const MOST_SIGNS = 12;
/** Rings lie at least so many radii apart. Any other place gets a dot. */
const LEAST_APART = 3.5;
const MOST_RINGS = 300;

/** @param {any} refusal @returns {Look} */
export function blankLook(refusal) {
  const named = { layers: {}, colours: {}, operations: {} };
  const empty = { parts: [], drawn: [], notes: [] };
  return { ...empty, ...named, units: null, scale: 1, refusal };
}

/** @type {WeakMap<Part, number[]>} */
const sizes = new WeakMap();

/** Along x, and along y. @param {Part} part */
export function sizeOf(part) {
  let size = sizes.get(part);
  if (!size) {
    const [x0, y0, x1, y1] = boxOf(traceOf(part).points);
    size = [x1 - x0, y1 - y0];
    sizes.set(part, size);
  }
  return size;
}

/** @param {Part} part */
export function areaOfBox(part) {
  const [along, across] = sizeOf(part);
  return along * across;
}

/** Of those that are cut. @param {Look} look @returns {Part | undefined} */
export function largestPart({ parts }) {
  const cut = parts.filter((part) => part.quantity > 0);
  return cut.sort((one, other) => areaOfBox(other) - areaOfBox(one))[0];
}

/** @param {Look} look */
export function boxAround({ parts, drawn }) {
  const outlines = parts.flatMap((part) => traceOf(part).points);
  const ends = drawn.flatMap((edge) => [edge.slice(0, 2), edge.slice(2, 4)]);
  return boxOf(outlines.concat(/** @type {Point[]} */ (ends)));
}

/** @param {number[][]} drawn */
export function edgesOf(drawn) {
  return pathOf(
    drawn.map(([x0, y0, x1, y1, bulge]) => [
      [x0, y0, bulge],
      [x1, y1, 0],
    ]),
    false,
  );
}

/** Whether its notes name so many places that their rings would hide it. @param {Look} look */
export function isCrowded({ notes }) {
  const places = notes.flatMap((note) => note.place?.points ?? []);
  return places.length > MOST_UNASKED;
}

/** @param {Look} look @param {number} [asked] The index of the one note to ring. @returns {Ring[]} */
export function ringsOf(look, asked) {
  const faults = look.refusal
    ? [look.refusal, ...(look.refusal.others ?? [])]
    : [];
  const spots = faults.flatMap((fault) => fault.place?.points ?? []);
  const ofFaults = spots.map((at) => ({ at, sign: "✕", isFault: true }));
  const showsAll = asked === undefined && !isCrowded(look);
  const ofNotes = look.notes.flatMap((note, index) => {
    const own = showsAll || index === asked ? (note.place?.points ?? []) : [];
    const sign = showsAll ? String(index + 1) : "";
    return own.map((at) => ({ at, sign, isFault: false }));
  });
  return [...ofFaults, ...ofNotes];
}

/** @param {CanvasRenderingContext2D} pen In millimetres. @param {Ring[]} rings @param {number} pixel */
export function drawRings(pen, rings, pixel) {
  const radiusOf = (/** @type {Ring} */ ring) =>
    ring.isFault ? FAULT_RADIUS : NOTE_RADIUS;
  const colourOf = (/** @type {Ring} */ ring) =>
    ring.isFault ? COLOURS.fault : COLOURS.lead;
  const matrix = pen.getTransform();
  /** @type {Ring[]} */
  const shown = [];
  for (const ring of rings) {
    const [x, y] = ring.at;
    const on = matrix.transformPoint({ x, y });
    const { width, height } = pen.canvas;
    const isInSight = on.x >= 0 && on.y >= 0 && on.x <= width && on.y <= height;
    const isNear = (/** @type {Ring} */ { at }) =>
      Math.hypot(at[0] - x, at[1] - y) < LEAST_APART * radiusOf(ring) * pixel;
    if (!isInSight) continue;
    if (shown.length < MOST_RINGS && !shown.some(isNear)) shown.push(ring);
    else {
      pen.fillStyle = colourOf(ring);
      pen.fillRect(x - 1.5 * pixel, y - 1.5 * pixel, 3 * pixel, 3 * pixel);
    }
  }
  for (const ring of shown) {
    const radius = radiusOf(ring);
    const circle = new Path2D();
    circle.arc(0, 0, radius, 0, 2 * Math.PI);
    pen.save();
    pen.transform(pixel, 0, 0, -pixel, ...ring.at);
    paint(pen, circle, null, colourOf(ring), 2);
    if (shown.length <= MOST_SIGNS)
      label(pen, ring.sign, radius + 4, -radius - 2);
    pen.restore();
  }
}

/** @param {CanvasRenderingContext2D} pen In millimetres. @param {Look} look @param {number} index Chooses its colour. @param {number} pixel */
export function drawLook(pen, { parts, drawn, refusal }, index, pixel) {
  paint(pen, edgesOf(drawn), null, refusal ? COLOURS.ink : "#9aa5b1", pixel);
  parts.forEach((part, i) => {
    if (part.quantity > 0)
      drawPart(pen, part, null, [fillOf(index + i), COLOURS.ink, pixel]);
    drawPanelMarks(pen, part, pixel);
  });
}

/**
 * @param {Look} look
 * @param {number} index Chooses its colour.
 * @param {{width: number, height: number, border: number, rings?: Ring[]}} frame In pixels.
 */
export function pictureOf(look, index, { width, height, border, rings = [] }) {
  const canvas = h("canvas", {
    class: "drawing",
    width: 2 * width,
    height: 2 * height,
    "data-rings": rings.length,
  });
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const [x0, y0, x1, y1] = boxAround(look);
  const scale = Math.min(
    (width - 2 * border) / (x1 - x0),
    (height - 2 * border) / (y1 - y0),
  );
  if (!(scale > 0 && Number.isFinite(scale))) return canvas;
  const pen = penOf(canvas);
  pen.translate(width, height);
  pen.scale(2 * scale, -2 * scale);
  pen.translate(-(x0 + x1) / 2, -(y0 + y1) / 2);
  drawLook(pen, look, index, 1 / scale);
  drawRings(pen, rings, 1 / scale);
  return canvas;
}

/** For a row of a table. @param {Look} look @param {number} index */
export function smallPicture(look, index) {
  return pictureOf(look, index, { width: 48, height: 38, border: 3 });
}
