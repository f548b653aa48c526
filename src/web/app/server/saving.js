// How a job's changes reach the server: in turn, each with the revision that it rests on, and again until it is answered.
import { Refusal, call } from "./api.js";
import { Turns } from "./turns.js";

/** @typedef {{material: string | null, thickness: number | null, gauge: number | null}} Stock */
/** @typedef {{stocks: Stock[], machine: string | null, post: string, inches: boolean, programs_in_inches: boolean}} About */
/**
 * @typedef {object} Standing What `web/writing.rs` says of a job.
 * @property {string} revision
 * @property {string | null} undo
 * @property {string | null} redo
 * @property {number} runs
 * @property {About | null} about
 */

/** In milliseconds, between tries while the server does not answer. */
const RETRY = 1000;

/** Tells this browser's other tabs which job has changed. */
export const tabs = new BroadcastChannel("kerfline");

export class Saving extends EventTarget {
  /** @type {Standing} */
  standing = { revision: "", undo: null, redo: null, runs: 0, about: null };
  /** How many changes are on their way. */
  waiting = 0;
  /** Whether the first of those has found no server. */
  isCutOff = false;
  /** Whether the job has changed behind this page, and whether a change was refused for that. @type {"" | "seen" | "refused"} */
  staleness = "";
  turns = new Turns();

  /** @param {string} path The job's, under /app/. */
  constructor(path) {
    super();
    this.path = path;
  }

  /** The page is about to show the job as the server has it. @param {Standing} standing */
  take(standing) {
    this.standing = standing;
    this.staleness = "";
    this.#tell();
  }

  /** @param {"seen" | "refused"} how */
  markStale(how) {
    this.staleness = this.staleness === "refused" ? "refused" : how;
    this.#tell();
  }

  /**
   * Finds out whether the job has changed behind this page.
   * @param {boolean} showsNest A page that does not is not stale for a new one.
   */
  check(showsNest) {
    return this.turns.take(async () => {
      /** @type {Standing} */
      const now = await call("GET", `${this.path}/standing`);
      const restsOn = (/** @type {Standing} */ { revision }) =>
        showsNest ? revision : revision.split("-")[0];
      if (restsOn(now) === restsOn(this.standing)) this.take(now);
      else this.markStale("seen");
    });
  }

  /**
   * Only for work that is in turn. A change that did arrive is refused the second time, as its revision is past.
   * @param {string} method
   * @param {string} path Within the job's, with its first slash.
   * @param {unknown} [body]
   * @returns {Promise<any>}
   */
  async send(method, path, body) {
    const before = this.standing.revision;
    const written = await this.#untilAnswered(() =>
      call(method, this.path + path, body, before),
    );
    this.take(written.standing);
    if (this.standing.revision !== before) tabs.postMessage(this.path);
    if (written.refusal) throw new Refusal(written.refusal);
    return written.answer;
  }

  /** @param {() => Promise<any>} ask */
  async #untilAnswered(ask) {
    this.waiting++;
    this.#tell();
    try {
      for (;;) {
        try {
          return await ask();
        } catch (error) {
          const why = error instanceof Refusal ? error.why : "";
          if (why === "stale") this.markStale("refused");
          if (why !== "unanswered") throw error;
        }
        this.isCutOff = true;
        this.#tell();
        await new Promise((resume) => setTimeout(resume, RETRY));
      }
    } finally {
      this.waiting--;
      this.isCutOff = false;
      this.#tell();
    }
  }

  #tell() {
    this.dispatchEvent(new Event("change"));
  }
}
