// What a list adds, removes and changes, row by row.
import { h } from "../../../../report/viewer/dom.js";
import { unit } from "../../../../report/viewer/units.js";
import { shown } from "../../fields/sizes.js";
import { nameOf, quantityOf } from "../rows.js";
import { TURNINGS, turningOf } from "../table/columns.js";

/** @typedef {import("../../server/job.js").Table} Table */
/** @typedef {import("../rows.js").Changes} Changes */

/** Of each kind. The others are counted. */
const MOST_ROWS = 500;
/** These are told together with another key, or not at all. */
const UNTOLD = ["height", "grain", "from-list"];
/** @type {Record<string, string>} */
const TITLES = { width: "size", rotations: "turning" };

/** @param {Table} row @param {string} key */
function valueWords(row, key) {
  if (row[key] === undefined) return "none";
  if (key === "width") return `${shown(row.width)} × ${shown(row.height)}`;
  if (key === "thickness") return shown(row.thickness);
  if (key !== "rotations") return String(row[key]);
  const angles = turningOf(row);
  return TURNINGS.find(([value]) => value === angles)?.[1] ?? angles;
}

/** @param {Table} row */
function rowWords(row) {
  const keys = ["width", "material", "thickness", "order"].filter(
    (key) => row[key],
  );
  const values = keys.map((key) => `${titleOf(key)} ${valueWords(row, key)}`);
  return [`quantity ${quantityOf(row)}`, ...values].join(", ");
}

/** @param {string} key */
function titleOf(key) {
  return TITLES[key] ?? key.replaceAll("-", " ");
}

/** @param {{before: Table, after: Table}} change */
function changeWords({ before, after }) {
  const keys = Object.keys({ ...before, ...after }).filter(
    (key) => !UNTOLD.includes(key),
  );
  const told = keys.flatMap((key) => {
    const old = valueWords(before, key);
    const now = valueWords(after, key);
    return old === now ? [] : [`${titleOf(key)} ${old} → ${now}`];
  });
  return told.join(", ");
}

/** As in "2 added, 1 removed". @param {Changes} changes */
export function summaryOf(changes) {
  const kinds = /** @type {const} */ (["added", "removed", "changed"]);
  const some = kinds.filter((kind) => changes[kind].length > 0);
  return some.map((kind) => `${changes[kind].length} ${kind}`).join(", ");
}

/** @param {Changes} changes */
export function changesTable({ added, removed, changed }) {
  /**
   * @template T
   * @param {string} kind @param {T[]} items @param {(item: T) => string[]} cellsOf
   */
  const rowsOf = (kind, items, cellsOf) => {
    const lines = items.slice(0, MOST_ROWS).map(cellsOf);
    if (items.length > MOST_ROWS)
      lines.push([`and ${items.length - MOST_ROWS} more`, ""]);
    const row = (/** @type {string[]} */ cells) =>
      h(
        "tr",
        { class: kind.toLowerCase() },
        [kind, ...cells].map((cell) => h("td", {}, cell)),
      );
    return lines.map(row);
  };
  const titles = ["Row", "Part", `Sizes and values (${unit()})`];
  return h(
    "table",
    { class: "changes" },
    h(
      "tr",
      {},
      titles.map((title) => h("th", {}, title)),
    ),
    rowsOf("Removed", removed, (row) => [nameOf(row), rowWords(row)]),
    rowsOf("Changed", changed, (own) => [nameOf(own.after), changeWords(own)]),
    rowsOf("Added", added, (row) => [nameOf(row), rowWords(row)]),
  );
}
