// Where settings are kept, a job or a machine, and which value is in force for each.
import { length } from "../../../report/viewer/units.js";
import { namesDrawing } from "../fields/sizes.js";
import { announce } from "../messages/messages.js";
import { inform } from "../messages/notices.js";
import { listed, put } from "../server/job.js";
import { readShop, reload, settingOf } from "../server/shop.js";
import { Turns } from "../server/turns.js";
import { settingsByName } from "./words.js";

/** @typedef {"job" | "machine" | "defaults" | "chart" | "tool-table" | "automatic"} Source */
/** @typedef {{text: string, source: Source, stocks?: string[]}} Worked A value as the server has worked it out, with the materials that have it. */
/** @typedef {{material: string | null, gauge: number | null, pieces: number, values: Record<string, Worked>}} InForce What one nest would be cut with. */
/**
 * @typedef {object} Holder
 * @property {Source} source Of its own values.
 * @property {string} [process]
 * @property {(name: string) => any} own
 * @property {(name: string) => {value: any, source: Source} | undefined} inherited
 * @property {(name: string) => Worked[]} worked Each that some nest has.
 * @property {(name: string, value: unknown) => Promise<unknown>} set An empty value takes its own out.
 * @property {(name: string, item?: string) => (() => Promise<unknown>) | undefined} keeper The way to hand its own value to the machine, if there is one.
 * @property {(() => void)[]} watchers Each is called when any value may have changed.
 */

/** A job's, or its machine's, for one material. */
const NEVER_KEPT = [
  "consumable",
  "chart",
  "rack-file",
  "material",
  "thickness",
];

/** Its own value, or else the one that it inherits. @param {Holder} holder @param {string} name */
export function given(holder, name) {
  return holder.own(name) ?? holder.inherited(name)?.value;
}

/** Its machine, or else its post. @param {import("../server/job.js").Job} job */
export function cutterOf(job) {
  const name = job.document.post ?? job.shop.usual_post;
  const post = job.shop.posts.find((post) => post.name === name);
  return job.machine && !job.document.post ? job.machine : post;
}

/** None while it has no machine. @param {import("../server/job.js").Job} job */
export function processOf(job) {
  const byHand = job.setting("guillotine") ? "saw" : undefined;
  return cutterOf(job)?.about?.process ?? byHand;
}

/** Its material and thickness. @param {InForce} nest */
export function stockWords({ material, gauge, values }) {
  const thickness = values.thickness && length(Number(values.thickness.text));
  return [material, gauge ? `${gauge} ga` : thickness]
    .filter(Boolean)
    .join(" ");
}

/** @implements {Holder} */
export class JobSettings {
  /** @type {Source} */
  source = "job";
  /** Empty while the job is incomplete or refused. @type {InForce[]} */
  nests = [];
  /** @type {(() => void)[]} */
  watchers = [];
  /** Each is called once a change is saved. @type {(() => void)[]} */
  afterChange = [];

  /** @param {import("../server/job.js").Job} job */
  constructor(job) {
    this.job = job;
  }

  get process() {
    return processOf(this.job);
  }

  /** @param {string} name */
  own(name) {
    return this.job.document[name];
  }

  /** @param {string} name @returns {ReturnType<Holder["inherited"]>} */
  inherited(name) {
    const { machine, shop } = this.job;
    const value = settingOf(machine, name);
    if (value !== undefined) return { value, source: "machine" };
    return machine ? sharedDefault(shop, name) : shopDefault(shop, name);
  }

  /** @param {string} name */
  worked(name) {
    const all = this.nests.flatMap((nest) => nest.values[name] ?? []);
    const distinct = new Map(all.map((own) => [own.text, own]));
    return [...distinct.values()].map((own) => {
      const nests = this.nests.filter(
        (nest) => nest.values[name]?.text === own.text,
      );
      return { ...own, stocks: nests.map(stockWords) };
    });
  }

  /** @param {InForce[]} nests */
  take(nests) {
    this.nests = nests;
    this.watchers.forEach((watcher) => watcher());
  }

  /** @param {string} name @param {unknown} value */
  set(name, value) {
    return this.change((document) => put(document, name, value)).then(() => {
      // The unit of the page may follow from it.
      if (name === "output-units") reload();
    });
  }

  /** @param {(document: import("../server/job.js").Table) => void} edit */
  async change(edit) {
    await this.job.change(edit);
    this.afterChange.forEach((watcher) => watcher());
  }

  /** @param {string} name @param {string} [item] */
  keeper(name, item) {
    const { machine, shop, document } = this.job;
    const isOfRow = settingsByName.get(name)?.owner === "row";
    const canKeep =
      machine &&
      !document.post &&
      shop.of_machines.includes(name) &&
      !NEVER_KEPT.includes(name) &&
      listed(this.own(name)).length > 0 &&
      !namesDrawing(this.own(name)) &&
      (!isOfRow || this.nests.length === 1);
    if (!canKeep) return;
    return async () => {
      const kept = { setting: { name, item } };
      const warnings = await this.job.write("POST", "keep", kept);
      await Promise.all([this.job.load(), readShop()]);
      this.afterChange.forEach((watcher) => watcher());
      const place = isOfRow ? `the cut chart of ${machine.name}` : machine.name;
      inform(`Kept in ${place}, for every job on it`);
      warnings.forEach(announce);
    };
  }
}

/** @param {import("../server/shop.js").Shop} shop @param {string} name @returns {ReturnType<Holder["inherited"]>} */
function shopDefault(shop, name) {
  const value = shop.defaults[name];
  return value === undefined ? undefined : { value, source: "defaults" };
}

/** One that holds on every machine. @param {import("../server/shop.js").Shop} shop @param {string} name */
function sharedDefault(shop, name) {
  return shop.shared_defaults.includes(name)
    ? shopDefault(shop, name)
    : undefined;
}

/** @param {import("../server/machine.js").MachineFile} file @param {import("../server/shop.js").Shop} shop @returns {Holder} */
export function machineSettings(file, shop) {
  return {
    source: "machine",
    process: file.state.machine.process,
    own: (name) => settingOf(file.state.machine, name),
    inherited: (name) => sharedDefault(shop, name),
    worked(name) {
      const text = file.state.machine.about?.origin ?? "lower-left";
      return name === "origin" ? [{ text, source: "automatic" }] : [];
    },
    set(name, value) {
      const texts = listed(value).filter(Boolean);
      return file.change({ setting: { name, texts } });
    },
    keeper: () => undefined,
    watchers: file.watchers,
  };
}

/** The options that a setting holds, by name. @param {unknown} stored @returns {Record<string, string>} */
function optionsIn(stored) {
  return Object.fromEntries(
    listed(stored).map((pair) => pair.split(/=(.*)/s, 2)),
  );
}

/** The options of a holder's post, as if each were a setting. @param {Holder} holder @returns {Holder} */
export function optionsOf(holder) {
  /** Each change starts from the options as the one before has left them. */
  const turns = new Turns();
  return {
    source: holder.source,
    own: (name) => optionsIn(holder.own("option"))[name],
    inherited(name) {
      const below = holder.inherited("option");
      const value = optionsIn(below?.value)[name];
      return below && value !== undefined ? { ...below, value } : undefined;
    },
    worked: () => [],
    set(name, value) {
      return turns.take(() => {
        const options = optionsIn(holder.own("option"));
        put(options, name, value);
        return holder.set(
          "option",
          Object.keys(options).length ? options : undefined,
        );
      });
    },
    keeper: (name) => holder.keeper("option", name),
    watchers: holder.watchers,
  };
}
