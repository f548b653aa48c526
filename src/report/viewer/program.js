// A program's moves in time, as the dry run has read them from its text.
import { arcOf, boxOf, pointOnArc } from "./plate.js";
import { between, lengthAlong, nearestOn } from "./polyline.js";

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
 * @property {string} process
 * @property {boolean} has_depth
 * @property {number | null} thickness
 * @property {number} seconds
 * @property {Fault[]} faults
 * @property {Fault[]} cautions
 * @property {{Ok?: string, Err?: string}} torch_off
 * @property {{Ok?: string, Err?: string}} trace
 */

export const KINDS = { rapid: 0, cut: 1, lead: 2, mark: 3, jump: 4 };
/** How many numbers a move has, and where those after its x and y stand. */
const ROW = 9;
const BULGE = 2;
const WAIT = 3;
const SECONDS = 4;
const LINE = 5;
const KIND = 6;
const DEPTH = 7;
const OPERATION = 8;
/** No arc is followed in more steps, however far it is zoomed in on. */
const MOST_STEPS = 500;
/** In millimetres: the extents are right to the hundredth that they are shown to. */
const SAG_OF_EXTENTS = 0.004;

/**
 * How many of the first indices pass a test that only later ones fail.
 * @param {number} size
 * @param {(index: number) => boolean} passes
 */
export function passing(size, passes) {
  let low = 0;
  let high = size;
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

/** Whether a torch or a jet cuts it, which pierces and has leads. @param {Playback} playback */
export function pierces({ process, has_depth }) {
  return !has_depth && !["router", "knife", "saw", "glass"].includes(process);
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
    let time = 0;
    const box = boxOf([]);
    const widen = (/** @type {number} */ x, /** @type {number} */ y) => {
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    };
    for (let i = 0; i < this.size; i++) {
      this.starts[i] = time += this.rows[i * ROW + WAIT];
      this.ends[i] = time += this.rows[i * ROW + SECONDS];
      if (!this.cuts(i)) continue;
      this.cutLength += this.length(i);
      this.deepest = Math.max(this.deepest, this.depth(i));
      widen(this.x(i - 1), this.y(i - 1));
      this.follow(i, SAG_OF_EXTENTS, widen);
    }
    this.seconds = Math.max(time, playback.seconds);
    const ends = () =>
      Array.from({ length: this.size + 1 }, (_, i) => this.end(i - 1));
    /** Of what is cut, or else of all moves. */
    this.box = box[0] <= box[2] ? box : boxOf(ends());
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
    return this.rows[move * ROW + LINE];
  }

  /** @param {number} move */
  kind(move) {
    return this.rows[move * ROW + KIND];
  }

  /** Below the sheet's face, at its lower end. @param {number} move */
  depth(move) {
    return this.rows[move * ROW + DEPTH];
  }

  /** Which of the playback's operations. @param {number} move */
  operation(move) {
    return this.rows[move * ROW + OPERATION];
  }

  /** @param {number} move */
  cuts(move) {
    return this.kind(move) === KINDS.cut || this.kind(move) === KINDS.lead;
  }

  /** @param {number} move */
  bulge(move) {
    return this.rows[move * ROW + BULGE];
  }

  /** @param {number} move @returns {Point} */
  end(move) {
    return [this.x(move), this.y(move)];
  }

  /** Of a move that bulges. @param {number} move */
  #arc(move) {
    return arcOf(...this.end(move - 1), ...this.end(move), this.bulge(move));
  }

  /** @param {number} move */
  length(move) {
    const x = this.x(move) - this.x(move - 1);
    const y = this.y(move) - this.y(move - 1);
    const chord = Math.sqrt(x * x + y * y);
    const bulge = this.bulge(move);
    if (!bulge) return chord;
    return (chord * (1 + bulge * bulge) * Math.atan(bulge)) / bulge;
  }

  /** @param {number} move @param {number} share @returns {Point} */
  point(move, share) {
    if (this.bulge(move)) return pointOnArc(this.#arc(move), share);
    return between(this.end(move - 1), this.end(move), share);
  }

  /** When a share of a move is done. @param {number} move @param {number} share */
  timeAt(move, share) {
    return this.starts[move] + share * (this.ends[move] - this.starts[move]);
  }

  /**
   * Visits the ends of lines that stay within `sag` of a move.
   * @param {number} move
   * @param {number} sag
   * @param {(x: number, y: number, share: number) => void} visit
   */
  follow(move, sag, visit) {
    const bulge = Math.abs(this.bulge(move));
    if (bulge) {
      const needed = Math.sqrt((bulge * this.length(move)) / 2 / sag);
      const steps = Math.min(MOST_STEPS, Math.ceil(needed));
      const arc = this.#arc(move);
      for (let i = 1; i < steps; i++)
        visit(...pointOnArc(arc, i / steps), i / steps);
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
      sag = Math.max(sag, Math.abs(this.bulge(move)) * chord);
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
  nearest(point, reach) {
    /** @type {{move: number, share: number} | null} */
    let best = null;
    let least = Infinity;
    for (let move = 0; move < this.size; move++) {
      if (!this.#mayReach(move, point, reach)) continue;
      const { share, away } = this.#nearestOf(move, point, reach / 50);
      const rank = away + (this.kind(move) === KINDS.rapid ? reach : 0);
      if (away > reach || rank >= least) continue;
      best = { move, share };
      least = rank;
    }
    return best;
  }

  /** A quick test that passes over nearly all moves. @param {number} move @param {Point} point @param {number} reach */
  #mayReach(move, [x, y], reach) {
    if (this.kind(move) === KINDS.jump) return false;
    const alongAxes =
      Math.abs(x - this.x(move - 1)) + Math.abs(y - this.y(move - 1));
    return alongAxes <= Math.SQRT2 * (this.length(move) + reach);
  }

  /** @param {number} move @param {Point} point @param {number} sag */
  #nearestOf(move, point, sag) {
    const line = [this.end(move - 1)];
    this.follow(move, sag, (x, y) => line.push([x, y]));
    const { along, away } = nearestOn(line, point);
    return { share: along / lengthAlong(line) || 0, away };
  }
}
