// The card of a job's second step that asks for its machine and its material.
import { fill, h } from "../../../report/viewer/dom.js";
import {
  count,
  feedWords,
  length,
  units,
} from "../../../report/viewer/units.js";
import { action, choice, field, thicknessField } from "../fields/forms.js";
import { shown } from "../fields/sizes.js";
import { tableOf } from "../frame/layout.js";
import { announce } from "../messages/messages.js";
import { put } from "../server/job.js";
import { linkToMachine } from "../server/machine.js";
import { reload } from "../server/shop.js";
import { settingField } from "../settings/fields.js";
import { cutterOf, stockWords } from "../settings/holders.js";
import { consumableTitle, isBeam } from "../settings/processes.js";
import { settingsByName } from "../settings/words.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../settings/holders.js").JobSettings} JobSettings */

/** Before a machine's name, among the posts' names. */
const MACHINE = "machine:";
/** Among the materials. */
const OTHER = "…";

/** @param {string} name The settings that messages lead to it for. @param {HTMLElement} element */
function marked(name, element) {
  return h("div", { "data-setting": name }, element);
}

/** @param {import("../messages/messages.js").Diagnostic[]} warnings */
function showAgain(warnings) {
  reload();
  warnings.forEach(announce);
}

/** Whether the page is being drawn again for another machine. */
let isSwitching = false;

/** @param {Job} job @param {{machine: string} | {post: string}} cutter */
export async function switchMachine(job, cutter) {
  const warnings = await job.write("PUT", "machine", cutter);
  isSwitching = true;
  showAgain(warnings);
}

/** After a change of machine, the focus stays on its list. @param {HTMLElement} page */
export function keepFocus(page) {
  const list = page.querySelector('[data-setting="post"] select');
  if (isSwitching && list instanceof HTMLElement) list.focus();
  isSwitching = false;
}

/** The shop's machines, and then the posts for a job with none. @param {Job} job */
function machineChoice(job) {
  const { machines, posts, usual_machine, usual_post } = job.shop;
  const byProcess = posts.toSorted((a, b) =>
    a.about.process.localeCompare(b.about.process),
  );
  const plain = byProcess.map(({ name, about }) => [
    name === usual_post ? "" : name,
    `${about.process}: ${about.title}`,
  ]);
  const choices = [
    ...(usual_post || job.machine ? [] : [["", "choose…"]]),
    ...machines.map(({ name }) => [MACHINE + name, name]),
    ...(usual_machine ? [] : plain),
  ];
  const pick = (/** @type {string} */ picked) => {
    const cutter = picked.startsWith(MACHINE)
      ? { machine: picked.slice(MACHINE.length) }
      : { post: picked };
    return switchMachine(job, cutter);
  };
  const about = cutterOf(job)?.about;
  const now =
    job.machine && !job.document.post
      ? MACHINE + job.machine.name
      : (job.document.post ?? job.document.machine);
  const checked =
    about && `Checked: ${about.verified}. It has not run on a real machine.`;
  return marked("post", choice("Machine", now, choices, pick, checked));
}

/** To its machine's page, or to making one of its post and set-up. @param {Job} job */
function machineButton(job) {
  const { post } = job.document;
  if (job.machine && !post)
    return h(
      "a",
      { class: "button", href: linkToMachine(job.machine.name) },
      "Its settings and chart",
    );
  if (!post || job.machine)
    return h("a", { class: "button", href: "#/machines" }, "Set up a machine");
  const keep = () => {
    const question =
      "The machine keeps this job's table, clamps, sheets and options for every job. Its name:";
    const name = prompt(question, cutterOf(job)?.about?.process);
    const kept = { "as-machine": { name, inches: units.inches } };
    return name && job.write("POST", "keep", kept).then(showAgain);
  };
  return action("Keep as a machine…", keep);
}

/** A list, until the operator wants to type a grade. @param {JobSettings} holder @param {() => void} onChosen */
function materialField(holder, onChosen) {
  const { job } = holder;
  const offers =
    cutterOf(job)?.offers ?? job.shop.posts.flatMap((post) => post.offers);
  const save = async (/** @type {string} */ name) => {
    await holder.change((document) => {
      put(document, "material", name);
      delete document.consumable;
    });
    onChosen();
  };
  const typed = () =>
    field("Material", job.setting("material"), save, {
      placeholder: isBeam(holder.process)
        ? "as in A36 or 304"
        : "as in plywood",
    });
  if (!offers.length) return typed();
  const offered = new Set(offers.map((offer) => offer.material));
  const aliases = Object.keys(job.shop.aliases).filter((name) =>
    offered.has(job.shop.aliases[name]),
  );
  const choices = [
    ["", "choose…"],
    ...[...offered, ...aliases].map((name) => [
      name,
      name.replaceAll("-", " "),
    ]),
    [OTHER, "a grade, or another name…"],
  ];
  const pick = (/** @type {string} */ name) => {
    if (name !== OTHER) return save(name);
    const other = typed();
    own.replaceWith(other);
    other.querySelector("input")?.select();
  };
  /** @type {HTMLElement} */
  const own = choice("Material", job.setting("material"), choices, pick);
  return own;
}

