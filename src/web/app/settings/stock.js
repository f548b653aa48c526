// The sheets that a job may use: sizes to buy, and the rack. A machine's usual sheets have the same rows.
import { fill, h } from "../../../report/viewer/dom.js";
import { length, units } from "../../../report/viewer/units.js";
import { action, isYes, tick } from "../fields/forms.js";
import {
  fileName,
  namesDrawing,
  sidesOf,
  sizeText,
  withUnits,
} from "../fields/sizes.js";
import { fieldButton } from "../messages/remedies.js";
import { rackTable } from "../rack/table.js";
import { call } from "../server/api.js";
import { listed } from "../server/job.js";
import { aroundChoice } from "./around.js";
import { given } from "./holders.js";
import { ValueRows, inOneWay } from "./value_rows.js";
import { sourceLine } from "./value_source.js";
import { isOff, settingsByName } from "./words.js";

/** @typedef {import("./holders.js").Holder} Holder */
/** @typedef {import("../rack/table.js").Entry} Entry */

const USUAL_SIZES = {
  mm: ["2000x1000", "2440x1220", "2500x1250", "2800x2070", "3000x1500"],
  in: ["96x48in", "120x60in"],
};
/** @type {import("./value_rows.js").Column[]} */
const COLUMNS = [
  { title: "Length", kind: "side" },
  { title: "Width", kind: "side" },
  { title: "Count", placeholder: "any" },
  { title: "Price", placeholder: "none", isPrice: true },
];
/** In millimetres: sizes in inches are rounded as they are shown. */
const ROUNDING = 0.01;

/** @param {string} text */
function cellsOf(text) {
  const found = /^([^x×]*)[x×]([^:@]*)(?::\s*(\w+)\s*)?(?:@(.*))?$/i.exec(text);
  if (!found || namesDrawing(text)) return;
  const [, along, across, count = "", price = ""] = found;
  return [...withUnits([along, across]), count === "any" ? "" : count, price];
}

/** @param {string[]} cells */
function sheetOf([along, across, count, price]) {
  const size = inOneWay([along, across]).join("x");
  return size + (count && `:${count}`) + (price && `@${price}`);
}

/** How far the table reaches along a sheet's length and its width. @param {Holder} holder */
function reachOf(holder) {
  const travel = sidesOf(given(holder, "table"));
  const isSwapped = !isOff(given(holder, "swap-axes") ?? "no");
  const isTurned =
    isSwapped || /^(up|down)/.test(String(given(holder, "axes")));
  return isTurned ? travel?.toReversed() : travel;
}

/** @param {number[]} sides @param {number[]} reach */
function fits(sides, reach) {
  return sides.every((side, i) => side <= reach[i] + ROUNDING);
}

/** @param {string} words @param {(HTMLElement | false)[]} buttons */
function pastTheTable(words, ...buttons) {
  const refused = " A part out there cannot be cut.";
  return h(
    "div",
    { class: "notes past-table" },
    h("p", {}, words + refused),
    buttons,
    fieldButton("table"),
  );
}

/** If a row's sheet reaches past the table, says so and offers what would fit. @param {ValueRows} rows @param {import("./value_rows.js").Row} row @param {number[]} [reach] */
function tableNote(rows, row, reach) {
  const sides = sidesOf(row.text);
  if (!sides || !reach || fits(sides, reach)) return;
  const rest = row.text.replace(/^[^:@]*/, "");
  const resize = (/** @type {string} */ label, /** @type {number[]} */ size) =>
    action(label, () => rows.put(sizeText(size) + rest, row), {
      class: "remedy",
    });
  const turned = sides.toReversed();
  const within = sides.map((side, i) => Math.min(side, reach[i]));
  return pastTheTable(
    `This sheet is larger than the table's ${length(...reach)}.`,
    fits(turned, reach)
      ? resize("Turn the sheet", turned)
      : resize(`Nest on ${length(...within)} of it`, within),
  );
}

