// The sheets that a job may use: sizes to buy, and the rack.
import { button, fill, h } from "../../report/viewer/dom.js";
import { units } from "../../report/viewer/units.js";
import { call } from "./api.js";
import { aroundChoice } from "./around.js";
import {
  field,
  isYes,
  lengthField,
  millimetres,
  storedSize,
  tick,
  valueOf,
} from "./forms.js";
import { rackTable } from "./rack.js";

const USUAL_SIZES = {
  mm: ["2000x1000", "2500x1250", "3000x1500"],
  in: ["96x48in", "120x60in"],
};

/** @param {import("./job.js").Job} job @param {import("./setup.js").Setter} set */
export async function stockCard(job, set) {
  const [rows, held] = [h("div", { class: "sheets" }), h("div")];
  /** @type {import("./rack.js").Entry[]} */
  const entries = await call("GET", "rack").catch(() => []);
  /** What each row says. @type {(() => string)[]} */
  let readers = [];
  const save = (sheets = readers.map((read) => read())) =>
    set("sheet")(sheets.filter(Boolean));
  const row = (/** @type {string} */ text, /** @type {number} */ index) => {
    const [, x, y, unit, count, price] =
      /^([^x×]*?)\s*[x×]\s*(.*?)([^\d.:@]*)(?::\s*(\d+|any)\s*)?(?:@(.*))?$/i.exec(
        text,
      ) ?? [];
    const isSize = x !== undefined && !/\.(dxf|svg|dwg|pdf|ai)/i.test(text);
    const fields = [
      lengthField("Length", /[\d.]$/.test(x) ? x + unit : x, () => save()),
      lengthField("Width", y && y + unit, () => save()),
      field("Count", count === "any" ? "" : count, () => save(), {
        placeholder: "any",
      }),
      field("Price", price, () => save(), { inputmode: "decimal" }),
    ];
    readers[index] = () => {
      const [along, across, held, cost] = fields.map(valueOf);
      return isSize
        ? along &&
            across &&
            `${storedSize(along, across)}${held && `:${held}`}${cost && `@${cost}`}`
        : text;
    };
    const remove = () =>
      save(readers.map((read) => read()).toSpliced(index, 1)).then(() =>
        draw(),
      );
    return h(
      "div",
      { class: "row" },
      isSize ? fields : h("p", { class: "own" }, text),
      button("✕", remove, { "aria-label": "Remove this size", class: "plain" }),
    );
  };
  const sheets = () => [job.setting("sheet") ?? []].flat().map(String);
  const draw = (/** @type {string[]} */ ...more) => {
    readers = [];
    fill(rows, [...sheets(), ...more].map(row));
  };
  const refresh = () => {
    const thickness = millimetres(job.setting("thickness"));
    if (Number.isNaN(thickness) || job.document.around) return void fill(held);
    const own = entries.filter(
      (entry) =>
        entry.material === job.setting("material") &&
        Math.abs(entry.thickness / thickness - 1) <= 0.015,
    );
    if (!own.length)
      fill(held, h("small", {}, "The rack has none of this material."));
    else if (isYes(job.setting("rack"))) fill(held, rackTable(own));
    else
      fill(
        held,
        h(
          "small",
          {},
          `The rack has ${own.map((entry) => entry.label).join(", ")} of this material.`,
        ),
      );
  };
  const usual = USUAL_SIZES[units.inches ? "in" : "mm"].map((size) =>
    button(`+ ${size.replace("in", "").replace("x", " × ")}`, () =>
      save([...sheets(), size]).then(() => draw()),
    ),
  );
  const adders = h(
    "div",
    { class: "row" },
    usual,
    button("+ Other size", () => draw("x")),
  );
  draw();
  return {
    refresh,
    element: h(
      "section",
      { class: "card" },
      h("h2", {}, "Stock"),
      !job.document.around && [rows, adders],
      aroundChoice(job),
      tick(
        "Draw on the rack, and keep the offcuts",
        job.setting("rack"),
        set("rack"),
      ),
      held,
    ),
  };
}
