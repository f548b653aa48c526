// A program's moves in time, as the dry run has read them from its text.
import { arcOf, boxOf } from "./plate.js";

/** @typedef {import("./plate.js").Point} Point */
/** @typedef {{line: number, wording: import("./wording.js").Span[], at: Point}} Fault */
/** @typedef {{diffusivity: number, cooling: number, strength: number}} Metal */
/**
 * @typedef {object} Playback What `viewer.rs` writes.
 * @property {string} name
 * @property {string} text
 * @property {string} rules
 * @property {Playback[]} alternatives The same by other rules, each without the text.
 * @property {boolean} inches
 * @property {number | null} kerf
 * @property {Metal | null} heat
 * @property {import("./plate.js").Box | null} table
 * @property {import("./plate.js").Sheet | null} sheet
 * @property {import("./plate.js").Part[]} parts
 * @property {[number, number, number, number, number, number]} frame
 * @property {string} moves
 * @property {[x: number, y: number, line: number, move: number, cuts: number][]} strokes
 * @property {{name: string, tool: number | null, seconds: number}[]} operations
 * @property {(number | null)[]} bits The diameter of each operation's, if it is known.
 * @property {boolean} has_depth
 * @property {number | null} thickness
 * @property {number} seconds
 * @property {Fault[]} faults
 * @property {Fault[]} cautions
 * @property {{Ok?: string, Err?: string}} torch_off
 * @property {{Ok?: string, Err?: string}} trace
 */

export const KINDS = { rapid: 0, cut: 1, lead: 2, mark: 3, jump: 4 };
const ROW = 9;

/**
 * How many of the first indices pass a test that only later ones fail.
 * @param {number} size
 * @param {(index: number) => boolean} passes
 */
