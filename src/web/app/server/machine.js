// One machine: its file, and changes to that. Each is saved at once, and in turn.
import { download } from "../../../report/viewer/dom.js";
import { call, upload } from "./api.js";
import { Turns } from "./turns.js";

/** @typedef {Record<string, string>} Cells A row of the chart, with bare lengths in the machine's unit. */
/**
 * @typedef {object} State
 * @property {string} revision
 * @property {boolean} can_undo
 * @property {import("../messages/messages.js").Diagnostic[]} warnings
 * @property {import("../messages/messages.js").Diagnostic} [error] If there is one, what follows is missing.
 * @property {import("./shop.js").Machine} machine
 * @property {Cells[]} rows
 * @property {number} square The side that the kerf's test is cut along.
 * @property {number} [taken] How many rows an import has brought.
 */

/** @param {string} name */
export function linkToMachine(name) {
  return `#/machine/${encodeURIComponent(name)}`;
}

/** @param {string} name */
export function openMachine(name) {
  location.hash = linkToMachine(name);
}

export class MachineFile {
  #turns = new Turns();
  /** Each is called after every change. @type {(() => void)[]} */
  watchers = [];

  /** @param {string} name @param {State} state */
  constructor(name, state) {
    this.name = name;
    this.state = state;
    this.path = `machines/${encodeURIComponent(name)}`;
  }

  /** @param {string} name */
  static async open(name) {
    return new MachineFile(
      name,
      await call("GET", `machines/${encodeURIComponent(name)}`),
    );
  }

  /** @param {(revision: string) => Promise<State>} ask */
  #take(ask) {
    return this.#turns.take(async () => {
      this.state = await ask(this.state.revision);
      this.watchers.forEach((watcher) => watcher());
    });
  }

  /** @param {object | string | (() => object)} change One of `Change` in `web/machines/changes.rs`. A function makes it once its turn has come. */
  change(change) {
    return this.#take((revision) =>
      call("PUT", this.path, {
        revision,
        change: typeof change === "function" ? change() : change,
      }),
    );
  }

  /** @param {File} file */
  importChart(file) {
    return this.#take((revision) =>
      upload(
        `${this.path}/chart?${new URLSearchParams({ name: file.name, revision })}`,
        file,
      ),
    );
  }

  /** As a ZIP, if it names other files, such as its own post script. */
  async saveWhole() {
    await this.#turns.settled;
    const zip = await call("GET", `${this.path}/bundle`);
    if (!zip) return this.save("toml");
    const bytes = Uint8Array.from(atob(zip), (own) => own.charCodeAt(0));
    download(`${this.name}.zip`, new Blob([bytes]));
  }

  /** @param {"toml" | "csv" | "cfg"} extension */
  async save(extension) {
    await this.#turns.settled;
    const files = await call("GET", `${this.path}/files`);
    download(
      `${this.name}${extension === "cfg" ? "_material" : ""}.${extension}`,
      files[extension],
    );
  }
}
