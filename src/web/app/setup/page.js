// Step 2: the machine, the material and the stock, and every other setting.
import { button, facts, fill, h } from "../../../report/viewer/dom.js";
import { feedWords, length } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { action, choice, isYes } from "../fields/forms.js";
import { footer, scrolling } from "../frame/layout.js";
import { notes, trouble } from "../messages/messages.js";
import { fieldButton, showWanted } from "../messages/remedies.js";
import { WAYS_TO_UPDATE, updateByHand } from "../nest/changes.js";
import { resumeSearch, startSearch } from "../nest/search.js";
import { takesFromBook } from "../orders/card.js";
import { call } from "../server/api.js";
import { listed } from "../server/job.js";
import { settingsCard } from "../settings/card.js";
import { JobSettings, cutterOf } from "../settings/holders.js";
import { aliasForm } from "../settings/materials.js";
import { operationCards } from "../settings/operation_cards.js";
import { isStraight } from "../settings/processes.js";
import { stockCard } from "../settings/stock.js";
import { settingsByName } from "../settings/words.js";
import { keepFocus, machineCard, switchMachine } from "./machine_card.js";
import { askForQuote } from "./quote.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../messages/messages.js").Diagnostic} Diagnostic */
/**
 * @typedef {object} Found What `web/setup.rs` says of the job.
 * @property {import("../settings/holders.js").InForce[]} [nests]
 * @property {"none" | "valid" | "updatable" | "arranged" | "stale"} [nest]
 * @property {Diagnostic[]} [warnings]
 * @property {Diagnostic} [error]
 */

/** The words of the main button, by what has become of the job's nest. */
const WAYS_ON = {
  none: "Nest",
  valid: "Go on with this nest",
  updatable: "Update this nest",
  arranged: "Update by hand",
  stale: "Nest again",
};

/** The material that an error is of, if the chart does not know it. @param {Job} job @param {Diagnostic} [error] @returns {string | undefined} */
function unknownMaterial(job, error) {
  const named = [
    job.setting("material"),
    ...job.parts.map((part) => part.material),
  ];
  const name = named.find(
    (own) => own && error?.message.includes(JSON.stringify(own)),
  );
  const isAsked = error?.remedies?.some(({ setting }) => setting === "alias");
  return isAsked ? name : undefined;
}

/** The shop's other machines whose charts have it. @param {Job} job @param {string} [material] */
async function machinesFor(job, material) {
  if (!material) return [];
  const asked = new URLSearchParams({ name: material });
  /** @type {string[]} */
  const names = await call("GET", `machines-for?${asked}`).catch(() => []);
  return names.filter((name) => name !== cutterOf(job)?.name);
}

/** Offers the machines that have a material, and then asks which one it is cut as. @param {Job} job @param {string} name @param {string[]} machines */
function materialCard(job, name, machines) {
  const materials = cutterOf(job)?.offers.map((offer) => offer.material) ?? [];
  const switches = machines.map((machine) =>
    action(`Switch to ${machine}`, () => switchMachine(job, { machine })),
  );
  const question = machines.length
    ? [
        h("h2", {}, `Another machine cuts ${name}`),
        h("div", { class: "row" }, switches),
        h(
          "p",
          {},
          "Or, if this one cuts it too, say with which material's values:",
        ),
      ]
    : h("h2", {}, `What is ${name}?`);
  return h(
    "section",
    { class: "card", "data-setting": "alias" },
    question,
    aliasForm(materials, name),
  );
}

/** What the operator has still to say, with the button that leads there. @param {Job} job @returns {[string, HTMLElement] | undefined} */
function missing(job) {
  const hasStock =
    listed(job.setting("sheet")).length > 0 || isYes(job.setting("rack"));
  const isKnown = (/** @type {string} */ key) =>
    job.setting(key) || job.parts.every((part) => part[key]);
  const process = cutterOf(job)?.about?.process;
  const hasKerf = job.setting("kerf") || isYes(job.setting("as-drawn"));
  const hasOwnRow = job.setting("feed") && hasKerf;
  const needsChart = process && !isStraight(process) && !hasOwnRow;
  const unknown =
    needsChart && ["material", "thickness"].find((key) => !isKnown(key));
  if (!job.parts.length && !takesFromBook(job.document))
    return [
      "Add some parts first.",
      button("Go to Parts", () => job.go("parts"), { class: "remedy lead" }),
    ];
  if (job.document.around) return;
  if (!job.setting("post") && !job.setting("guillotine"))
    return ["Choose the machine.", fieldButton("post")];
  if (unknown)
    return ["Choose the material and its thickness.", fieldButton(unknown)];
  if (!hasStock)
    return ["Give a sheet size, or use the rack.", fieldButton("sheet")];
}

/** @param {import("../settings/holders.js").InForce[]} nests */
function figures(nests) {
  if (nests.length !== 1) return facts([["Materials", nests.length]]);
  const { consumable, kerf, feed, gap, margin } = nests[0].values;
  return facts([
    ["With", consumable?.text],
    ["Kerf", length(Number(kerf.text))],
    ["Feed", feedWords(Number(feed.text))],
    ["Gap", length(Number(gap.text))],
    ["Margin", length(Number(margin.text))],
  ]);
}

