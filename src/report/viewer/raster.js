// The path as pixels that each know when the head reaches them. Showing another moment then costs the same for a
// program of any length.
import { h, penOf } from "./dom.js";
import { DEPTH_COLOURS, throughDepth } from "./operations.js";
import { COLOURS } from "./plate.js";
import { pierces } from "./program.js";

/** What a pixel shows. A later one covers an earlier. */
const INKS = [
  "",
  COLOURS.rapid,
  COLOURS.mark,
  ...DEPTH_COLOURS,
  COLOURS.ink,
  COLOURS.lead,
  COLOURS.lead,
];
const RAPID_INK = 1;
const MARK_INK = 2;
const SHALLOWEST_INK = 3;
const THROUGH_INK = SHALLOWEST_INK + DEPTH_COLOURS.length;
const PIERCE_INK = INKS.length - 1;
const INK_OF_KIND = [RAPID_INK, THROUGH_INK, THROUGH_INK + 1, MARK_INK, 0];
/** For each ink: how solid it is before the head comes, and after. */
const AHEAD = [0, 0.16, 0.3, ...DEPTH_COLOURS.map(() => 0.22), 0.22, 0.3, 0.35];
const DONE = INKS.map((_, ink) => [0, 0.7][ink] ?? 1);

/** @typedef {{kerf: number, hasRapids: boolean, hidden: number[]}} Style With the operations that are hidden. */
/** @typedef {{left: number, bottom: number, scale: number, thin: number, radius: number}} Lens In the canvas's own pixels: the origin, a millimetre, and half the width of a rapid and of a cut. */

/** With more strokes than this, pierces are drawn no larger than life. */
const MOST_DOTS = 3000;
/** So many moves in a row are passed over together if they are out of sight. */
const RUN = 16;

export class Raster {
  canvas = h("canvas");
  #view = "";
  #image = new ImageData(1, 1);
  #when = new Float32Array();
  #ink = new Uint8Array();
  #cover = new Uint8Array();
  /** The pixels that have any ink. */
  #used = new Uint32Array();
  /** The ink of each move, and the style that it is for. */
  #inked = { style: "", inks: new Uint8Array() };

  /** @param {import("./program.js").Program} program @param {import("./program.js").Playback} playback */
  constructor(program, playback) {
    this.program = program;
    /** The strokes that start with one. */
    this.pierces = pierces(playback)
      ? playback.strokes.filter((own) => own[4])
      : [];
    this.bits = playback.bits;
    /** The box round each run of moves. */
    this.runs = Array.from({ length: Math.ceil(program.size / RUN) }, (_, i) =>
      program.boxRound(i * RUN, Math.min(program.size, (i + 1) * RUN)),
    );
    /** 0 where the tool has no depth. */
    this.through = playback.has_depth ? throughDepth(playback, program) : 0;
  }

