// Whose parts a job's are, and the way into the order book.
import { fill, h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { action, field } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { listed, put } from "../server/job.js";
import { orderTitle } from "./table.js";

/** @typedef {import("../server/job.js").Table} Table */
/** @typedef {import("./table.js").Order} Order */
/** @typedef {(key: string) => import("../fields/forms.js").Save} Setter */

/** A job file may hold a date as text, or as TOML's own kind of value. @param {unknown} stored */
export function dateOf(stored) {
  return stored instanceof Object ? Object.values(stored)[0] : stored;
}

/** Whether a job takes pieces from the book, and so needs no parts of its own. @param {Table} document */
export function takesFromBook(document) {
  return listed(document.owed).some((own) => !["none", "no"].includes(own));
}

/** As in "Acme, PO-17, due 2027-03-31". @param {Table} part */
export function whose({ customer, order, due }) {
  return [customer, order, due && `due ${dateOf(due)}`]
    .filter(Boolean)
    .join(", ");
}

/** For one part. @param {Table} part @param {Setter} set */
export function ownOrderFields(part, set) {
  const asJob = { placeholder: "as the job" };
  return [
    field("Own customer", part.customer, set("customer"), asJob),
    field("Own order", part.order, set("order"), asJob),
    field("Own due date", dateOf(part.due), set("due"), { type: "date" }),
  ];
}

/** @param {Order} order One that has only the lines which were cancelled. */
function withdrawal(order) {
  const waiting = order.lines.reduce((all, line) => all + line.waiting, 0);
  const isBegun = order.lines.some((line) => line.cut + line.planned > 0);
  const lines = order.lines.map(({ id }) => id);
  const keep = async () => {
    await call("POST", "cancel", { lines, undo: true });
    fill(told, `${orderTitle(order)} stays in the book too.`);
  };
  /** @type {HTMLElement} */
  const told = h(
    "div",
    { class: "notes" },
    `This job had entered ${count(waiting, "more piece")} for ${orderTitle(order)}. They are taken out of the book. `,
    isBegun && "Those that are planned or cut stay with that order. ",
    action("Keep them too", keep, { class: "remedy" }),
  );
  return told;
}

/** The orders that the book has of this job, and the job has no longer. @param {import("../parts/rows.js").PartRows} rows */
function outdated({ job, all, booked }) {
  const { customer, "order-number": number } = job.document;
  const keyOf = (/** @type {unknown[]} */ names) =>
    names
      .map((name) =>
        String(name ?? "")
          .replace(/\s+/g, " ")
          .toLowerCase(),
      )
      .join("\n");
  const now = new Set(
    all.map((row) => keyOf([row.customer ?? customer, row.order ?? number])),
  );
  const gone = booked.filter((names) => !now.has(keyOf(names)));
  return [...new Set(gone.map((names) => names.filter(Boolean).join(", ")))];
}

/** @param {import("../parts/rows.js").PartRows} rows */
export function orderCard(rows) {
  const { job } = rows;
  const said = h("div", { role: "status" });
  const ofNest = h("div", { role: "status" });
  const own = job.document;
  /** @type {Setter} */
  const set = (key) => async (value) => {
    const warnings = await job.change(
      (document) => put(document, key, value),
      "Change the order",
    );
    fill(ofNest, notes(warnings));
    rows.tell("values");
  };
  const remind = () => {
    const gone = outdated(rows);
    const words = `The book still has this job for ${gone.join("; ")}. Put it in again to correct that.`;
    if (gone.length > 0) fill(said, h("p", { class: "notes" }, words));
    else if (said.querySelector("p.notes")) fill(said);
  };
  /** @param {{orders: Order[], withdrawn: Order[], warnings: []}} entry */
  const told = ({ orders, withdrawn, warnings }) => [
    ...orders.map((order) =>
      h(
        "p",
        {},
        `✓ ${orderTitle(order)}: ${count(order.waiting, "piece")} waiting`,
      ),
    ),
    ...withdrawn.map(withdrawal),
    notes(warnings),
    h("a", { class: "button", href: "#/orders" }, "See the orders"),
  ];
  const enter = async () => {
    if (!(await settle(said.closest("main") ?? said))) return;
    const outcome = await job.write("POST", "orders").then(told, trouble);
    await rows.load();
    fill(said, outcome);
  };
  rows.addEventListener("values", remind);
  rows.addEventListener("rows", remind);
  return h(
    "section",
    { class: "card", "aria-label": "Order" },
    h("h2", {}, "Order"),
    takesFromBook(own) &&
      h(
        "p",
        {},
        "This job cuts pieces that wait in the order book. Parts that you add here go with them.",
      ),
    h(
      "div",
      { class: "fields" },
      field("Customer", own.customer, set("customer")),
      field("Order number", own["order-number"], set("order-number")),
      field("Due", dateOf(own.due), set("due"), { type: "date" }),
    ),
    ofNest,
    h(
      "small",
      {},
      "They hold for each part that has none of its own. To nest it later with other orders, choose its material in step 2, and put it in the book.",
    ),
    h("div", {}, action("Put in the order book", enter)),
    said,
  );
}
