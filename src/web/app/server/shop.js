// What all jobs share: the posts, the settings, and the shop's machines.
import { call } from "./api.js";
import { ownFolders } from "../messages/plain_words.js";
import { settingsByName } from "../settings/words.js";

/** @typedef {{name: string, usual: string, help: string, is_length: boolean, is_switch: boolean}} PostOption */
/** @typedef {{title: string, process: string, verified: string, origin: string | null, options: PostOption[]}} About What there is to say of a post. */
/** @typedef {{material: string, thicknesses: (number | string)[], consumables: string[]}} Offer What a chart has of one material. */
/** @typedef {{name: string, about: About, offers: Offer[]}} Post */
/**
 * @typedef {object} Machine One whose file is at fault has only its name and error.
 * @property {string} name
 * @property {import("../messages/messages.js").Diagnostic} [error]
 * @property {boolean} [inches]
 * @property {string} [process]
 * @property {About} [about] None if it cuts by hand.
 * @property {Record<string, string[]>} settings Each length says its unit.
 * @property {Offer[]} offers
 */
/**
 * @typedef {object} Setting A row of `settings/table/`.
 * @property {string} name
 * @property {"shop" | "row" | "job" | "part"} owner
 * @property {string} task
 * @property {string} title
 * @property {string} hint
 * @property {string[]} processes
 * @property {"in-its-task" | "apart" | "if-set"} asked
 * @property {string | null} unset What holds while it is not given, in words.
 * @property {[string, string][]} choices Values, and their names.
 * @property {string} measure
 * @property {string | null} pieces
 * @property {boolean} may_be_off
 * @property {string | null} usual
 * @property {{kind: "switch" | "choice" | "length" | "lengths" | "text", words?: string[]}} control
 * @property {"no" | "as-one" | "replacing" | "adding"} repeats
 */
/** @typedef {{name: string, measure: "length" | "feed" | "amount" | "code" | "text", processes: string[], help: string}} ChartField */
/**
 * @typedef {object} Shop
 * @property {Post[]} posts
 * @property {string} usual_post
 * @property {Record<string, any>} defaults
 * @property {string[]} shared_defaults The keys of those that hold on every machine.
 * @property {string[]} of_machines The settings that a machine can have.
 * @property {{task: string, heading: string, settings: Setting[]}[]} sections
 * @property {{name: string, title: string, size: string}[]} profiles
 * @property {ChartField[]} chart_fields
 * @property {string} folder
 * @property {string | null} config_folder
 * @property {Machine[]} machines
 * @property {string | null} usual_machine
 * @property {Record<string, string>} aliases
 */

/** @type {Shop | undefined} */
let known;

/** With the machines as they are now. @returns {Promise<Shop>} */
export async function readShop() {
  const [shop, machines] = await Promise.all([
    known ?? call("GET", "shop"),
    call("GET", "machines"),
  ]);
  for (const setting of settingsOf(shop))
    settingsByName.set(setting.name, setting);
  if (!known) ownFolders.push(shop.folder, shop.config_folder ?? shop.folder);
  return (known = Object.assign(shop, machines));
}

/** @param {Shop} shop */
export function settingsOf(shop) {
  return shop.sections.flatMap((section) => section.settings);
}

/** Those that any chart has. @param {Shop} shop */
export function materialsOf(shop) {
  const offers = [...shop.machines, ...shop.posts].flatMap((own) => own.offers);
  return [...new Set(offers.map((offer) => offer.material))];
}

/** As a job file would hold it. @param {Machine | undefined} machine @param {string} key */
export function settingOf(machine, key) {
  const texts = machine?.settings[key];
  return texts?.length === 1 ? texts[0] : texts;
}

/** Draws the page again, from what is saved. */
export function reload() {
  dispatchEvent(new Event("hashchange"));
}
