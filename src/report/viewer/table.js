// What a program is played over: the machine's table, its origin, and the sheet.
import { writeOffcuts } from "./lettering.js";
import { COLOURS, PLAIN_FILL, drawSheet } from "./plate.js";

/** In pixels: the length of each axis at the origin. */
const AXIS = 22;

/** @param {CanvasRenderingContext2D} pen In millimetres. @param {import("./stage.js").Stage} stage @param {import("./program.js").Playback} playback */
export function drawTable(pen, stage, { table, frame, sheet, parts }) {
  const [x0, y0, x1, y1] = table ?? [0, 0, 0, 0];
  const axis = AXIS * stage.pixel;
  pen.strokeStyle = COLOURS.ink;
  pen.lineWidth = 2 * stage.pixel;
  pen.strokeRect(x0, y0, x1 - x0, y1 - y0);
  pen.stroke(new Path2D(`M0 ${axis}V0H${axis}`));
  if (!sheet) return;
  pen.transform(...frame);
  drawSheet(pen, sheet, parts, stage.pixel, PLAIN_FILL);
  writeOffcuts(pen, stage, sheet, new DOMMatrix(frame));
}
