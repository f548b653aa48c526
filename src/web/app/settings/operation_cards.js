// The operations and the tool table of a job or a machine, as rows of fields.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { settle } from "../fields/field_state.js";
import {
  action,
  choice,
  field,
  lengthField,
  valueOf,
} from "../fields/forms.js";
import { checkLength, checkLongLength, stored } from "../fields/sizes.js";
import { Refusal } from "../server/api.js";
import { listed } from "../server/job.js";
import { isStraight } from "./processes.js";

/** @typedef {{name: string, kind: string, values: Record<string, string>}} Entry A bit's diameter is its value with no key. */
/** @typedef {{key: string, label: string, kinds?: string, processes?: string, isLength?: boolean, choices?: string[][]}} Column */
/** @typedef {import("./holders.js").Holder} Holder */

const AS_USUAL = ["", "as usual"];
/** @type {Column[]} */
const OPERATION_COLUMNS = [
  { key: "tool", label: "Tool", processes: "router" },
  { key: "depth", label: "Depth", processes: "router knife", isLength: true },
  { key: "feed", label: "Feed a minute", isLength: true },
  { key: "power", label: "Power (%)", processes: "laser" },
  {
    key: "passes",
    label: "Passes",
    kinds: "cut mark fill pocket",
    processes: "laser router knife waterjet",
  },
  { key: "z-step", label: "Z step", processes: "laser", isLength: true },
  {
    key: "air",
    label: "Air",
    processes: "laser",
    choices: [AS_USUAL, ["on"], ["off"]],
  },
  { key: "gas", label: "Gas", processes: "laser" },
  {
    key: "side",
    label: "Kerf lies",
    kinds: "cut",
    choices: [
      ["", "in the scrap"],
      ["on", "on the line"],
    ],
  },
  {
    key: "interval",
    label: "Line interval",
    kinds: "fill",
    processes: "laser",
    isLength: true,
  },
  { key: "angle", label: "Angle", kinds: "fill", processes: "laser" },
  {
    key: "overscan",
    label: "Overscan",
    kinds: "fill",
    processes: "laser",
    isLength: true,
  },
  { key: "peck", label: "Peck", kinds: "drill", isLength: true },
  { key: "order", label: "Order (1 to 99)", kinds: "mark fill pocket drill" },
];
/** @type {Column[]} */
const BIT_COLUMNS = [
  { key: "", label: "Diameter", isLength: true },
  { key: "feed", label: "Feed a minute", isLength: true },
  { key: "plunge-feed", label: "Plunge a minute", isLength: true },
  { key: "pass-depth", label: "Pass depth", isLength: true },
  { key: "rpm", label: "Spindle speed" },
];
const BIT_KINDS = ["mill", "drill", "engraver"];
const KINDS = ["cut", "mark", "fill", "pocket", "drill"];

/** From a text such as `score=mark power=20`. @param {string} text @param {string[]} kinds @returns {Entry} */
function entryOf(text, kinds) {
  const [given, rest = ""] = text.split(/=(.*)/s, 2);
  const name = given
    .trim()
    .toLowerCase()
    .replace(/^t(?=\d+$)/, "");
  /** @type {Entry} */
  const entry = {
    name,
    kind: kinds.includes(name) ? name : kinds[0],
    values: {},
  };
  for (const [, key = "", value] of rest.matchAll(
    /(?:([\w-]+)\s*=\s*)?([^\s,;=]+(?: +(?:mm|in)\b)?)/g,
  )) {
    if (!key && kinds.includes(value.toLowerCase()))
      entry.kind = value.toLowerCase();
    else entry.values[key.toLowerCase()] = value;
  }
  return entry;
}

/** @param {Entry} entry */
function textOf({ name, kind, values }) {
  const pairs = Object.entries(values).filter(([, value]) => value);
  return [
    `${name}=${kind}`,
    ...pairs.map(([key, value]) => (key ? `${key}=${value}` : value)),
  ].join(" ");
}

/**
 * The entries of one setting, each with its fields.
 * @param {Holder} holder
 * @param {{key: string, kinds: string[], columns: Column[], title: (entry: Entry) => string}} sort
 */
