// The columns of the table of parts: what each shows of a row, and how it sorts.
import { bare, count, unit, units } from "../../../../report/viewer/units.js";
import { isYes } from "../../fields/forms.js";
import { lengthOf, shown } from "../../fields/sizes.js";
import { dateOf } from "../../orders/card.js";
import { nameOf, quantityOf } from "../rows.js";
import { areaOfBox, largestPart, sizeOf } from "../../pictures/part_picture.js";

/** @typedef {import("../../server/job.js").Table} Table */
/** @typedef {import("../../server/job.js").Job} Job */
/** @typedef {import("../../pictures/part_picture.js").Look} Look */
/** @typedef {{kind: "fault" | "question" | "news" | "note" | "off" | "reading" | "ready", words: string}} State */
/** @typedef {{index: number, row: Table, look: Look | undefined, state: State}} Entry One row, with all that is known of it. */
/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} title
 * @property {boolean} [isLength]
 * @property {(entry: Entry) => string} text
 * @property {(entry: Entry, job: Job) => string} [usual] What holds while its cell is empty.
 * @property {(entry: Entry, job: Job) => number} [rank] Without one, it sorts by its words.
 * @property {(row: Table) => boolean} [isFixed] Whether its cell takes no typing.
 * @property {string[][]} [choices]
 */

/** In place of a kind of note, it stands for all the rows that cannot be cut. */
export const TROUBLE = "trouble";
export const TURNINGS = [
  ["", "as the job"],
  ["0,90,180,270", "quarter turns"],
  ["0,180", "along grain"],
  ["90,270", "across grain"],
  ["0", "never"],
  ["free", "any angle"],
];
/** The worst first. */
const KINDS = ["fault", "question", "news", "note", "off", "reading", "ready"];

const collator = new Intl.Collator(undefined, { numeric: true });

/** As one of `TURNINGS` has it, or else its angles. @param {Table} row */
export function turningOf({ rotations, grain }) {
  if (rotations !== undefined) return String(rotations).replace(/[, ]+/g, ",");
  if (/^(across|width|w|vertical)$/i.test(grain)) return "90,270";
  const isAlong = isYes(grain) || /^(along|length|l|horizontal)$/i.test(grain);
  return isAlong ? "0,180" : "";
}

/** A rectangle's is as it was ordered. A drawing's is that of its largest part. @param {Entry} entry */
function sizeText({ row, look }) {
  if (row.width && (row.units ?? "mm") === "mm")
    return `${shown(row.width)} × ${shown(row.height)}`;
  const part = look && largestPart(look);
  if (!part) return "";
  const others = look.parts.filter((own) => own.quantity > 0).length - 1;
  const rounded = (/** @type {number} */ side) =>
    Number(Number(bare(side)).toFixed(units.inches ? 3 : 1));
  return sizeOf(part).map(rounded).join(" × ") + (others ? ` +${others}` : "");
}

/** @type {Column[]} */
export const COLUMNS = [
  {
    key: "name",
    title: "Name",
    text: ({ row }) => row.name ?? row.file ?? "",
    usual: ({ row }) => nameOf(row),
  },
  {
    key: "size",
    title: "Size",
    isLength: true,
    text: sizeText,
    rank: ({ look }) => {
      const part = look && largestPart(look);
      return part ? areaOfBox(part) : 0;
    },
    isFixed: (row) => !row.width,
  },
  {
    key: "quantity",
    title: "Quantity",
    text: ({ row }) => String(row.quantity ?? 1),
    rank: ({ row }) => quantityOf(row),
  },
  {
    key: "material",
    title: "Material",
    text: ({ row }) => row.material ?? "",
    usual: (_, job) => job.setting("material") ?? "",
  },
  {
    key: "thickness",
    title: "Thickness",
    isLength: true,
    text: ({ row }) => shown(row.thickness),
    usual: (_, job) => shown(job.setting("thickness")),
    rank: ({ row }, job) =>
      lengthOf(row.thickness ?? job.setting("thickness")) || 0,
  },
  {
    key: "rotations",
    title: "Turning",
    text: ({ row }) => turningOf(row),
    choices: TURNINGS,
  },
  {
    key: "order",
    title: "Order",
    text: ({ row }) => String(row.order ?? ""),
    usual: ({ row }, { document }) =>
      document["order-number"] ?? row.customer ?? document.customer ?? "",
  },
  {
    key: "due",
    title: "Due",
    text: ({ row }) => String(dateOf(row.due) ?? ""),
    usual: (_, { document }) => String(dateOf(document.due) ?? ""),
    rank: ({ row }, { document }) => Number(!(row.due ?? document.due)),
  },
  {
    key: "state",
    title: "State",
    text: ({ state }) => state.words,
    rank: ({ state }) => KINDS.indexOf(state.kind),
    isFixed: () => true,
  },
];

