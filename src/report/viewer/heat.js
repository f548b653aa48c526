// How much the cuts so far have warmed the plate, by the model that orders them: point sources in a thin plate, with no
// kerfs in the way. It shows where heat gathers, and is no true temperature.
import { h, penOf } from "./dom.js";

/** Along the longer side. */
const CELLS = 170;
/** In seconds. Cuts are blurred together with those of about their age, and the oldest have cooled. */
const AGES = [1200, 400, 140, 50, 18, 6, 2, 0];
/** Of each age, only so many moves are sampled. */
const MOST_MOVES = 1500;
/** The rise in kelvin that gets the darkest colour. */
export const HOTTEST = 300;
/** From pale to dark, so that it reads without its hues. */
const RAMP = [
  [255, 236, 130, 0],
  [255, 214, 80, 150],
  [245, 140, 40, 185],
  [200, 60, 60, 205],
  [90, 15, 90, 220],
];

export class HeatMap {
  canvas = h("canvas");

  /**
   * @param {import("./program.js").Program} program
   * @param {import("./program.js").Metal} metal
   * @param {import("./plate.js").Box} box
   */
  constructor(program, metal, box) {
    this.program = program;
    this.metal = metal;
    this.box = box;
    this.cell = Math.max(box[2] - box[0], box[3] - box[1], 1) / CELLS;
    const cells = (/** @type {number} */ side) =>
      Math.max(1, Math.round(side / this.cell));
    this.canvas.width = cells(box[2] - box[0]);
    this.canvas.height = cells(box[3] - box[1]);
    this.image = new ImageData(this.canvas.width, this.canvas.height);
    this.rises = new Float32Array(this.image.width * this.image.height);
  }

  /** @param {CanvasRenderingContext2D} pen In millimetres. @param {number} time */
  draw(pen, time) {
    const { rises, image, box, cell } = this;
    const middle = (/** @type {number} */ i) =>
      (AGES[i] + AGES[i + 1]) / 2 || 0;
    rises.fill(0);
    for (let i = 0; i + 1 < AGES.length; i++) {
      this.#warm(time - AGES[i], time - AGES[i + 1], time);
      this.#blur(
        (2 * this.metal.diffusivity * (middle(i) - middle(i + 1))) / cell ** 2,
      );
    }
    for (let i = 0; i < rises.length; i++) {
      const level =
        Math.min(0.999, Math.max(0, rises[i]) / HOTTEST) ** 0.7 *
        (RAMP.length - 1);
      const low = RAMP[Math.floor(level)];
      const high = RAMP[Math.floor(level) + 1];
      for (let k = 0; k < 4; k++)
        image.data[4 * i + k] = low[k] + (high[k] - low[k]) * (level % 1);
    }
    penOf(this.canvas).putImageData(image, 0, 0);
    pen.drawImage(
      this.canvas,
      box[0],
      box[1],
      box[2] - box[0],
      box[3] - box[1],
    );
  }

  /** Adds what was cut between two times. @param {number} from @param {number} until @param {number} now */
  #warm(from, until, now) {
    const { program, metal, box, cell } = this;
    const { width, height } = this.image;
    const first = program.at(from);
    const last = program.at(until);
    const stride = Math.ceil((last.move - first.move + 1) / MOST_MOVES);
    for (
      let move = Math.max(0, Math.ceil(first.move / stride) * stride);
      move <= last.move;
      move += stride
    ) {
      const start = move === first.move ? first.share : 0;
      const share = (move === last.move ? last.share : 1) - start;
      const length = program.cuts(move) ? program.length(move) * share : 0;
      const steps = Math.min(2 * CELLS, Math.ceil(length / cell));
      const rise =
        (metal.strength *
          length *
          stride *
          Math.exp(-metal.cooling * Math.max(0, now - program.ends[move]))) /
        steps /
        cell ** 2;
      for (let step = 0; step < steps; step++) {
        const [x, y] = program.point(
          move,
          start + (share * (step + 0.5)) / steps,
        );
        const column = Math.floor(((x - box[0]) / (box[2] - box[0])) * width);
        const row = Math.floor(((y - box[1]) / (box[3] - box[1])) * height);
        if (column >= 0 && row >= 0 && column < width && row < height)
          this.rises[row * width + column] += rise;
      }
    }
  }

  /** Two passes of a box with fractional ends along each axis. @param {number} variance In cells, squared. */
  #blur(variance) {
    const { width, height } = this.image;
    const half = Math.min(variance / 2, CELLS ** 2);
    const radius = Math.floor(Math.sqrt(3 * half + 0.25) - 0.5);
    const end =
      ((2 * radius + 1) * (half - (radius * (radius + 1)) / 3)) /
      (2 * ((radius + 1) ** 2 - half));
    for (let pass = 0; pass < 2; pass++) {
      this.#smooth(height, width, width, 1, radius, end);
      this.#smooth(width, 1, height, width, radius, end);
    }
  }

  /**
   * The plate's edges reflect.
   * @param {number} lines @param {number} pitch @param {number} size @param {number} step @param {number} radius @param {number} end
   */
  #smooth(lines, pitch, size, step, radius, end) {
    const { rises } = this;
    const line = new Float32Array(size + 2 * radius + 2);
    const weight = 1 / (2 * radius + 1 + 2 * end);
    const folded = Int32Array.from(
      line,
      (_, i) => (i - radius - 1 + 2 * size * (radius + 1)) % (2 * size),
    );
    const sources = folded.map((i) => Math.min(i, 2 * size - 1 - i) * step);
    for (let start = 0; start < lines * pitch; start += pitch) {
      let sum = 0;
      for (let i = 0; i < line.length; i++) line[i] = rises[start + sources[i]];
      for (let i = 1; i <= 2 * radius + 1; i++) sum += line[i];
      for (let i = 0; i < size; i++) {
        rises[start + i * step] =
          weight * (sum + end * (line[i] + line[i + 2 * radius + 2]));
        sum += line[i + 2 * radius + 2] - line[i + 1];
      }
    }
  }
}
