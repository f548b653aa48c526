// Step 1: what is to be cut, and how many.
import { button, fill, h } from "../../report/viewer/dom.js";
import { count } from "../../report/viewer/units.js";
import { droppedCards, namePatternField } from "./dropped.js";
import { filePicker, footer } from "./forms.js";
import { orderCard, takesFromBook } from "./order_card.js";
import { partCard } from "./part_card.js";
import { askForShape } from "./shapes.js";

/** @param {HTMLElement} page @param {import("./job.js").Job} job */
export async function partsPage(page, job) {
  const [cards, total] = [
    h("div", { class: "cards" }),
    h("p", { class: "own", role: "status" }),
  ];
  /** For each item: the parts in one of it, or -1 if it is refused. @type {number[]} */
  let sizes = [];
  const sum = () => {
    const quantity = (/** @type {number} */ i) =>
      parseInt(job.parts[i]?.quantity ?? 1);
    const refused = sizes.filter(
      (size, i) => size < 0 && quantity(i) > 0,
    ).length;
    const parts = sizes.reduce(
      (all, size, i) => all + Math.max(0, size ?? 0) * quantity(i),
      0,
    );
    fill(
      total,
      h("strong", {}, count(parts, "part")),
      refused > 0 &&
        h(
          "span",
          { class: "bad" },
          `✕ ${count(refused, "file")} to mend or remove`,
        ),
    );
    next.disabled = parts === 0 && !takesFromBook(job.document);
  };
  const draw = () => {
    const own = (sizes = /** @type {number[]} */ ([]));
    const card = (/** @type {unknown} */ _, /** @type {number} */ i) => {
      const changed = (size = own[i]) => {
        own[i] = size;
        sum();
      };
      return partCard(job, i, changed, draw);
    };
    fill(
      cards,
      droppedCards(job, draw),
      job.parts.map(card),
      h(
        "section",
        { class: "drop" },
        h("h2", {}, "Drop drawings, a cut list or a ZIP here"),
        h(
          "div",
          { class: "row" },
          picker,
          button("Add a rectangle", addRectangle),
          button("Add a shape", addShape),
        ),
        namePatternField(job, draw),
      ),
      orderCard(job),
    );
    job.dropped = [];
    sum();
  };
  const picker = filePicker(
    "Choose files",
    (files) => job.add(files).then(draw),
    { "data-key": "o" },
  );
  const addRectangle = () =>
    job
      .change(
        (own) =>
          (own.part = [...job.parts, { width: 200, height: 100, quantity: 1 }]),
      )
      .then(draw);
  const addShape = () =>
    askForShape(job, undefined, (shape) =>
      job
        .change((own) => (own.part = [...job.parts, { shape, quantity: 1 }]))
        .then(draw),
    );
  const next = button("Next: machine and stock", () => job.go("setup"), {
    class: "primary",
    "data-key": "n",
  });
  fill(page, h("div", { class: "page" }, cards), footer(total, next));
  draw();
}
