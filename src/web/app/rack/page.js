// The rack: what is on it, and sheets in and out.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { action } from "../fields/forms.js";
import { scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { confirmationsCard } from "./confirmations.js";
import { rackForm } from "./form.js";
import { rackTable } from "./table.js";

/** @typedef {import("./table.js").Entry} Entry */

/** @param {HTMLElement} page @param {import("../server/shop.js").Shop} shop */
export async function rackPage(page, shop) {
  const list = h("section", { class: "card" });
  const said = h("div", { class: "wide" });
  /** @param {{label: string, count: number | null}} taken With no count, it is all. */
  const takeOff = async (taken) => {
    fill(said, await call("DELETE", "rack", taken).then(() => false, trouble));
    await draw();
  };
  const remove = (/** @type {Entry} */ { label, count }) => {
    const isLast = (count ?? 1) === 1;
    // The last is taken as one too, since more may have come in since the page was drawn.
    const take = () =>
      (!isLast || confirm(`Take ${label} off the rack?`)) &&
      takeOff({ label, count: count === null ? null : 1 });
    return action(isLast ? "Remove" : "Take one", take);
  };
  const draw = async () => {
    const entries = await call("GET", "rack");
    fill(
      list,
      h("h2", {}, "On the rack"),
      entries.length
        ? rackTable(entries, remove)
        : h(
            "p",
            {},
            "Nothing yet. Offcuts come here when a job is confirmed as cut.",
          ),
    );
  };
  await draw();
  const form = rackForm(shop, draw);
  const back = h(
    "div",
    {},
    button("‹ Back", () => history.back()),
  );
  const confirmed = await confirmationsCard(draw);
  fill(page, scrolling("narrow", back, list, said, form, confirmed));
}
