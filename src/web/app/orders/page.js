// The order book: what each order has planned, cut and still owed, and a nest of several.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { action, field, tick, valueOf } from "../fields/forms.js";
import { footer } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { Job, put } from "../server/job.js";

/** @typedef {{ordered: number, cut: number, scrapped: number, planned: number, waiting: number, owed: number}} Counts */
/** @typedef {Counts & {id: number, name: string, material: string, thickness: number, due: string | null, is_cancelled: boolean}} Line */
/** @typedef {Counts & {id: number, customer: string, number: string, due: string | null, lines: Line[]}} Order */
/** @typedef {{number: number, name: string, is_released: boolean, pieces: number}} Plan */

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

/** @param {HTMLElement} page @param {import("../server/shop.js").Shop} shop */
export async function ordersPage(page, shop) {
  const list = h("section", { class: "card" });
  const said = h("div", { role: "status" });
  /** The ticked ones, which stay so through a search. @type {Map<number, Order>} */
  const chosen = new Map();
  /** The ids of those whose parts show. @type {Set<number>} */
  const opened = new Set();
  let searches = 0;
  /** @param {string} path @param {object} body */
  const change = async (path, body) => {
    fill(said, await call("POST", path, body).then(() => false, trouble));
    await draw();
  };
  const lineRow = (/** @type {Line} */ line) =>
    h(
      "tr",
      { class: "inner" },
      h("td"),
      h("td", {}, line.name),
      h("td", {}, `${line.material} ${length(line.thickness)}`),
      dueCell(line),
      countCells(line),
      h(
        "td",
        {},
        line.cut > 0 &&
          action("Scrap one", () => change("scrap", { number: line.id })),
        line.scrapped > 0 &&
          line.waiting > 0 &&
          action("Unscrap", () =>
            change("scrap", { number: line.id, undo: true }),
          ),
        (line.waiting > 0 || line.is_cancelled) &&
          action(line.is_cancelled ? "Uncancel" : "Cancel", () =>
            change("cancel", { lines: [line.id], undo: line.is_cancelled }),
          ),
      ),
    );
  const planRow = (/** @type {Plan} */ { number, name, is_released, pieces }) =>
    h(
      "tr",
      { class: "inner" },
      h("td"),
      h(
        "td",
        { colspan: 3 + COUNTS.length },
        `${count(pieces, "piece")} in the job ${name}`,
        is_released && ", which is given up",
      ),
      h(
        "td",
        {},
        action(is_released ? "Plan again" : "Give up", () =>
          change("release", { number, undo: is_released }),
        ),
      ),
    );
  const rows = async (/** @type {Order} */ order) => {
    const isOpen = opened.has(order.id);
    /** @type {Plan[]} */
    const plans = isOpen ? await call("GET", `orders/${order.id}/plans`) : [];
    const choose = () => {
      if (!chosen.delete(order.id)) chosen.set(order.id, order);
      sum();
    };
    const fold = () => {
      if (!opened.delete(order.id)) opened.add(order.id);
      draw();
    };
    const box = h("input", {
      type: "checkbox",
      "aria-label": `Nest ${orderTitle(order)}`,
      checked: chosen.has(order.id),
      change: choose,
    });
    const own = h(
      "tr",
      {},
      h("td", { class: "box" }, order.waiting > 0 && box),
      h("td", {}, h("strong", {}, order.customer)),
      h("td", {}, order.number),
      dueCell(order),
      countCells(order),
      h("td", {}, button("Parts", fold, { "aria-expanded": String(isOpen) })),
    );
    return [
      own,
      ...(isOpen ? order.lines.map(lineRow) : []),
      ...plans.map(planRow),
    ];
  };
  const draw = async () => {
    const own = ++searches;
    const asked = new URLSearchParams({
      words: valueOf(search),
      with_finished: valueOf(finished),
    });
    /** @type {{orders: Order[], count: number}} */
    const found = await call("GET", `orders?${asked}`);
    const all = await Promise.all(found.orders.map(rows));
    if (own !== searches) return;
    for (const order of found.orders) {
      if (!order.waiting) chosen.delete(order.id);
      else if (chosen.has(order.id)) chosen.set(order.id, order);
    }
    const titles = ["", "Customer", "Order", "Due"].map((title) =>
      h("th", {}, title),
    );
    const counts = COUNTS.map(([, title]) =>
      h("th", { class: "count" }, title),
    );
    const none =
      "No such order is open. Orders come here from a job's step Parts, and when a job on the rack gets its programs.";
    fill(
      list,
      all.length
        ? h(
            "table",
            { class: "book" },
            h("tr", {}, titles, counts, h("th")),
            all.flat(),
          )
        : h("p", {}, none),
      found.count > all.length &&
        h(
          "small",
          {},
          `And ${found.count - all.length} more: search for them.`,
        ),
    );
    sum();
  };
  const total = h("p", { class: "own", role: "status" });
  const next = action(
    "Nest together",
    () => nestTogether([...chosen.values()], shop),
    { class: "primary" },
  );
  const sum = () => {
    const pieces = [...chosen.values()].reduce(
      (all, own) => all + own.waiting,
      0,
    );
    fill(
      total,
      chosen.size
        ? `${count(pieces, "piece")} of ${count(chosen.size, "order")}`
        : "Tick the orders whose waiting pieces are to be nested.",
    );
    next.disabled = !chosen.size;
  };
  const search = field("Search", "", draw, {
    isLive: true,
    type: "search",
    placeholder: "customer, order or part",
  });
  const finished = tick("Finished ones too", false, draw);
  await draw();
  const top = h(
    "div",
    { class: "row" },
    button("‹ Back", () => history.back()),
    h("h2", { class: "own" }, "Orders"),
    search,
    finished,
  );
  fill(
    page,
    h(
      "div",
      { class: "page" },
      h("div", { class: "narrow broad" }, top, said, list),
    ),
    footer(total, next),
  );
}
