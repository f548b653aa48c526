// The latest confirmations, each of which can be undone here, whatever has become of its job.
import { fill, h } from "../../../report/viewer/dom.js";
import { action } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { call } from "../server/api.js";

/** @typedef {{number: number, name: string, runs: {sheet: number, first: number, last: number} | null, at: string}} Confirmation */

/** @param {Confirmation} confirmation */
function title({ name, runs }) {
  if (!runs) return "A whole job";
  const { sheet, first, last } = runs;
  const which = first === last ? `, run ${last}` : `, runs ${first} to ${last}`;
  return `${name}, sheet ${sheet}${last > 1 ? which : ""}`;
}

/** @param {() => Promise<unknown>} onUndo */
export async function confirmationsCard(onUndo) {
  const card = h("section", { class: "card" });
  const said = h("div", { role: "status" });
  const undo = async (/** @type {number} */ number) => {
    const told = (/** @type {string[]} */ changes) =>
      notes(changes.map((message) => ({ message })));
    fill(
      said,
      await call("DELETE", "confirmations", { number }).then(told, trouble),
    );
    await Promise.all([draw(), onUndo()]);
  };
  const row = (/** @type {Confirmation} */ own) =>
    h(
      "tr",
      {},
      h("td", { class: "date" }, own.at.slice(0, -3)),
      h("td", {}, title(own)),
      h(
        "td",
        {},
        action("Undo", () => undo(own.number), {
          "aria-label": `Undo ${title(own)}`,
        }),
      ),
    );
  const draw = async () => {
    /** @type {Confirmation[]} */
    const made = await call("GET", "confirmations");
    fill(
      card,
      h("h2", {}, "Confirmed as cut"),
      said,
      made.length ? h("table", {}, made.map(row)) : h("p", {}, "Nothing yet."),
    );
  };
  await draw();
  return card;
}
