// The order book: what each order has planned, cut and still owed, and a nest of several.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { action, field, tick, valueOf } from "../fields/forms.js";
import { footer, scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { Job, put } from "../server/job.js";
import { bookTable, lineRow, orderRow, orderTitle, planRow } from "./table.js";

/** @typedef {import("./table.js").Order} Order */

const NONE_OPEN =
  "No such order is open. Orders come here from a job's step Parts, and when a job on the rack gets its programs.";

/** Starts a job of all that these orders have waiting. @param {Order[]} orders @param {import("../server/shop.js").Shop} shop */
async function nestTogether(orders, shop) {
  const name = orders.map((own) => own.number || own.customer).join(", ");
  const job = new Job(
    await call("POST", "jobs", { name: name.slice(0, 40) }),
    shop,
  );
  const lines = orders.flatMap((own) => own.lines).filter((own) => own.waiting);
  const only = (/** @type {"material" | "thickness"} */ key) =>
    lines.every((own) => own[key] === lines[0][key])
      ? lines[0][key]
      : undefined;
  await job.load();
  await job.change((document) => {
    document.rack = true;
    document.owed = orders.map((own) => `#${own.id}`);
    put(document, "material", only("material"));
    put(document, "thickness", only("thickness"));
  });
  job.go("setup");
}

class OrdersPage {
  /** The ticked ones, which stay so through a search. @type {Map<number, Order>} */
  #chosen = new Map();
  /** The ids of those whose parts show. @type {Set<number>} */
  #opened = new Set();
  /** Counts them, so that a late answer to an earlier one is not shown. */
  #searches = 0;
  #list = h("section", { class: "card" });
  #said = h("div", { role: "status" });
  #total = h("p", { class: "own", role: "status" });
  #search = field("Search", "", () => this.draw(), {
    isLive: true,
    type: "search",
    placeholder: "customer, order or part",
  });
  #finished = tick("Finished ones too", false, () => this.draw());

  /** @param {import("../server/shop.js").Shop} shop */
  constructor(shop) {
    const nest = () => nestTogether([...this.#chosen.values()], shop);
    this.next = action("Nest together", nest, { class: "primary" });
    const top = h(
      "div",
      { class: "row" },
      button("‹ Back", () => history.back()),
      h("h2", { class: "own" }, "Orders"),
      this.#search,
      this.#finished,
    );
    this.elements = [
      scrolling("narrow broad", top, this.#said, this.#list),
      footer(this.#total, this.next),
    ];
  }

  async draw() {
    const own = ++this.#searches;
    const asked = new URLSearchParams({
      words: valueOf(this.#search),
      with_finished: valueOf(this.#finished),
    });
    /** @type {{orders: Order[], count: number}} */
    const found = await call("GET", `orders?${asked}`);
    const rows = await Promise.all(
      found.orders.map((order) => this.#rowsOf(order)),
    );
    if (own !== this.#searches) return;
    for (const order of found.orders) {
      if (!order.waiting) this.#chosen.delete(order.id);
      else if (this.#chosen.has(order.id)) this.#chosen.set(order.id, order);
    }
    const more = found.count - found.orders.length;
    fill(
      this.#list,
      rows.length ? bookTable(rows.flat()) : h("p", {}, NONE_OPEN),
      more > 0 && h("small", {}, `And ${more} more: search for them.`),
    );
    this.#drawTotal();
  }

  /** @type {import("./table.js").Change} */
  #change = async (route, body) => {
    fill(
      this.#said,
      await call("POST", route, body).then(() => false, trouble),
    );
    await this.draw();
  };

  /** @param {Order} order */
  async #rowsOf(order) {
    const isOpen = this.#opened.has(order.id);
    const choose = () => {
      if (!this.#chosen.delete(order.id)) this.#chosen.set(order.id, order);
      this.#drawTotal();
    };
    const fold = () => {
      if (!this.#opened.delete(order.id)) this.#opened.add(order.id);
      return this.draw();
    };
    /** @type {import("./table.js").Plan[]} */
    const plans = isOpen ? await call("GET", `orders/${order.id}/plans`) : [];
    const box = h("input", {
      type: "checkbox",
      "aria-label": `Nest ${orderTitle(order)}`,
      checked: this.#chosen.has(order.id),
      change: choose,
    });
    const folder = button("Parts", fold, { "aria-expanded": String(isOpen) });
    const lines = isOpen ? order.lines : [];
    return [
      orderRow(order, box, folder),
      ...lines.map((line) => lineRow(line, this.#change)),
      ...plans.map((plan) => planRow(plan, this.#change)),
    ];
  }

  #drawTotal() {
    const orders = [...this.#chosen.values()];
    const pieces = orders.reduce((all, own) => all + own.waiting, 0);
    this.#total.textContent = orders.length
      ? `${count(pieces, "piece")} of ${count(orders.length, "order")}`
      : "Tick the orders whose waiting pieces are to be nested.";
    this.next.disabled = !orders.length;
  }
}

/** @param {HTMLElement} page @param {import("../server/shop.js").Shop} shop */
export async function ordersPage(page, shop) {
  const own = new OrdersPage(shop);
  await own.draw();
  fill(page, own.elements);
}
