// A job's nests as the page has them. A move shows at once and is saved in turn; the server then says what clashes, by the
// test that guards the programs.
import { Refusal } from "../server/api.js";

/** @typedef {import("../../../report/viewer/plate.js").Placement} Placement */
/** @typedef {import("../../../report/viewer/plate.js").Sheet & {price?: number}} Sheet */
/**
 * @typedef {object} Nest What `draft/nest.rs` writes.
 * @property {string} stock
 * @property {import("../../../report/viewer/plate.js").Part[]} parts
 * @property {Sheet[]} sheets
 * @property {Record<string, [angles: number[] | null, mayFlip: boolean]>} turns
 * @property {string[]} [any_angle]
 * @property {Placement[]} [tray]
 * @property {boolean} [is_tray_left_out]
 * @property {number} gap
 * @property {number} margin
 * @property {unknown} [guillotine]
 * @property {{torches: number | null, as_drawn?: boolean}} technique
 */
/**
 * @typedef {object} Saved What `web/editing.rs` says of a draft.
 * @property {{nests: Nest[], clamps?: import("../../../report/viewer/plate.js").Box[], diagnostics?: import("../messages/messages.js").Diagnostic[]}} draft
 * @property {number[][][]} clashes By nest and sheet.
 * @property {boolean} is_cut Whether any nest has confirmed sheets.
 * @property {boolean[]} are_cut By nest.
 * @property {number[][]} runs_cut By nest and sheet, without the empty ones.
 * @property {boolean} has_hand_work
 * @property {boolean} is_stale
 */
/** @typedef {{sheet: number | null, pieces: number[], stayed: number}} Outcome */

/** In milliseconds: after how long an answer is late, and how long the sheets rest before their offcuts are asked for. */
const LATE = 3000;
const RESTED = 200;

function unanswered() {
  const help =
    "start it again; until then, parts can only be dragged, nudged and turned";
  return new Refusal(
    { message: "kerfline does not answer", help },
    "unanswered",
  );
}

/** How often a sheet is confirmed as cut. @param {Saved} saved @param {number} nest @param {number} index */
export function runsCut(saved, nest, index) {
  const { sheets } = saved.draft.nests[nest];
  const used = sheets.filter((own) => own.placements.length);
  return saved.runs_cut[nest][used.indexOf(sheets[index])] ?? 0;
}

export class NestStore {
  /** The pieces that have moved since the server last said what clashes. @type {Set<Placement>} */
  unchecked = new Set();
  /** Whether the server has not said so in time. */
  isLate = false;
  /** With whether any piece or sheet has changed. @type {(hasMoved: boolean) => void} */
  onChange = () => {};
  /** The nests with moves that are not yet sent. @type {Set<number>} */
  #unsent = new Set();
  /** Those whose offcuts are not known as they are now. @type {Set<Sheet>} */
  #unmeasured = new Set();
  #measuring = 0;

  /** @param {import("../server/job.js").Job} job @param {Saved} saved */
  constructor(job, saved) {
    this.job = job;
    this.saved = saved;
    this.#measureSoon(this.nests.flatMap((nest) => nest.sheets));
  }

  get nests() {
    return this.saved.draft.nests;
  }

  /** Whether what is hatched may not be all that clashes. */
  get isInDoubt() {
    const isSlow = this.isLate || this.job.saving.isCutOff;
    return isSlow && this.unchecked.size > 0;
  }

  /** Until the next `send`, only on this page. @param {number} nest @param {Sheet} sheet @param {Placement[]} placements */
  move(nest, sheet, placements) {
    const before = new Set(sheet.placements);
    for (const at of placements) if (!before.has(at)) this.unchecked.add(at);
    sheet.placements = placements;
    this.saved.has_hand_work = true;
    this.#unsent.add(nest);
    this.#unmeasured.add(sheet);
    if (this.isLate) delete sheet.offcuts;
    this.onChange(true);
  }

  /** Saves the moves so far. Only for work that is in the job's turn. */
  async send() {
    for (const index of this.#unsent) {
      this.#unsent.delete(index);
      const body = this.nests[index].sheets.map((sheet) => sheet.placements);
      const timer = setTimeout(() => this.#setLate(true), LATE);
      try {
        const answer = this.job.saving.send("PUT", `/draft/${index}`, body);
        this.saved.clashes[index] = await answer;
      } catch (error) {
        await this.#load();
        throw error;
      } finally {
        clearTimeout(timer);
      }
    }
    this.unchecked.clear();
    this.#measureSoon([]);
    this.#setLate(false);
  }

  /** A change that the server works out. @param {string} path @param {unknown} [body] @returns {Promise<Outcome | null>} */
  async change(path, body) {
    this.checkServer();
    return this.job.inTurn(async () => {
      await this.send();
      const outcome = await this.job.saving.send("PUT", `/${path}`, body);
      await this.#load();
      return outcome;
    });
  }

  /** For what cannot wait until the server is back. */
  checkServer() {
    if (this.job.saving.isCutOff) throw unanswered();
  }

  /** Fails if the answer is late. @param {number} nest @param {object} trial @returns {Promise<{clashes: number[], shift: [number, number] | null}>} */
  probe(nest, trial, patience = LATE) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(unanswered()), patience);
      this.job
        .call("POST", `draft/${nest}/probe`, trial)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  async #load() {
    this.saved = await this.job.call("GET", "draft");
    this.#unsent.clear();
    this.unchecked.clear();
    this.isLate = false;
    this.#unmeasured.clear();
    this.#measureSoon(this.nests.flatMap((nest) => nest.sheets));
    this.onChange(true);
  }

  /** @param {boolean} isLate */
  #setLate(isLate) {
    this.isLate = isLate;
    if (isLate) for (const sheet of this.#unmeasured) delete sheet.offcuts;
    this.onChange(isLate);
  }

  /** @param {Sheet[]} sheets */
  #measureSoon(sheets) {
    for (const sheet of sheets) this.#unmeasured.add(sheet);
    clearTimeout(this.#measuring);
    this.#measuring = setTimeout(
      () => this.#measure(),
      sheets.length ? 0 : RESTED,
    );
  }

  /** Gives the sheets their offcuts. Those that get no answer have none. */
  async #measure() {
    for (const [index, { sheets }] of this.nests.entries()) {
      const asked = sheets.filter((own) => this.#unmeasured.has(own));
      if (!asked.length || this.unchecked.size) continue;
      const lying = asked.map((own) => own.placements);
      const places = asked.map((own) => sheets.indexOf(own));
      const answers = await this.job
        .call("POST", `draft/${index}/offcuts`, places)
        .catch(() => []);
      asked.forEach((sheet, i) => {
        if (sheet.placements !== lying[i]) return;
        sheet.offcuts = answers[i]?.offcuts;
        sheet.offcut_labels = answers[i]?.offcut_labels;
        this.#unmeasured.delete(sheet);
      });
      this.onChange(true);
    }
  }
}
