// One job: its document, which is job.toml, and changes to that. Each is saved at once, and in turn.
import { inform } from "../messages/notices.js";
import { settingsByName, titleOf } from "../settings/words.js";
import { call } from "./api.js";
import { Saving } from "./saving.js";
import { reload, settingOf } from "./shop.js";

/** @typedef {Record<string, any>} Table Keys as in a job file. */
/** @typedef {import("./shop.js").Shop} Shop */

export const STEPS = ["parts", "setup", "nest", "dry-run", "cut"];

/** @param {string} name @param {string} step */
export function linkTo(name, step) {
  return `#/job/${encodeURIComponent(name)}/${step}`;
}

/** Under /app/. @param {string} name */
export function pathOfJob(name) {
  return `jobs/${encodeURIComponent(name)}`;
}

/** The values of a setting that takes several, which a job file may hold as a table. @param {unknown} stored */
export function listed(stored) {
  return stored?.constructor === Object
    ? Object.entries(stored).map((pair) => pair.join("="))
    : [stored ?? []].flat().map(String);
}

export class Job {
  /** @type {Table} */
  document = {};
  /** What its pages show, as the open sheet and the zoom. It lasts as long as the tab. @type {Table} */
  view;

  /** @param {string} name @param {Shop} shop */
  constructor(name, shop) {
    this.name = name;
    this.shop = shop;
    this.path = pathOfJob(name);
    this.saving = new Saving(this.path);
    this.view = JSON.parse(sessionStorage.getItem(this.path) ?? "{}");
  }

  keepView() {
    sessionStorage.setItem(this.path, JSON.stringify(this.view));
  }

  /** Settles once all that was asked for is saved. */
  get saved() {
    return this.saving.turns.settled;
  }

  /** @returns {Table[]} */
  get parts() {
    return this.document.part ?? [];
  }

  /** The one that it names, or else the shop's usual one. */
  get machine() {
    const name = this.document.machine ?? this.shop.usual_machine;
    return this.shop.machines.find(
      (own) => own.name.toLowerCase() === name?.toLowerCase(),
    );
  }

  /** Its own, or else its machine's or the shop's. @param {string} key */
  setting(key) {
    const hasDefault = !this.machine || this.shop.shared_defaults.includes(key);
    return (
      this.document[key] ??
      settingOf(this.machine, key) ??
      (hasDefault ? this.shop.defaults[key] : undefined)
    );
  }

  /**
   * Applies remedies to the whole job, and then draws the page again.
   * @param {() => unknown} [after] In place of drawing the page again.
   * @returns {import("../messages/messages.js").Mender}
   */
  mender(after = reload) {
    return (remedy) => {
      if (!settingsByName.has(remedy.setting)) return;
      const edit = (/** @type {Table} */ document) =>
        applyRemedy(document, remedy);
      return () => this.change(edit).then(after);
    };
  }

  /** For what changes nothing. @param {string} method @param {string} path @param {unknown} [body] */
  call(method, path, body) {
    return call(method, `${this.path}/${path}`, body);
  }

  /** For what changes the job, or acts on it as this page shows it. @param {string} method @param {string} path @param {unknown} [body] */
  write(method, path, body) {
    return this.inTurn(() => this.saving.send(method, `/${path}`, body));
  }

  undo() {
    return this.#step("undo", "Undone");
  }

  redo() {
    return this.#step("redo", "Redone");
  }

  /** @param {string} path @param {string} done */
  async #step(path, done) {
    const name = await this.write("POST", path);
    reload();
    inform(`${done}: ${name}`);
  }

  /** @param {string} path Among its results, as this page shows them. */
  address(path) {
    const { revision } = this.saving.standing;
    return `/app/${this.path}/result?${new URLSearchParams({ path, revision })}`;
  }

  /** @param {string} step */
  go(step) {
    location.hash = linkTo(this.name, step);
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  inTurn(work) {
    return this.saving.turns.take(work);
  }

  /** @param {() => Promise<any>} ask @returns {Promise<import("../messages/messages.js").Diagnostic[]>} */
  #take(ask) {
    return this.inTurn(async () => {
      const state = await ask();
      this.document = state.document;
      if (state.standing) this.saving.take(state.standing);
      return state.warnings;
    });
  }

  load() {
    return this.#take(() => call("GET", this.path));
  }

  /**
   * A change that is refused leaves the document as it was.
   * @param {(document: Table) => void} edit
   * @param {string} [name] In the undo list. With none, it is called by the settings that it changes.
   */
  change(edit, name) {
    return this.#take(() => {
      const document = structuredClone(this.document);
      edit(document);
      const body = { document, name: name ?? this.#nameOfChange(document) };
      return this.saving.send("PUT", "", body);
    });
  }

  /** @param {Table} changed */
  #nameOfChange(changed) {
    const [first] = differingKeys(this.document, changed);
    return first === "part"
      ? "Change the parts"
      : `Change “${titleOf(first ?? "")}”`;
  }
}

/** An empty value takes the key out. @param {Table} table @param {string} key @param {unknown} value */
export function put(table, key, value) {
  if (value === "" || value === undefined) delete table[key];
  else table[key] = value;
}

/** A rule is added to those that are there. @param {Table} table A job's, or a part's. @param {import("../messages/messages.js").Remedy} remedy */
export function applyRemedy(table, { setting, value }) {
  const adds = settingsByName.get(setting)?.repeats === "adding";
  table[setting] = adds ? [...listed(table[setting]), value] : value;
}

/** @param {Table} one @param {Table} other */
export function differingKeys(one, other) {
  const differs = (/** @type {string} */ key) =>
    JSON.stringify(one[key]) !== JSON.stringify(other[key]);
  return Object.keys({ ...one, ...other }).filter(differs);
}
