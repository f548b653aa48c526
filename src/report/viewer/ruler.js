// Measures between two taps on a stage.
import { h } from "./dom.js";
import { COLOURS } from "./plate.js";
import { apart } from "./polyline.js";
import { bare, length } from "./units.js";

/** @typedef {import("./plate.js").Point} Point */

/** In pixels: the side of the square at each end. */
const END = 8;

export class Ruler {
  isOut = false;
  reading = h("output", { class: "reading" });
  /** None, the first or both. @type {Point[]} */
  #ends = [];

  /** @param {boolean} isOut */
  takeOut(isOut) {
    this.isOut = isOut;
    this.#ends = [];
    this.reading.value = isOut ? "Tap two points" : "";
  }

  /** A third point starts a new measure. @param {Point} point */
  add(point) {
    const place = (/** @type {number} */ x, /** @type {number} */ y) =>
      `X ${bare(x)}, Y ${bare(y)}`;
    if (this.#ends.length !== 1) {
      this.#ends = [point];
      this.reading.value = `From ${place(...point)}`;
      return;
    }
    const [from] = this.#ends;
    this.#ends.push(point);
    const way = place(point[0] - from[0], point[1] - from[1]);
    this.reading.value = `${length(apart(from, point))} apart: ${way}`;
  }

  /** @param {CanvasRenderingContext2D} pen In pixels. @param {import("./stage.js").Stage} stage */
  draw(pen, stage) {
    const ends = this.#ends.map((end) => stage.toScreen(...end));
    pen.strokeStyle = COLOURS.rapid;
    pen.lineWidth = 2;
    pen.beginPath();
    for (const [x, y] of ends) pen.lineTo(x, y);
    for (const [x, y] of ends) pen.rect(x - END / 2, y - END / 2, END, END);
    pen.stroke();
  }
}
