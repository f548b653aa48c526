// A copy of a stage's picture, which is stretched to stand in for it while the view moves faster than it can be drawn.
import { h, penOf } from "./dom.js";

/** @typedef {{x: number, y: number, scale: number}} View Where the origin is on the canvas, and the pixels to a millimetre. */

export class Still {
  /** @param {HTMLCanvasElement} canvas @param {View} view That which it shows. */
  constructor(canvas, view) {
    this.copy = h("canvas", { width: canvas.width, height: canvas.height });
    penOf(this.copy).drawImage(canvas, 0, 0);
    this.view = view;
  }

  /**
   * Covers whatever is where it belongs in the stage's view.
   * @param {CanvasRenderingContext2D} pen In the page's pixels.
   * @param {View & {width: number, height: number}} stage
   */
  draw(pen, stage) {
    const by = stage.scale / this.view.scale;
    const left = stage.x - this.view.x * by;
    const top = stage.y - this.view.y * by;
    pen.clearRect(left, top, stage.width * by, stage.height * by);
    pen.drawImage(this.copy, left, top, stage.width * by, stage.height * by);
  }
}