/** @param {Column} column */
export function headingOf({ title, isLength }) {
  return isLength ? `${title} (${unit()})` : title;
}

/** What a cell means, in words. @param {Column} column @param {Entry} entry @param {Job} job */
function wordsOf(column, entry, job) {
  const text = column.text(entry);
  const chosen = column.choices?.find(([value]) => value === text);
  return chosen?.[1] ?? String(text || (column.usual?.(entry, job) ?? ""));
}

/** Tells a row that the last drop has changed, for as long as it stays so. @param {Table} row */
function markOf(row) {
  return JSON.stringify(Object.entries(row).sort());
}

/** @param {import("../rows.js").PartRows} rows @returns {(row: Table) => State | undefined} */
function newsOf({ ledger, view }) {
  /** @type {Map<string, State>} */
  const news = new Map();
  for (const { name, doubted } of ledger.revisions) {
    const stem = name.replace(/\.[^.]*$/, "");
    /** @type {State} */
    const state = doubted.length
      ? { kind: "question", words: "? To answer" }
      : { kind: "news", words: "Revised" };
    if (doubted.length || !view.isNewsClosed)
      news.set(name.toLowerCase(), state).set(stem.toLowerCase(), state);
  }
  const taken = ledger.lists.filter((list) => list.standing.is === "taken");
  for (const { changes, revises } of view.isNewsClosed ? [] : taken) {
    for (const row of revises ? changes.added : [])
      news.set(markOf(row), { kind: "news", words: "New" });
    for (const { after } of changes.changed)
      news.set(markOf(after), { kind: "news", words: "Changed" });
  }
  return (row) =>
    news.size
      ? (news.get(row.file?.toLowerCase()) ?? news.get(markOf(row)))
      : undefined;
}

/** @param {Table} row @param {Look | undefined} look @param {State | undefined} news @returns {State} */
function stateOf(row, look, news) {
  if (quantityOf(row) === 0) return { kind: "off", words: "Left out" };
  if (look?.refusal) return { kind: "fault", words: "✕ To mend" };
  if (news) return news;
  if (!look) return { kind: "reading", words: "…" };
  if (look.notes.length > 0)
    return { kind: "note", words: `▲ ${count(look.notes.length, "note")}` };
  return { kind: "ready", words: "✓ Ready" };
}

/** @param {import("../rows.js").PartRows} rows @returns {Entry[]} */
export function entriesOf(rows) {
  const news = newsOf(rows);
  return rows.all.map((row, index) => {
    const look = rows.glances.of(row);
    return { index, row, look, state: stateOf(row, look, news(row)) };
  });
}

/** @param {Entry} entry @param {string} group */
function isOfGroup({ look, state }, group) {
  if (group === TROUBLE) return state.kind === "fault";
  const said = [...(look?.notes ?? []), look?.refusal];
  return said.some((own) => own && (own.group || own.message) === group);
}

/** The indices of the rows that the view shows, in its order. @param {Entry[]} entries @param {import("../rows.js").PartRows} rows */
export function shownOrder(entries, { view, job }) {
  const wanted = (view.filter ?? "").toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (/** @type {Entry} */ entry) => {
    const { file, customer, "from-list": list } = entry.row;
    const cells = COLUMNS.map((column) => wordsOf(column, entry, job));
    const all = [...cells, file, customer, list].join("\n").toLowerCase();
    return wanted.every((word) => all.includes(word));
  };
  const kept = entries
    .filter((entry) => !view.only || isOfGroup(entry, view.only.group))
    .filter((entry) => wanted.length === 0 || hasWords(entry));
  const column = COLUMNS.find(({ key }) => key === view.sort);
  if (!column) return kept.map(({ index }) => index);
  const keyed = kept.map((entry) => ({
    index: entry.index,
    rank: column.rank?.(entry, job) ?? 0,
    words: wordsOf(column, entry, job),
  }));
  const way = view.isDescending ? -1 : 1;
  keyed.sort(
    (a, b) => way * (a.rank - b.rank || collator.compare(a.words, b.words)),
  );
  return keyed.map(({ index }) => index);
}