/** The rows of sizes, with the ways to add one. @param {Holder} holder */
export function sheetRows(holder) {
  let told = "";
  const checkTable = () => {
    const reach = reachOf(holder);
    const all = JSON.stringify([reach, rows.rows.map((row) => row.text)]);
    if (all === told) return;
    told = all;
    for (const row of rows.rows) fill(row.note, tableNote(rows, row, reach));
  };
  /** @type {ValueRows} */
  const rows = new ValueRows({
    columns: COLUMNS,
    split: cellsOf,
    join: sheetOf,
    words: (text) =>
      `The remnant drawn in ${fileName(text.replace(/(\.\w+)[:@].*$/, "$1"))}`,
    save: (texts) => holder.set("sheet", texts),
    onRows: checkTable,
    removal: "Remove this size",
  });
  const show = () => {
    told = "";
    rows.show(listed(given(holder, "sheet")));
  };
  const adder = (/** @type {string} */ size) =>
    action(`+ ${size.replace("in", "").replace("x", " × ")}`, () =>
      rows.put(size),
    );
  const setting = settingsByName.get("sheet");
  const hasSource =
    setting &&
    holder.source === "job" &&
    (holder.inherited("sheet") || holder.keeper("sheet"));
  rows.element.classList.add("sheets");
  holder.watchers.push(checkTable);
  show();
  return h(
    "div",
    { class: "list", "data-setting": "sheet" },
    rows.element,
    hasSource && sourceLine(holder, setting, show),
    h(
      "div",
      { class: "row" },
      USUAL_SIZES[units.inches ? "in" : "mm"].map(adder),
      rows.adder("+ Other size"),
    ),
  );
}

/** What the rack has of the job's true materials. None while those are not known. @param {import("./holders.js").JobSettings} holder @param {Entry[]} entries */
function onTheRack({ nests, job }, entries) {
  const ofNests = nests.map(({ material, values }) => ({
    material,
    thickness: Number(values.thickness?.text),
  }));
  const named = nests.length
    ? ofNests
    : (job.saving.standing.about?.stocks ?? []);
  const stocks = named.filter((own) => own.material && own.thickness);
  const isOf = (/** @type {Entry} */ entry) =>
    stocks.some(
      ({ material, thickness }) =>
        entry.material === material &&
        Math.abs(entry.thickness / Number(thickness) - 1) <= 0.015,
    );
  return stocks.length ? entries.filter(isOf) : undefined;
}

/** @param {Holder} holder @param {Entry[]} entries */
function rackWords(holder, entries) {
  if (!entries.length)
    return [h("small", {}, "The rack has none of this material.")];
  const labels = (/** @type {Entry[]} */ own) =>
    own.map((entry) => entry.label).join(", ");
  if (!isYes(given(holder, "rack")))
    return [
      h("small", {}, `The rack has ${labels(entries)} of this material.`),
    ];
  const reach = reachOf(holder);
  const large = entries.filter(
    (own) => reach && !fits([own.width, own.height], reach),
  );
  const words = `Larger than the table's ${length(...(reach ?? []))}: ${labels(large)}.`;
  return [rackTable(entries), large.length > 0 && pastTheTable(words)];
}

/** @param {import("./holders.js").JobSettings} holder */
export async function stockCard(holder) {
  const { job } = holder;
  const held = h("div");
  /** @type {Entry[]} */
  const entries = await call("GET", "rack").catch(() => []);
  holder.watchers.push(() => {
    const own = job.document.around ? undefined : onTheRack(holder, entries);
    fill(held, own && rackWords(holder, own));
  });
  const rack = tick(
    "Use the rack, and keep the offcuts",
    job.setting("rack"),
    (isOn) => holder.set("rack", isOn),
  );
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Stock"),
    !job.document.around && sheetRows(holder),
    h("div", { "data-setting": "around" }, aroundChoice(job)),
    h("div", { "data-setting": "rack" }, rack),
    held,
  );
}
