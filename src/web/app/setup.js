// Step 2: the machine, the material and the stock, and every other setting.
import { button, facts, fill, h } from "../../report/viewer/dom.js";
import { bareFeed, length, unit } from "../../report/viewer/units.js";
import { announce, notes, trouble } from "./messages.js";
import { takesFromBook } from "./order_card.js";
import { RATES, askForQuote } from "./quote.js";
import {
  choice,
  field,
  footer,
  isYes,
  lengthField,
  thicknessField,
} from "./forms.js";
import { listed, put } from "./job.js";
import { linkToMachine } from "./machines.js";
import { aliasForm } from "./materials.js";
import { operationCards } from "./operation_cards.js";
import { startSearch } from "./search.js";
import { moreCard, optionFields, optionsIn } from "./setting_fields.js";
import { reload } from "./shop.js";
import { stockCard } from "./stock.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {(key: string, more?: (document: import("./job.js").Table) => void) => (value: unknown) => Promise<void>} Setter */

/** These have fields of their own, are files, or are other names for settings. */
const ELSEWHERE =
  "sheet around trim post option chart material thickness consumable send-to rack rack-file time swap-axes rotations gap margin operation tool line customer order-number due".split(
    " ",
  );
/** Before a machine's name, among the posts' names. */
const MACHINE = "machine:";
/** Among the materials. */
const OTHER = "…";
const TIMES = [
  ["3", "3 seconds"],
  ["", "10 seconds"],
  ["30", "30 seconds"],
  ["120", "2 minutes"],
  ["600", "10 minutes"],
];
const ROTATIONS = [
  ["", "quarter turns"],
  ["0,180", "along the grain"],
  ["0", "never"],
  ["free", "any angle"],
];

/** Its machine, or else its post. @param {Job} job */
function cutterOf(job) {
  const name = job.document.post ?? job.shop.usual_post;
  const post = job.shop.posts.find((post) => post.name === name);
  return job.machine && !job.document.post ? job.machine : post;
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
    const machine = picked.startsWith(MACHINE)
      ? picked.slice(MACHINE.length)
      : "";
    const edit = (/** @type {import("./job.js").Table} */ document) => {
      // What suited one machine may spoil a sheet on another.
      const isLeft = machine || document.machine;
      for (const { name, owner } of job.settings) {
        const isMachines =
          ["shop", "row"].includes(owner) ||
          ["sheet", "keep-out"].includes(name);
        if (isLeft && isMachines && !job.shop.shared_defaults.includes(name))
          delete document[name];
      }
      delete document.option;
      delete document.consumable;
      put(document, "post", machine ? "" : picked);
      put(document, "machine", machine);
      if (machine) document["numbers-in"] = "mm";
    };
    return job.change(edit).then((warnings) => {
      reload();
      warnings.forEach(announce);
    });
  };
  const about = cutterOf(job)?.about;
  const now =
    job.machine && !job.document.post
      ? MACHINE + job.machine.name
      : (job.document.post ?? job.document.machine);
  return choice(
    "Machine",
    now,
    choices,
    pick,
    about && `Checked: ${about.verified}. It has not run on a real machine.`,
  );
}

/** A list, until the operator wants to type a grade. @param {Job} job @param {Setter} set @param {() => void} redraw */
function materialField(job, set, redraw) {
  const cutter = cutterOf(job);
  const offers =
    cutter?.offers ?? job.shop.posts.flatMap((post) => post.offers);
  const now = job.setting("material");
  const typed = () =>
    field("Material", now, set("material"), {
      placeholder: "as in A36 or 304",
    });
  if (!offers.length) return typed();
  const offered = new Set(offers.map((offer) => offer.material));
  const aliases = Object.keys(job.shop.aliases).filter((name) =>
    offered.has(job.shop.aliases[name]),
  );
  const choices = [
    ["", "choose…"],
    ...[...offered, ...aliases].map((name) => [name]),
    [OTHER, "a grade, or another name…"],
  ];
  const pick = (/** @type {string} */ name) => {
    if (name !== OTHER)
      return set(
        "material",
        (document) => delete document.consumable,
      )(name).then(redraw);
    const other = typed();
    own.replaceWith(other);
    other.querySelector("input")?.select();
  };
  /** @type {HTMLElement} */
  const own = choice("Material", now, choices, pick);
  return own;
}

/** @param {Job} job @param {Setter} set @param {() => void} redraw */
function machineCard(job, set, redraw) {
  const cutter = cutterOf(job);
  const offers = cutter?.offers ?? [];
  const offer = offers.find(
    ({ material }) => material === job.setting("material"),
  );
  const consumables = [
    ...new Set((offer ? [offer] : offers).flatMap((own) => own.consumables)),
  ];
  const options = {
    ...optionsIn(job.machine?.settings.option),
    ...optionsIn(job.document.option),
  };
  const saveOption = (/** @type {string} */ name, /** @type {string} */ text) =>
    set("option", (document) =>
      put((document.option = optionsIn(job.document.option)), name, text),
    )(undefined);
  const link = job.machine
    ? [linkToMachine(job.machine.name), "Its settings and chart"]
    : ["#/machines", "Set up a machine"];
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Machine and material"),
      h("a", { class: "button", href: link[0] }, link[1]),
    ),
    machineChoice(job),
    h(
      "div",
      { class: "fields" },
      materialField(job, set, redraw),
      thicknessField(
        job.setting("thickness"),
        set("thickness"),
        offer?.thicknesses,
      ),
      consumables.length > 1 &&
        choice(
          "Consumable",
          job.setting("consumable"),
          [["", "by the chart"], ...consumables.map((name) => [name])],
          set("consumable"),
        ),
      choice(
        "Parts may turn",
        job.setting("rotations"),
        ROTATIONS,
        set("rotations"),
      ),
      lengthField("Gap", job.setting("gap"), set("gap"), {
        placeholder: "automatic",
      }),
      lengthField("Margin", job.setting("margin"), set("margin"), {
        placeholder: "automatic",
      }),
    ),
    optionFields(cutter?.about?.options ?? [], options, saveOption),
  );
}