/** The card of the stock says this beside the sheet. @param {Diagnostic} warning */
function isOfTable({ message }) {
  return message.includes("reaches past the table");
}

/** @param {JobSettings} holder */
function timeChoice(holder) {
  const { title = "", choices = [] } = settingsByName.get("time") ?? {};
  const usual = String(holder.inherited("time")?.value ?? 10);
  const all = choices.map(([value, name]) => [
    value === usual ? "" : value,
    name,
  ]);
  if (all.every(([value]) => value)) all.unshift(["", `${usual} seconds`]);
  const now = holder.own("time");
  if (now !== undefined && all.every(([value]) => value !== String(now)))
    all.push([String(now), `${now} seconds`]);
  const own = choice(title, now, all, (text) => holder.set("time", text));
  return h("div", { "data-setting": "time" }, own);
}

/** @param {JobSettings} holder */
function lowerCards(holder) {
  const { job } = holder;
  const settings = settingsCard(holder, job.shop, {
    asks({ name, asked }) {
      // A job can name no folder but its own.
      if (name === "send-to") return "if-set";
      return name === "rotations" ? "apart" : asked;
    },
    options: cutterOf(job)?.about?.options ?? [],
    open: job.view.openTasks ?? ["spacing"],
    onFold(open) {
      job.view.openTasks = open;
      job.keepView();
    },
  });
  return [settings, ...operationCards(holder)];
}

/** Scrolled as it was left, since undoing draws the page again. @param {HTMLElement} scroller @param {Job} job */
function keepScroll(scroller, job) {
  scroller.scrollTop = job.view.setupScroll ?? 0;
  scroller.addEventListener(
    "scroll",
    () => (job.view.setupScroll = scroller.scrollTop),
  );
  addEventListener(
    "hashchange",
    () => location.hash.endsWith("/setup") || delete job.view.setupScroll,
    { once: true },
  );
}

/** @param {HTMLElement} page @param {Job} job */
export async function setupPage(page, job) {
  const holder = new JobSettings(job);
  const state = h("div", { class: "own", role: "status" }, "Checking the job…");
  const told = h("div", { class: "wide told" });
  /** The latest that was asked. @type {Promise<Found>} */
  let asked = Promise.resolve({});

  /** The material that is asked about. @type {string | undefined} */
  let questioned;

  const show = (
    /** @type {Found} */ { nests = [], nest = "none", warnings = [], error },
    /** @type {string[]} */ machines,
  ) => {
    const lacking = missing(job);
    fill(state, lacking ?? (error ? trouble(error) : figures(nests)));
    const material = unknownMaterial(job, error);
    // The same question stays as it is, as it may be half answered.
    if (material !== questioned)
      fill(told, material && materialCard(job, material, machines));
    questioned = material;
    told.querySelector(":scope > .notes")?.remove();
    const noted = notes(warnings.filter((own) => !isOfTable(own)));
    if (noted) told.append(noted);
    next.textContent = WAYS_ON[nest];
    next.title = `${WAYS_ON[nest]} (n)`;
    next.disabled = Boolean(lacking || error);
    again.hidden = next.disabled || ["none", "stale"].includes(nest);
    search.hidden = next.disabled || nest !== "arranged";
    ways.hidden = search.hidden;
    holder.take(nests);
  };
  const check = async () => {
    const own = missing(job)
      ? Promise.resolve({})
      : job.call("GET", "settings").catch((error) => ({ error }));
    asked = own;
    holder.take(holder.nests);
    /** @type {Found} */
    const found = await own;
    const machines = await machinesFor(job, unknownMaterial(job, found.error));
    if (own === asked) show(found, machines);
  };
  const nestAgain = async () => {
    if (!(await settle(page))) return;
    if (await startSearch(job)) job.go("nest");
  };
  const searchOn = async () => {
    if ((await settle(page)) && (await resumeSearch(job))) job.go("nest");
  };
  const goOn = async () => {
    await job.saved;
    const { nest, error } = await asked;
    if (!nest || error) return;
    if (nest === "updatable") await resumeSearch(job);
    else if (nest === "arranged") await updateByHand(job);
    else if (nest !== "valid" && !(await startSearch(job))) return;
    job.go("nest");
  };
  const next = action(WAYS_ON.none, goOn, {
    class: "primary",
    "data-key": "n",
    disabled: true,
  });
  const again = action("Nest again", nestAgain, { hidden: true });
  const search = action(WAYS_ON.updatable, searchOn, { hidden: true });
  const ways = h(
    "p",
    { class: "advice", hidden: true },
    `This nest was changed by hand. ${WAYS_TO_UPDATE}`,
  );
  const quote = button("Quote…", () => askForQuote(holder));
  const cards = [
    machineCard(holder),
    await stockCard(holder),
    told,
    ...lowerCards(holder),
  ];
  const scroller = scrolling("cards two", cards);
  holder.afterChange.push(check);
  fill(
    page,
    scroller,
    ways,
    footer(state, timeChoice(holder), quote, again, search, next),
  );
  keepFocus(page);
  await check();
  keepScroll(scroller, job);
  showWanted(page);
}
