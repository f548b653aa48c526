// The sheets of a job's nests, each with its yield and its offcuts. Pieces can be dropped on them.
import { h } from "../../../report/viewer/dom.js";
import { shortcut } from "../../../report/viewer/keys.js";
import { offcutSize } from "../../../report/viewer/lettering.js";
import { arcOf } from "../../../report/viewer/plate.js";
import { count, length, percent } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";
import { pickOne } from "./controls.js";
import { runsCut } from "./store.js";

/** @typedef {import("./by_hand/editor.js").Editor} Editor */
/** @typedef {import("./store.js").Nest} Nest */
/** @typedef {import("./store.js").Sheet} Sheet */
/** @typedef {import("../../../report/viewer/plate.js").Contour} Contour */

/** Of a sheet's offcuts, only so many are listed. */
const MOST_LISTED = 2;

/** @type {WeakMap<object, number>} */
const areas = new WeakMap();

/** @param {Contour} contour */
function enclosed(contour) {
  const [left, bottom] = contour[0];
  let twice = 0;
  contour.forEach(([x, y, bulge], i) => {
    const [x1, y1] = contour[(i + 1) % contour.length];
    twice += (x - left) * (y1 - bottom) - (x1 - left) * (y - bottom);
    if (Math.abs(bulge) < 1e-9) return;
    const { radius, sweep } = arcOf(x, y, x1, y1, bulge);
    twice += radius ** 2 * (sweep - Math.sin(sweep));
  });
  return Math.abs(twice) / 2;
}

/** @param {{outer?: Contour, holes?: Contour[], width?: number, height?: number}} shape A part or a sheet. */
function areaOf(shape) {
  const { outer, holes = [], width = 0, height = 0 } = shape;
  const area =
    areas.get(shape) ??
    holes.reduce(
      (rest, hole) => rest - enclosed(hole),
      outer ? enclosed(outer) : width * height,
    );
  areas.set(shape, area);
  return area;
}

/** Of the parts on it. @param {Nest} nest @param {Sheet} sheet */
function usedArea(nest, { placements }) {
  let area = areas.get(placements);
  if (area === undefined) {
    const each = new Map(nest.parts.map((part) => [part.id, areaOf(part)]));
    area = placements.reduce((sum, at) => sum + (each.get(at.part) ?? 0), 0);
    areas.set(placements, area);
  }
  return area;
}

/** Of all the sheets that are cut. @param {Nest[]} nests */
export function totalsOf(nests) {
  const totals = { sheets: 0, pieces: 0, used: 0, area: 0, price: 0 };
  for (const nest of nests)
    for (const sheet of nest.sheets.filter((own) => own.placements.length)) {
      totals.sheets += sheet.repeat;
      totals.pieces += sheet.repeat * sheet.placements.length;
      totals.used += sheet.repeat * usedArea(nest, sheet);
      totals.area += sheet.repeat * areaOf(sheet);
      totals.price += sheet.repeat * (sheet.price ?? NaN);
    }
  return totals;
}

/** @param {Sheet} sheet */
function offcutWords({ offcuts, offcut_labels }) {
  if (!offcuts) return ["Offcut …"];
  if (!offcuts.length) return ["No usable offcut"];
  const largestFirst = [...offcuts.entries()].sort(
    ([, a], [, b]) => areaOf(b) - areaOf(a),
  );
  const words = largestFirst.map(([i, own]) =>
    ["Offcut", offcut_labels?.[i], offcutSize(own)].filter(Boolean).join(" "),
  );
  const more = words.splice(MOST_LISTED).length;
  return more ? [...words, `and ${more} more`] : words;
}

/** A sheet has the number of its program, so an empty one has none. @param {Editor} editor @param {number} nestIndex @param {number} index */
export function sheetWords({ store }, nestIndex, index) {
  const nest = store.nests[nestIndex];
  const sheet = nest.sheets[index];
  const earlier = store.nests.slice(0, nestIndex).flatMap((own) => own.sheets);
  const upTo = [...earlier, ...nest.sheets.slice(0, index + 1)];
  const number = upTo.filter((own) => own.placements.length).length;
  const size = sheet.placements.length;
  const share = usedArea(nest, sheet) / areaOf(sheet);
  const hasClashes = store.saved.clashes[nestIndex][index].length > 0;
  const runs = runsCut(store.saved, nestIndex, index);
  const cut =
    runs < sheet.repeat ? ` ✓ Cut ${runs} of ${sheet.repeat}` : " ✓ Cut";
  const small = (/** @type {string} */ words) => h("small", {}, words);
  const stock = [sheet.label, length(sheet.width, sheet.height)];
  const figures = [
    small(`${count(size, "part")} · yield ${percent(share)}`),
    h(
      "span",
      { class: "yield" },
      h("progress", { value: share, "aria-hidden": "true" }),
    ),
    ...offcutWords(sheet).map(small),
  ];
  return [
    h(
      "strong",
      {},
      size ? `Sheet ${number}` : "Empty sheet",
      sheet.repeat > 1 && ` × ${sheet.repeat}`,
      runs > 0 && h("span", { class: "is-cut" }, cut),
      hasClashes && h("span", { class: "bad" }, " ✕ clashes"),
    ),
    small(stock.filter(Boolean).join(" · ")),
    ...(size ? figures : [small("It is not cut")]),
  ];
}