/** If an error is of a material that no chart knows, asks which one it is cut as. @param {Job} job @param {import("./messages.js").Diagnostic} [error] */
function aliasCard(job, error) {
  const named = [
    job.setting("material"),
    ...job.parts.map((part) => part.material),
  ];
  const name = named.find(
    (own) => own && error?.message.includes(JSON.stringify(own)),
  );
  const isAsked =
    name && error?.remedies?.some(({ setting }) => setting === "alias");
  const materials = cutterOf(job)?.offers.map((offer) => offer.material) ?? [];
  return (
    isAsked &&
    h(
      "section",
      { class: "card" },
      h("h2", {}, `What is ${name}?`),
      aliasForm(materials, name),
    )
  );
}

/** What the operator has still to say. @param {Job} job */
function missing(job) {
  const hasStock =
    [job.setting("sheet") ?? []].flat().length > 0 ||
    isYes(job.setting("rack"));
  const isKnown = (/** @type {string} */ key) =>
    job.setting(key) || job.parts.every((part) => part[key]);
  const needsChart =
    !["saw", "glass", undefined].includes(cutterOf(job)?.about?.process) &&
    !(
      job.setting("feed") &&
      (job.setting("kerf") || isYes(job.setting("as-drawn")))
    );
  if (!job.parts.length && !takesFromBook(job.document))
    return "Add some parts first.";
  if (job.document.around) return "";
  if (!job.setting("post") && !job.setting("guillotine"))
    return "Choose the machine.";
  if (needsChart && !(isKnown("material") && isKnown("thickness")))
    return "Choose the material and its thickness.";
  return hasStock ? "" : "Give a sheet size, or draw on the rack.";
}

/** @param {HTMLElement} page @param {Job} job */
export async function setupPage(page, job) {
  const [cards, state, told] = [
    h("div", { class: "cards two" }),
    h("div", { class: "own", role: "status" }),
    h("div", { class: "wide" }),
  ];
  let checks = 0;
  const check = async () => {
    const [own, lacking] = [++checks, missing(job)];
    const found = lacking
      ? {}
      : await job.call("GET", "settings").catch((error) => ({ error }));
    if (own !== checks) return;
    const [{ consumable, kerf, feed, gap, margin }] = found.nests ?? [{}];
    const figures =
      found.nests &&
      facts([
        ["With", consumable],
        ["Kerf", length(kerf)],
        ["Feed", `${bareFeed(feed)} ${unit()}/min`],
        ["Gap", length(gap)],
        ["Margin", length(margin)],
        ["Materials", found.nests.length > 1 && found.nests.length],
      ]);
    fill(
      state,
      lacking,
      found.error && trouble(found.error, job.mender()),
      figures,
    );
    fill(
      told,
      aliasCard(job, found.error),
      notes(found.warnings ?? [], job.mender()),
    );
    next.disabled = !found.nests;
    stock.refresh();
  };
  /** @type {Setter} */
  const set = (key, more) => async (value) => {
    await job.change((document) => {
      put(document, key, value);
      more?.(document);
    });
    check();
  };
  const operations = operationCards(
    {
      own: (key) => listed(job.document[key]),
      inherited: (key) => job.machine?.settings[key] ?? [],
      save: (key, texts) => set(key)(texts.length ? texts : undefined),
    },
    cutterOf(job)?.about?.process,
  );
  const draw = () =>
    fill(
      cards,
      machineCard(job, set, draw),
      stock.element,
      told,
      operations,
      more,
    );
  const stock = await stockCard(job, set);
  const more = moreCard(job.shop, { get: (key) => job.setting(key), set }, [
    ...ELSEWHERE,
    ...Object.keys(RATES),
  ]);
  const nest = async () => {
    await job.saved;
    const refused = page.querySelector(".field .trouble");
    refused?.closest("details")?.setAttribute("open", "");
    if (refused) refused.scrollIntoView({ block: "center" });
    else await startSearch(job).then(() => job.go("nest"));
  };
  const next = button("Nest", nest, {
    class: "primary",
    "data-key": "n",
    disabled: true,
  });
  const quote = button("Quote…", () => askForQuote(job));
  const time = choice("Search for", job.setting("time"), TIMES, set("time"));
  fill(
    page,
    h("div", { class: "page" }, cards),
    footer(state, time, quote, next),
  );
  draw();
  await check();
}