function table(holder, { key, kinds, columns, title }) {
  const element = h("div");
  const ownTexts = () => listed(holder.own(key));
  const inheritedTexts = () => listed(holder.inherited(key)?.value);
  const saveTexts = (/** @type {string[]} */ texts) =>
    holder.set(key, texts.length ? texts : undefined);
  const entries = (/** @type {string[]} */ texts) =>
    texts.map((text) => entryOf(text, kinds));
  const all = () =>
    new Map(
      entries([...inheritedTexts(), ...ownTexts()]).map((entry) => [
        entry.name,
        entry,
      ]),
    );
  const without = (/** @type {string} */ name) =>
    ownTexts().filter((text) => entryOf(text, kinds).name !== name);
  const save = (/** @type {Entry} */ entry) =>
    saveTexts([...without(entry.name), textOf(entry)]);
  /** @param {Entry} entry @returns {HTMLElement} */
  const row = (entry) => {
    const own = (/** @type {Column} */ { key, label, isLength, choices }) => {
      const set = (/** @type {string} */ text) => {
        const now = all().get(entry.name) ?? entry;
        return save({ ...now, values: { ...now.values, [key]: text } });
      };
      if (choices) return choice(label, entry.values[key], choices, set);
      if (!isLength) return field(label, entry.values[key], set);
      const check = key.endsWith("feed") ? checkLongLength : checkLength;
      return lengthField(label, entry.values[key], set, { check });
    };
    const suits = (/** @type {Column} */ column) =>
      column.key in entry.values ||
      (column.kinds?.includes(entry.kind) ?? true);
    const isInherited = entries(inheritedTexts()).some(
      ({ name }) => name === entry.name,
    );
    const remove = () => saveTexts(without(entry.name)).then(draw);
    const itsOwn = () =>
      ownTexts().find((text) => entryOf(text, kinds).name === entry.name);
    const keeper = () => {
      const name = itsOwn()?.split("=")[0].trim();
      return name ? holder.keeper(key, name) : undefined;
    };
    const keep = action(
      "Keep for this machine",
      () => keeper()?.().then(draw),
      {
        class: "plain",
      },
    );
    const offerKeep = () => (keep.hidden = !keeper());
    holder.watchers.push(offerKeep);
    offerKeep();
    return h(
      "div",
      { class: "ruled", role: "group", "aria-label": title(entry) },
      h(
        "div",
        { class: "row" },
        h(
          "strong",
          { class: "own" },
          title(entry),
          h("small", {}, ` ${entry.kind}`),
        ),
        keep,
        button(isInherited ? "As the machine has it" : "Remove", remove, {
          class: "plain",
        }),
      ),
      h("div", { class: "fields" }, columns.filter(suits).map(own)),
    );
  };
  const draw = () =>
    fill(
      element,
      [...all().values()]
        .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
        .map(row),
    );
  draw();
  return {
    element,
    all,
    add: (/** @type {Entry} */ entry) => save(entry).then(draw),
  };
}

/** @param {Holder} holder @param {string} process */
function operationsCard(holder, process) {
  const columns = OPERATION_COLUMNS.filter(
    (own) => own.processes?.includes(process) ?? true,
  );
  const { element, all, add } = table(holder, {
    key: "operation",
    kinds: KINDS,
    columns,
    title: ({ name }) => name,
  });
  const kinds = KINDS.filter(
    (kind) => process === "router" || !["pocket", "drill"].includes(kind),
  );
  const name = field("Name", "", undefined, {
    placeholder: "none, for the usual one",
  });
  const kind = choice(
    "Kind",
    "cut",
    kinds.map((own) => [own]),
  );
  const addOne = () => {
    const own = (valueOf(name) || valueOf(kind))
      .toLowerCase()
      .replaceAll(" ", "-");
    return (
      all().has(own) || add({ name: own, kind: valueOf(kind), values: {} })
    );
  };
  return h(
    "section",
    {
      class: "card wide",
      "aria-label": "Operations",
      "data-setting": "operation",
    },
    h("h2", {}, "Operations"),
    h(
      "small",
      {},
      "One that is named as its kind holds for all such lines. Give others to layers and colours, under Parts.",
    ),
    element,
    h("div", { class: "row" }, kind, name, button("Add the operation", addOne)),
  );
}

/** @param {Holder} holder */
function toolsCard(holder) {
  const { element, all, add } = table(holder, {
    key: "tool",
    kinds: BIT_KINDS,
    columns: BIT_COLUMNS,
    title: ({ name }) => `T${name}`,
  });
  const number = field("Number", "", undefined, {
    inputmode: "numeric",
    placeholder: "the next",
  });
  const kind = choice(
    "Kind of bit",
    "mill",
    BIT_KINDS.map((own) => [own]),
  );
  const size = lengthField("Diameter of the bit", "");
  const addOne = async () => {
    if (!(await settle(form))) return;
    const next = Math.max(0, ...[...all().keys()].map(Number)) + 1;
    const name = valueOf(number).replace(/^t?0*(?=\d)/i, "") || String(next);
    if (all().has(name))
      throw new Refusal({
        message: `the tool table has a T${name} already`,
        help: "change that one in its row, or give this one another number",
      });
    const values = { "": stored(valueOf(size)) };
    await add({ name, kind: valueOf(kind), values });
  };
  /** @type {HTMLElement} */
  const form = h(
    "div",
    { class: "row" },
    kind,
    size,
    number,
    action("Add the bit", addOne),
  );
  return h(
    "section",
    { class: "card wide", "aria-label": "Tool table", "data-setting": "tool" },
    h("h2", {}, "Tool table"),
    h(
      "small",
      {},
      "The mill T1 cuts the outlines. Round holes get the drill that fits them, and pockets the mills that suit them.",
    ),
    element,
    form,
  );
}

/** Those that suit the process, and any that has entries all the same. @param {Holder} holder */
export function operationCards(holder) {
  const { process = "" } = holder;
  const hasOperations = process !== "" && !isStraight(process);
  return [
    (process === "router" || holder.own("tool")) && toolsCard(holder),
    (hasOperations || holder.own("operation")) &&
      operationsCard(holder, process),
  ];
}
