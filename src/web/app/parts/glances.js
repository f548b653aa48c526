// What each part looks like. They are read many at a time, and kept while nothing that they rest on changes.
import { blankLook } from "../pictures/part_picture.js";
import { Turns } from "../server/turns.js";

/** @typedef {import("../server/job.js").Table} Table */
/** @typedef {import("../pictures/part_picture.js").Look} Look */

/** These keys of a part, and of a job, change nothing in a picture. */
const UNSEEN = new Set([
  "quantity",
  "name",
  "material",
  "customer",
  "order",
  "order-number",
  "due",
  "priority",
  "filler",
  "from-list",
]);
/** The first request fills the screen, and the others are few. */
const FIRST_BATCH = 20;
const BATCH = 100;

/** It outlasts the page, so that an undo reads nothing again. */
const kept = {
  context: "",
  looks: /** @type {Map<string, Look>} */ (new Map()),
};

/** @param {Table} table */
function seen(table) {
  const pairs = Object.entries(table).filter(([key]) => !UNSEEN.has(key));
  return Object.fromEntries(pairs);
}

export class Glances {
  /** By the name of each file in lower case, with its extension and without. @type {Map<string, string>} */
  #stamps = new Map();
  /** @type {WeakMap<Table, string>} */
  #keys = new WeakMap();
  /** Those that could not be asked for. The next page tries again. @type {Map<string, Look>} */
  #failed = new Map();
  #turns = new Turns();

  /** @param {import("../server/job.js").Job} job */
  constructor(job) {
    this.job = job;
  }

  /** @param {Record<string, string>} stamps Each changes with its file. */
  stamp(stamps) {
    this.#stamps.clear();
    this.#keys = new WeakMap();
    for (const [file, stamp] of Object.entries(stamps)) {
      const name = file.toLowerCase();
      const stem = name.replace(/\.[^.]*$/, "");
      this.#stamps.set(name, stamp);
      this.#stamps.set(stem, (this.#stamps.get(stem) ?? "") + stamp);
    }
    const { path, document, machine } = this.job;
    const settings = { ...seen(document), part: null };
    const context = JSON.stringify([
      path,
      settings,
      document.material,
      machine,
    ]);
    if (context !== kept.context) kept.looks = new Map();
    kept.context = context;
  }

  /** @param {Table} row */
  #keyOf(row) {
    let key = this.#keys.get(row);
    if (!key) {
      const stamp = this.#stamps.get(row.file?.toLowerCase());
      key = JSON.stringify([seen(row), stamp]);
      this.#keys.set(row, key);
    }
    return key;
  }

  /** Nothing until it has been read. @param {Table} row */
  of(row) {
    const key = this.#keyOf(row);
    return kept.looks.get(key) ?? this.#failed.get(key);
  }

  /** @param {Table[]} rows @param {() => void} [onBatch] */
  read(rows, onBatch) {
    const work = async () => {
      const missing = rows.filter((row) => !this.of(row));
      const distinct = new Map(missing.map((row) => [this.#keyOf(row), row]));
      const waiting = [...distinct];
      for (let size = FIRST_BATCH; waiting.length > 0; size = BATCH) {
        await this.#readBatch(waiting.splice(0, size));
        onBatch?.();
      }
    };
    return this.#turns.take(work);
  }

  /** @param {[key: string, row: Table][]} batch */
  async #readBatch(batch) {
    const { looks } = kept;
    const part = batch.map(([, row]) => ({ ...seen(row), quantity: 1 }));
    const document = { ...this.job.document, part };
    try {
      const read = await this.job.call("POST", "glances", document);
      batch.forEach(([key], place) => looks.set(key, read[place]));
    } catch (error) {
      for (const [key] of batch) this.#failed.set(key, blankLook(error));
    }
  }
}