  /** For each move, and 0 where it is not shown. @param {Style} style */
  #inks({ hasRapids, hidden }) {
    const { program, through } = this;
    const isHidden = new Uint8Array(256);
    for (const operation of hidden) isHidden[operation] = 1;
    return new Uint8Array(program.size).map((_, move) => {
      if (isHidden[program.operation(move)]) return 0;
      if (through > 0 && program.cuts(move)) {
        const share = Math.max(0, Math.min(1, program.depth(move) / through));
        return SHALLOWEST_INK + Math.floor(share * DEPTH_COLOURS.length);
      }
      const ink = INK_OF_KIND[program.kind(move)];
      return ink === RAPID_INK && !hasRapids ? 0 : ink;
    });
  }

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {number} time
   * @param {Style} style
   */
  draw(stage, time, style) {
    const view = JSON.stringify([
      stage.x,
      stage.y,
      stage.scale,
      stage.canvas.width,
      stage.canvas.height,
      style,
    ]);
    if (view !== this.#view) this.#lay(stage, style);
    this.#view = view;
    const colours = INKS.map((hex) =>
      parseInt(hex.slice(5) + hex.slice(3, 5) + hex.slice(1, 3), 16),
    );
    const pixels = new Uint32Array(this.#image.data.buffer);
    const now = Math.fround(time);
    const inks = this.#ink;
    const when = this.#when;
    const cover = this.#cover;
    for (const i of this.#used)
      pixels[i] =
        colours[inks[i]] |
        ((cover[i] * (when[i] <= now ? DONE : AHEAD)[inks[i]]) << 24);
    penOf(this.canvas).putImageData(this.#image, 0, 0);
    return this.canvas;
  }

  /** @param {import("./stage.js").Stage} stage @param {Style} style */
  #lay(stage, style) {
    const { width, height } = stage.canvas;
    const ratio = width / stage.width;
    const scale = stage.scale * ratio;
    const thin = 0.5 * ratio;
    const radius = Math.max(thin, (style.kerf * scale) / 2);
    /** @type {Lens} */
    const lens = {
      left: stage.x * ratio,
      bottom: stage.y * ratio,
      scale,
      thin,
      radius,
    };
    this.#clear(width, height);
    this.#layMoves(lens, style);
    this.#layPierces(lens, style);
    const used = new Uint32Array(this.#used.buffer);
    let size = 0;
    for (let i = 0; i < used.length; i++) if (this.#ink[i]) used[size++] = i;
    this.#used = used.subarray(0, size);
  }

  /** @param {Lens} lens @param {Style} style */
  #layMoves({ left, bottom, scale, thin, radius }, style) {
    const { program } = this;
    const { width, height } = this.#image;
    const radii = this.bits.map((bit) =>
      bit ? Math.max(thin, (bit * scale) / 2) : radius,
    );
    if (this.#inked.style !== JSON.stringify(style))
      this.#inked = { style: JSON.stringify(style), inks: this.#inks(style) };
    const { inks } = this.#inked;
    const rim = Math.max(radius, ...radii) + 1;
    const isInSight = (/** @type {import("./plate.js").Box} */ box) =>
      left + box[2] * scale > -rim &&
      left + box[0] * scale < width + rim &&
      bottom - box[1] * scale > -rim &&
      bottom - box[3] * scale < height + rim;
    // Where and when the last line that was laid ends.
    let x0 = left;
    let y0 = bottom;
    let then = 0;
    let move = 0;
    let ink = 0;
    /** @param {number} x @param {number} y @param {number} share */
    const visit = (x, y, share) => {
      const x1 = left + x * scale;
      const y1 = bottom - y * scale;
      const now = program.timeAt(move, share);
      // Moves within a pixel are drawn together.
      if (Math.abs(x1 - x0) + Math.abs(y1 - y0) < 1 && inks[move + 1] === ink)
        return;
      if (ink)
        this.#stroke(
          x0,
          y0,
          x1,
          y1,
          program.cuts(move) ? radii[program.operation(move)] : thin,
          then,
          now,
          ink,
        );
      x0 = x1;
      y0 = y1;
      then = now;
    };
    for (; move < program.size; move++) {
      if (move % RUN === 0 && !isInSight(this.runs[move / RUN])) {
        move = Math.min(program.size, move + RUN) - 1;
        x0 = left + program.x(move) * scale;
        y0 = bottom - program.y(move) * scale;
        then = program.ends[move];
        continue;
      }
      ink = inks[move];
      if (ink !== inks[move - 1]) then = program.starts[move];
      program.follow(move, 0.2 / scale, visit);
    }
  }

  /** @param {Lens} lens @param {Style} style */
  #layPierces({ left, bottom, scale, thin, radius }, { hidden }) {
    const { program, pierces } = this;
    const least = pierces.length > MOST_DOTS ? thin : 4.4 * thin;
    const dot = Math.max(least, 1.5 * radius);
    for (const [x, y, , first] of pierces) {
      if (hidden.includes(program.operation(first))) continue;
      const u = left + x * scale;
      const v = bottom - y * scale;
      const lit = program.ends[first - 1] ?? 0;
      this.#stroke(u, v, u, v, dot, lit, lit, PIERCE_INK);
    }
  }

  /** @param {number} width @param {number} height */
  #clear(width, height) {
    if (width === this.#image.width && height === this.#image.height) {
      for (const own of [this.#image.data, this.#ink, this.#cover]) own.fill(0);
      return;
    }
    this.canvas.width = width;
    this.canvas.height = height;
    this.#image = new ImageData(width, height);
    this.#when = new Float32Array(width * height);
    this.#ink = new Uint8Array(width * height);
    this.#cover = new Uint8Array(width * height);
    this.#used = new Uint32Array(width * height);
  }

  /**
   * A line with round ends. Rapids are dashed.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   * @param {number} radius @param {number} from @param {number} until @param {number} ink
   */
  #stroke(x0, y0, x1, y1, radius, from, until, ink) {
    const width = this.#image.width;
    const dx = x1 - x0;
    const dy = y1 - y0;
    const reach = radius + 0.5;
    const square = dx * dx + dy * dy || 1;
    const lastRow = Math.min(
      this.#image.height - 1,
      Math.max(y0, y1) + reach - 0.5,
    );
    for (
      let row = Math.max(0, Math.ceil(Math.min(y0, y1) - reach - 0.5));
      row <= lastRow;
      row++
    ) {
      const y = row + 0.5 - y0;
      const a = dy ? dx * Math.max(0, Math.min(1, (y - reach) / dy)) : 0;
      const b = dy ? dx * Math.max(0, Math.min(1, (y + reach) / dy)) : dx;
      const lastColumn = Math.min(width - 1, x0 + Math.max(a, b) + reach - 0.5);
      for (
        let column = Math.max(0, Math.ceil(x0 + Math.min(a, b) - reach - 0.5));
        column <= lastColumn;
        column++
      ) {
        const x = column + 0.5 - x0;
        const along = Math.max(0, Math.min(1, (x * dx + y * dy) / square));
        const cover = Math.min(
          1,
          reach - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2),
        );
        if (
          cover <= 0 ||
          (ink === RAPID_INK && (along * Math.sqrt(square)) % 9 > 5)
        )
          continue;
        const i = row * width + column;
        if (!this.#ink[i] || (ink > this.#ink[i] && cover > 0.5)) {
          this.#ink[i] = ink;
          this.#when[i] = from + along * (until - from);
        }
        this.#cover[i] = Math.max(this.#cover[i], 255 * cover);
      }
    }
  }
}
