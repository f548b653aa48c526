// The prices of a job's orders, from a nest of their own, with the shop's rates.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { action } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { reload, settingsOf } from "../server/shop.js";
import { isWanted } from "../settings/card.js";
import { settingField } from "../settings/fields.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {{part: string, quantity: number, each: string, total: string}} Line */
/** @typedef {{customer: string, order: string, lines: Line[], charges: {name: string, amount: string}[], total: string}} Quote */

/** @param {Job} job @param {string} name */
function address(job, name) {
  return `/app/${job.path}/quote?${new URLSearchParams({ name })}`;
}

/** @param {Quote} quote @param {string} page Its address. */
function quoteCard({ customer, order, lines, charges, total }, page) {
  const row = (
    /** @type {import("../../../report/viewer/dom.js").Child[]} */ [
      name,
      ...figures
    ],
  ) =>
    h(
      "tr",
      {},
      h("td", {}, name),
      figures.map((own) => h("td", { class: "count" }, own)),
    );
  const titles = ["Quantity", "Each", "Amount"].map((title) =>
    h("th", { class: "count" }, title),
  );
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h(
        "h2",
        { class: "own" },
        [customer, order].filter(Boolean).join(", ") || "This job",
      ),
      h(
        "a",
        { class: "button", href: page, target: "_blank" },
        "Page for the customer",
      ),
    ),
    h(
      "table",
      {},
      h("tr", {}, h("th", {}, "Part"), titles),
      lines.map((own) => row([own.part, own.quantity, own.each, own.total])),
      charges.map((own) => row([own.name, "", "", own.amount])),
      row([h("strong", {}, "Total"), "", "", h("strong", {}, total)]),
    ),
  );
}

/** @param {import("../settings/holders.js").JobSettings} holder */
export function askForQuote(holder) {
  const { job } = holder;
  const before = job.document;
  const result = h("div", { class: "list", role: "status" });
  holder.afterChange.push(() => fill(result));
  const fields = settingsOf(job.shop)
    .filter((own) => own.task === "prices" && isWanted(holder, own))
    .map((own) => settingField(holder, own));
  const rates = h(
    "details",
    { open: job.setting("hourly-rate") === undefined },
    h("summary", {}, "Rates, which the next job starts with"),
    h("div", { class: "setting-grid" }, fields),
  );
  /** @param {{quotes: Quote[], pages: string[], diagnostics: import("../messages/messages.js").Diagnostic[]}} made */
  const shown = ({ quotes, pages, diagnostics }) => {
    rates.open = false;
    return [
      ...quotes.map((quote, i) => quoteCard(quote, address(job, pages[i]))),
      notes(diagnostics),
      h(
        "div",
        {},
        h(
          "a",
          {
            class: "button",
            href: address(job, "quote.csv"),
            download: `${job.name}-quote.csv`,
          },
          "Save as CSV, with the costs",
        ),
      ),
    ];
  };
  const work = async () => {
    await job.saved;
    rates.open ||= Boolean(rates.querySelector(".trouble"));
    if (rates.querySelector(".trouble")) return;
    fill(result, h("p", {}, "Nesting, to see what it takes…"), h("progress"));
    fill(result, await job.call("POST", "quote").then(shown, trouble));
  };
  // The page behind has fields for the same rates.
  const close = () => job.document !== before && reload();
  const dialog = showDialog(
    { class: "form", close },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Quote"),
      button("Close", () => dialog.close()),
      action("Work out the prices", work, { class: "primary" }),
    ),
    result,
    rates,
  );
}
