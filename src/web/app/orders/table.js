// The rows of the order book: each order, and under one that is opened its lines and the jobs that plan them.
import { h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";

/** @typedef {{ordered: number, cut: number, scrapped: number, planned: number, waiting: number, owed: number}} Counts */
/** @typedef {Counts & {id: number, name: string, material: string, thickness: number, due: string | null, is_cancelled: boolean}} Line */
/** @typedef {Counts & {id: number, customer: string, number: string, due: string | null, lines: Line[]}} Order */
/** @typedef {{number: number, name: string, is_released: boolean, pieces: number}} Plan */

/** @typedef {(route: string, body: object) => Promise<void>} Change */

/** @type {[keyof Counts, string][]} */
const COUNTS = [
  ["ordered", "Ordered"],
  ["cut", "Cut"],
  ["scrapped", "Scrapped"],
  ["planned", "Planned"],
  ["waiting", "Waiting"],
  ["owed", "Still owed"],
];

/** @param {Order} order */
export function orderTitle({ customer, number }) {
  return [number, customer].filter(Boolean).join(" of ");
}

/** @param {Counts} counts */
function countCells(counts) {
  return COUNTS.map(([key]) => h("td", { class: "count" }, counts[key]));
}

/** @param {Counts & {due: string | null}} own */
function dueCell({ due, owed }) {
  // Sweden writes dates as they are stored.
  const isLate = due && owed > 0 && due < new Date().toLocaleDateString("sv");
  return h(
    "td",
    { class: isLate ? "date bad" : "date" },
    due,
    isLate && " late",
  );
}

/** @param {Line} line @param {Change} change */
export function lineRow(line, change) {
  const scrap = () => change("scrap", { number: line.id });
  const unscrap = () => change("scrap", { number: line.id, undo: true });
  const cancel = () =>
    change("cancel", { lines: [line.id], undo: line.is_cancelled });
  const mayCancel = line.waiting > 0 || line.is_cancelled;
  const tools = [
    line.cut > 0 && action("Scrap one", scrap),
    line.scrapped > 0 && line.waiting > 0 && action("Unscrap", unscrap),
    mayCancel && action(line.is_cancelled ? "Uncancel" : "Cancel", cancel),
  ];
  return h(
    "tr",
    { class: "inner" },
    h("td"),
    h("td", {}, line.name),
    h("td", {}, `${line.material} ${length(line.thickness)}`),
    dueCell(line),
    countCells(line),
    h("td", {}, tools),
  );
}

/** @param {Plan} plan @param {Change} change */
export function planRow({ number, name, is_released, pieces }, change) {
  const words = `${count(pieces, "piece")} in the job ${name}`;
  const release = () => change("release", { number, undo: is_released });
  return h(
    "tr",
    { class: "inner" },
    h("td"),
    h(
      "td",
      { colspan: 3 + COUNTS.length },
      words,
      is_released && ", which is given up",
    ),
    h("td", {}, action(is_released ? "Plan again" : "Give up", release)),
  );
}

/** @param {Order} order @param {HTMLElement} box Ticks it. @param {HTMLElement} fold Opens it. */
export function orderRow(order, box, fold) {
  return h(
    "tr",
    {},
    h("td", { class: "box" }, order.waiting > 0 && box),
    h("td", {}, h("strong", {}, order.customer)),
    h("td", {}, order.number),
    dueCell(order),
    countCells(order),
    h("td", {}, fold),
  );
}

/** @param {HTMLElement[]} rows */
export function bookTable(rows) {
  const titles = ["", "Customer", "Order", "Due"].map((title) =>
    h("th", {}, title),
  );
  const counts = COUNTS.map(([, title]) => h("th", { class: "count" }, title));
  const head = h("tr", {}, titles, counts, h("th"));
  return h("table", { class: "book" }, head, rows);
}