export function passing(size, passes) {
  let [low, high] = [0, size];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * For each stroke of one of our own programs: its part's number and its contour's, by which a restart goes.
 * @param {Playback} playback
 */
export function contourNumbers({ sheet, name, strokes }) {
  const numbers = sheet?.contours?.[name];
  // A program that was edited may have other strokes.
  return numbers?.length === strokes.length ? numbers : undefined;
}

export class Program {
  cutLength = 0;
  /** Of any cut. */
  deepest = 0;

  /** @param {Playback} playback */
  constructor(playback) {
    const text = atob(playback.moves);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    this.rows = new Float32Array(bytes.buffer);
    this.size = this.rows.length / ROW;
    /** When each move starts and ends. */
    this.starts = new Float64Array(this.size);
    this.ends = new Float64Array(this.size);
    let [time, x0, y0, x1, y1] = [0, Infinity, Infinity, -Infinity, -Infinity];
    const widen = (/** @type {number} */ x, /** @type {number} */ y) => {
      x0 = Math.min(x0, x);
      y0 = Math.min(y0, y);
      x1 = Math.max(x1, x);
      y1 = Math.max(y1, y);
    };
    for (let i = 0; i < this.size; i++) {
      this.starts[i] = time += this.rows[i * ROW + 3];
      this.ends[i] = time += this.rows[i * ROW + 4];
      if (!this.cuts(i)) continue;
      this.cutLength += this.length(i);
      this.deepest = Math.max(this.deepest, this.depth(i));
      widen(this.x(i - 1), this.y(i - 1));
      this.follow(i, 0.004, widen);
    }
    this.seconds = Math.max(time, playback.seconds);
    /** Of what is cut, or else of all moves. @type {import("./plate.js").Box} */
    this.box =
      x0 <= x1
        ? [x0, y0, x1, y1]
        : boxOf(
            Array.from({ length: this.size + 1 }, (_, i) =>
              this.point(i - 1, 1),
            ),
          );
  }

  /** Where a move ends. The head starts at the origin. @param {number} move */
  x(move) {
    return move < 0 ? 0 : this.rows[move * ROW];
  }

  /** @param {number} move */
  y(move) {
    return move < 0 ? 0 : this.rows[move * ROW + 1];
  }

  /** @param {number} move */
  line(move) {
    return this.rows[move * ROW + 5];
  }

  /** @param {number} move */
  kind(move) {
    return this.rows[move * ROW + 6];
  }

  /** Below the sheet's face, at its lower end. @param {number} move */
  depth(move) {
    return this.rows[move * ROW + 7];
  }

  /** Which of the playback's operations. @param {number} move */
  operation(move) {
    return this.rows[move * ROW + 8];
  }

  /** @param {number} move */
  cuts(move) {
    return this.kind(move) === KINDS.cut || this.kind(move) === KINDS.lead;
  }

  /** @param {number} move */
  length(move) {
    const x = this.x(move) - this.x(move - 1);
    const y = this.y(move) - this.y(move - 1);
    const bulge = this.rows[move * ROW + 2];
    return (
      Math.sqrt(x * x + y * y) *
      (bulge ? ((1 + bulge * bulge) * Math.atan(bulge)) / bulge : 1)
    );
  }

  /** @param {number} move @param {number} share @returns {Point} */
  point(move, share) {
    const [x0, y0, x1, y1, bulge] = [
      this.x(move - 1),
      this.y(move - 1),
      this.x(move),
      this.y(move),
      this.rows[move * ROW + 2],
    ];
    if (!bulge) return [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
    const { x, y, radius, from, sweep } = arcOf(x0, y0, x1, y1, bulge);
    return [
      x + radius * Math.cos(from + sweep * share),
      y + radius * Math.sin(from + sweep * share),
    ];
  }

  /**
   * Visits the ends of lines that stay within `sag` of a move.
   * @param {number} move
   * @param {number} sag
   * @param {(x: number, y: number, share: number) => void} visit
   */
  follow(move, sag, visit) {
    const bulge = Math.abs(this.rows[move * ROW + 2]);
    const steps = bulge
      ? Math.min(
          500,
          Math.ceil(Math.sqrt((bulge * this.length(move)) / 2 / sag)),
        )
      : 1;
    if (steps > 1) {
      const { x, y, radius, from, sweep } = arcOf(
        this.x(move - 1),
        this.y(move - 1),
        this.x(move),
        this.y(move),
        this.rows[move * ROW + 2],
      );
      for (let i = 1; i < steps; i++) {
        visit(
          x + radius * Math.cos(from + (sweep * i) / steps),
          y + radius * Math.sin(from + (sweep * i) / steps),
          i / steps,
        );
      }
    }
    visit(this.x(move), this.y(move), 1);
  }

  /** Round the moves from `first` until `end`. @param {number} first @param {number} end @returns {import("./plate.js").Box} */
  boxRound(first, end) {
    let left = this.x(first - 1);
    let bottom = this.y(first - 1);
    let right = left;
    let top = bottom;
    let sag = 0;
    for (let move = first; move < end; move++) {
      const x = this.x(move);
      const y = this.y(move);
      const chord =
        Math.abs(x - this.x(move - 1)) + Math.abs(y - this.y(move - 1));
      sag = Math.max(sag, Math.abs(this.rows[move * ROW + 2]) * chord);
      left = Math.min(left, x);
      right = Math.max(right, x);
      bottom = Math.min(bottom, y);
      top = Math.max(top, y);
    }
    return [left - sag, bottom - sag, right + sag, top + sag];
  }

  /** The move that is under way or waited for, and how much of it is done. @param {number} time */
  at(time) {
    const move = Math.min(
      passing(this.size, (i) => this.ends[i] < time),
      this.size - 1,
    );
    const share =
      (time - this.starts[move]) / (this.ends[move] - this.starts[move]);
    return { move, share: Math.max(0, Math.min(1, share || 0)) };
  }

  /** When the moves up to a line, and its own, are done. @param {number} line */
  timeAfter(line) {
    // Loops and subroutines run the lines out of order, so the line's own first run goes before a search.
    let end = 0;
    while (end < this.size && this.line(end) !== line) end++;
    if (end === this.size)
      end = passing(this.size, (i) => this.line(i) <= line);
    while (end < this.size && this.line(end) === line) end++;
    return this.ends[end - 1] ?? 0;
  }

  /**
   * The nearest place on the path within `reach`. Cuts go before rapids.
   * @param {Point} point
   * @param {number} reach
   */
  nearest([x, y], reach) {
    let [best, least] = [{ move: -1, share: 0 }, Infinity];
    for (let move = 0; move < this.size; move++) {
      let [x0, y0, done] = [this.x(move - 1), this.y(move - 1), 0];
      if (
        this.kind(move) === KINDS.jump ||
        Math.abs(x - x0) + Math.abs(y - y0) > 1.5 * (this.length(move) + reach)
      )
        continue;
      this.follow(move, reach / 50, (x1, y1, share) => {
        const along = Math.max(
          0,
          Math.min(
            1,
            ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) /
              ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0,
          ),
        );
        const off = Math.hypot(
          x0 + (x1 - x0) * along - x,
          y0 + (y1 - y0) * along - y,
        );
        const rank = off + (this.kind(move) === KINDS.rapid ? reach : 0);
        if (off <= reach && rank < least)
          [best, least] = [
            { move, share: done + (share - done) * along },
            rank,
          ];
        [x0, y0, done] = [x1, y1, share];
      });
    }
    return best.move < 0 ? null : best;
  }
}
