// The parts of a job as its first step holds them, and every way to change them.
import { count, units } from "../../../report/viewer/units.js";
import { Refusal } from "../server/api.js";
import { Glances } from "./glances.js";
import { inform } from "../messages/notices.js";
import { shapeName } from "./shape_words.js";

/** @typedef {import("../server/job.js").Table} Table */
/** @typedef {import("../messages/messages.js").Diagnostic} Diagnostic */
/** @typedef {{added: Table[], removed: Table[], changed: {before: Table, after: Table}[]}} Changes */
/**
 * @typedef {object} ListRecord What `ledger.rs` keeps of a list.
 * @property {string} name
 * @property {boolean} is_pasted
 * @property {string[]} keys Those that its rows have given.
 * @property {boolean} inches
 * @property {boolean} has_bare_lengths
 * @property {string | null} revises
 * @property {{is: "taken" | "undecided"} | {is: "refused", faults: Diagnostic[]}} standing
 * @property {boolean} is_new
 * @property {Diagnostic[]} warnings
 * @property {Changes} changes
 */
/** @typedef {{name: string, earlier: Table, part: Table, doubted: string[]}} Revision Of a drawing. */
/** @typedef {{lists: ListRecord[], revisions: Revision[], warnings: Diagnostic[]}} Ledger */
/** @typedef {{row: number, column: string, text: string}} Cell What is typed or pasted for one part. */
/**
 * @typedef {object} View What the step shows, which outlasts a reload.
 * @property {string} [sort] The key of a column.
 * @property {boolean} [isDescending]
 * @property {string} [filter]
 * @property {{group: string, words: string}} [only] The rows that have a kind of note, or any trouble.
 * @property {number} [scroll]
 * @property {number} [chosen]
 * @property {boolean} [isNewsClosed]
 * @property {boolean} [wantsShape] Whether the form of the chosen row's shape is to open with the page.
 */

/** @param {Table} row @returns {string} */
export function nameOf(row) {
  return (
    row.name ?? row.file ?? (row.shape ? shapeName(row.shape) : "Rectangle")
  );
}

/** @param {Table} row */
export function quantityOf(row) {
  return parseInt(row.quantity ?? 1);
}

/** Tells of "values" that have changed, and of "rows" that have come or gone. */
export class PartRows extends EventTarget {
  /** @type {Ledger} */
  ledger = { lists: [], revisions: [], warnings: [] };
  /** The customer and number of each order that the job has put into the book. @type {string[][]} */
  booked = [];
  /** Counts the changes after which an index may be another part's. */
  #shifts = 0;

  /** @param {import("../server/job.js").Job} job */
  constructor(job) {
    super();
    this.job = job;
    this.glances = new Glances(job);
    /** @type {View} */
    this.view = job.view.parts ??= {};
  }

  get all() {
    return this.job.parts;
  }

  /** What holds the job up until the operator has answered. */
  get questions() {
    const { lists, revisions } = this.ledger;
    return [
      ...lists.filter((list) => list.standing.is !== "taken"),
      ...revisions.filter((revision) => revision.doubted.length > 0),
    ];
  }

  /** @param {Partial<View>} changes */
  show(changes) {
    Object.assign(this.view, changes);
    this.job.keepView();
  }

  load() {
    const ask = () => this.job.call("GET", "parts");
    return this.job.inTurn(async () => this.#take(await ask()));
  }

  /** @param {any} state */
  #take({ document, ledger, stamps, booked }) {
    this.job.document = document;
    this.ledger = ledger;
    this.booked = booked;
    this.glances.stamp(stamps);
  }

  /** @param {"values" | "rows"} what */
  tell(what) {
    this.dispatchEvent(new Event(what));
  }

  /** Gives a check that no row has moved since now. */
  #guard() {
    const shifts = this.#shifts;
    return () => {
      if (shifts !== this.#shifts)
        throw new Refusal({
          message: "the rows have moved since that was asked for",
          help: "look at the table, and do it again",
        });
    };
  }

  /**
   * For files, pasted rows and answers to questions.
   * @param {string} path
   * @param {string} name In the undo list.
   * @param {unknown} body
   */
  async write(path, name, body) {
    const route = `/${path}?${new URLSearchParams({ name })}`;
    await this.job.inTurn(async () => {
      this.#take(await this.job.saving.send("POST", route, body));
      this.#shifts++;
    });
    this.show({ isNewsClosed: false });
    this.tell("rows");
  }

  /** They are read as a list's cells are, and all or none are taken. @param {Cell[]} cells @param {string} name */
  async setCells(cells, name) {
    const check = this.#guard();
    const route = `/cells?${new URLSearchParams({ name })}`;
    const body = { cells, inches: units.inches };
    await this.job.inTurn(async () => {
      check();
      this.#take(await this.job.saving.send("PUT", route, body));
    });
    this.tell("values");
  }

  /** @param {number[]} indices @param {(row: Table) => void} edit @param {string} name */
  async edit(indices, edit, name) {
    const check = this.#guard();
    await this.job.change((document) => {
      check();
      indices.forEach((index) => edit(document.part[index]));
    }, name);
    this.tell("values");
  }

  /** @param {Table} row @param {string} name */
  async add(row, name) {
    const append = (/** @type {Table} */ document) =>
      (document.part = [...this.all, row]);
    await this.job.change(append, name);
    this.show({ chosen: this.all.length - 1, filter: "", only: undefined });
    this.tell("rows");
  }

  /** @param {number[]} indices */
  async remove(indices) {
    const check = this.#guard();
    const gone = new Set(indices);
    const what =
      gone.size > 1 ? count(gone.size, "row") : nameOf(this.all[indices[0]]);
    const edit = (/** @type {Table} */ document) => {
      check();
      document.part = this.all.filter((_, index) => !gone.has(index));
      this.#shifts++;
    };
    const step = `Remove ${what}`;
    await this.job.change(edit, step);
    await this.load();
    this.tell("rows");
    const undo = () =>
      this.job.saving.standing.undo === step
        ? this.job.undo()
        : inform("The job has changed since. Use Undo at the top.");
    inform(`Removed ${what}`, ["Bring back", undo]);
  }
}