/** @param {Editor} editor */
async function askForSheet(editor) {
  const path = `draft/${editor.nestIndex}/stock`;
  await editor.store.job.saved;
  /** @type {{stock: number, label: string, width: number, height: number, count: number | null, remnant: boolean}[]} */
  const spares = await editor.store.job.call("GET", path);
  const add = (/** @type {(typeof spares)[0]} */ own) =>
    editor.change(path, own.stock);
  if (spares.length === 1) return add(spares[0]);
  const words = (/** @type {(typeof spares)[0]} */ own) => {
    const left = own.count !== null && `${own.count} left`;
    const about = [own.label, own.remnant && "remnant", left];
    return [
      h("strong", {}, length(own.width, own.height)),
      h("small", {}, about.filter(Boolean).join(" · ")),
    ];
  };
  pickOne(
    "Add a sheet",
    spares.map((own) => [words(own), () => add(own)]),
    !spares.length &&
      h("p", {}, "The nest uses all the job's stock. Add more in step 2."),
  );
}

/** @param {Editor} editor @param {import("./controls.js").Controls} controls */
export function sheetList(editor, controls) {
  const { store } = editor;
  const places = () =>
    store.nests.flatMap((nest, n) => nest.sheets.map((_, i) => [n, i]));
  const open = (/** @type {number[]} */ [nest, sheet]) => {
    const isHeld =
      editor.isBusy || editor.replaced || editor.question || editor.lifted;
    if (!isHeld) editor.open(nest, sheet);
  };
  const row = (/** @type {number[]} */ [n, i]) => [
    store.nests.length > 1 && i === 0 && h("h3", {}, store.nests[n].stock),
    h("button", { type: "button", class: "sheet", click: () => open([n, i]) }),
  ];
  const list = controls.redrawn(
    h("div", { class: "list rows-of-sheets" }),
    places,
    () => places().flatMap(row),
  );
  /** What each button was last written from. @type {WeakMap<Element, unknown[]>} */
  const written = new WeakMap();
  controls.follow(() => {
    const buttons = list.querySelectorAll("button");
    const used = store.nests
      .flatMap((own) => own.sheets)
      .map((own) => Number(own.placements.length > 0))
      .join("");
    places().forEach(([n, i], place) => {
      const own = buttons[place];
      const sheet = store.nests[n].sheets[i];
      const state = [
        sheet.placements,
        sheet.offcuts,
        store.saved.clashes[n][i].length,
        runsCut(store.saved, n, i),
        used,
      ];
      if (state.some((value, k) => value !== written.get(own)?.[k]))
        own.replaceChildren(...sheetWords(editor, n, i));
      written.set(own, state);
      const isOpen = sheet === editor.sheet;
      if (isOpen && own.ariaPressed !== "true")
        own.scrollIntoView({ block: "nearest" });
      own.ariaPressed = String(isOpen);
      own.dataset.drop = n === editor.nestIndex ? String(i) : "other";
    });
  });
  const step = (/** @type {number} */ by) => () => {
    const all = places();
    const now = all.findIndex(
      ([n, i]) => store.nests[n].sheets[i] === editor.sheet,
    );
    open(all[(now + by + all.length) % all.length]);
  };
  const add = action("Add a sheet", () => askForSheet(editor), {
    "data-key": "Shift+a",
  });
  const remove = action("Remove", () => editor.edit({ edit: "remove-sheet" }), {
    "aria-label": "Remove this sheet",
    title: "Its parts go to the tray",
  });
  const separate = action(
    "Separate one run",
    () => editor.edit({ edit: "separate" }),
    {
      title: "Makes one of these like sheets a sheet of its own",
    },
  );
  const tools = h(
    "div",
    { class: "list" },
    controls.shown(separate, () => editor.sheet.repeat > 1),
    h(
      "div",
      { class: "pair" },
      controls.usable(add, () => !store.saved.is_stale),
      controls.usable(remove, () => editor.nest.sheets.length > 1),
    ),
  );
  return [
    list,
    controls.shown(tools, () => editor.isEditable),
    shortcut("Previous sheet", "PageUp", step(-1)),
    shortcut("Next sheet", "PageDown", step(1)),
  ];
}