/** The material, the thickness and the consumable. A new material leaves the thickness's field as it is. @param {JobSettings} holder */
function stockFields(holder) {
  const { job } = holder;
  const thickness = thicknessField(job.setting("thickness"), (text) =>
    holder.set("thickness", text),
  );
  const consumable = h("div");
  const offerMore = () => {
    const offers = cutterOf(job)?.offers ?? [];
    const offer = offers.find(
      ({ material }) => material === job.setting("material"),
    );
    const sizes = [...new Set(offer?.thicknesses.map(shown))];
    thickness
      .querySelector("datalist")
      ?.replaceChildren(...sizes.map((value) => h("option", { value })));
    const names = new Set(
      (offer ? [offer] : offers).flatMap((own) => own.consumables),
    );
    const setting = settingsByName.get("consumable");
    const isAsked = names.size > 1 || job.setting("consumable");
    /** @type {[string, string][]} */
    const choices = [...names].map((name) => [name, name]);
    const title = consumableTitle(holder.process);
    fill(
      consumable,
      setting &&
        isAsked &&
        settingField(holder, { ...setting, title, choices, hint: "" }),
    );
  };
  offerMore();
  return {
    material: marked("material", materialField(holder, offerMore)),
    thickness: marked("thickness", thickness),
    consumable,
  };
}

/** Each true material, with what it is cut with. @param {import("../settings/holders.js").InForce[]} nests */
function materialsTable(nests) {
  const titles = ["Material", "Pieces", "With", "Kerf", "Feed"];
  const cells = (
    /** @type {import("../settings/holders.js").InForce} */ nest,
  ) => [
    stockWords(nest),
    nest.pieces,
    nest.values.consumable?.text,
    length(Number(nest.values.kerf.text)),
    feedWords(Number(nest.values.feed.text)),
  ];
  return tableOf({ class: "materials" }, titles, nests.map(cells));
}

/** Says how many parts go by their own material or thickness, if any do. @param {Job} job */
function ownStockWords({ parts }) {
  const keys = ["material", "thickness"].filter((key) =>
    parts.some((part) => part[key]),
  );
  const own = parts.filter((part) => keys.some((key) => part[key])).length;
  const what = keys.join(" and ");
  if (!own) return "";
  if (own === parts.length)
    return `Every part is cut by its own ${what}, as step 1 has it.`;
  return `${own} of ${count(parts.length, "part")} are cut by their own ${what}, as step 1 has it. What is chosen here holds for the others.`;
}

/** @param {JobSettings} holder */
export function machineCard(holder) {
  const { job } = holder;
  const fields = stockFields(holder);
  const isUnused = (/** @type {"material" | "thickness"} */ key) =>
    job.parts.length > 0 && job.parts.every((part) => part[key]);
  const keys = /** @type {const} */ (["material", "thickness"]);
  const asked = keys.filter((key) => !isUnused(key)).map((key) => fields[key]);
  const unused = keys.filter(isUnused).map((key) => fields[key]);
  const own = ownStockWords(job);
  const table = h("div");
  const marking = h(
    "small",
    { hidden: true },
    "This controller cannot mark: bend lines, engraving and labels are left out.",
  );
  const turns = settingsByName.get("rotations");
  holder.watchers.push(() => {
    const { nests } = holder;
    marking.hidden = holder.worked("marks").length === 0;
    fill(
      table,
      (nests.length > 1 || (own && nests.length > 0)) && materialsTable(nests),
    );
  });
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Machine and material"),
      machineButton(job),
    ),
    machineChoice(job),
    marking,
    own && h("p", { class: "own-stock" }, own),
    table,
    h(
      "div",
      { class: "setting-grid pairs" },
      asked,
      fields.consumable,
      turns && settingField(holder, { ...turns, hint: "" }),
    ),
    unused.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, "For parts that are added later, and name none"),
        h("div", { class: "setting-grid pairs" }, unused),
      ),
  );
}
