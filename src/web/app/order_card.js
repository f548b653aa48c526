// Whose parts a job's are, and the way into the order book.
import { fill, h } from "../../report/viewer/dom.js";
import { count } from "../../report/viewer/units.js";
import { action, field } from "./forms.js";
import { listed, put } from "./job.js";
import { notes, trouble } from "./messages.js";
import { orderTitle } from "./orders.js";

/** @typedef {import("./job.js").Table} Table */
/** @typedef {(key: string) => import("./forms.js").Save} Setter */

/** A job file may hold a date as text, or as TOML's own kind of value. @param {unknown} stored */
function dateOf(stored) {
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

/** @param {import("./job.js").Job} job */
export function orderCard(job) {
  const said = h("div", { role: "status" });
  const own = job.document;
  /** @type {Setter} */
  const set = (key) => (value) =>
    job.change((document) => put(document, key, value));
  const told = (
    /** @type {{orders: import("./orders.js").Order[], warnings: []}} */ {
      orders,
      warnings,
    },
  ) => [
    ...orders.map((order) =>
      h(
        "p",
        {},
        `✓ ${orderTitle(order)}: ${count(order.waiting, "piece")} waiting`,
      ),
    ),
    notes(warnings),
    h("a", { class: "button", href: "#/orders" }, "See the orders"),
  ];
  const enter = async () => {
    await job.saved;
    fill(said, await job.call("POST", "orders").then(told, trouble));
  };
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
    h(
      "small",
      {},
      "They hold for each part that has none of its own. To nest it later with other orders, choose its material in step 2, and put it in the book.",
    ),
    h("div", {}, action("Put in the order book", enter)),
    said,
  );
}
