// One or two runs side by side: their sheets, their programs, and how their jobs differ.
import { h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { tableOf } from "../frame/layout.js";
import { sheetThumbnail } from "../pictures/sheet_thumbnail.js";
import { differingKeys, listed } from "../server/job.js";
import { settingsByName, titleOf, valueWords } from "../settings/words.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../server/job.js").Table} Table */
/** @typedef {import("../../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {{stock: string, parts: import("../../../report/viewer/plate.js").Part[], sheets: Sheet[]}} Nest */
/** @typedef {{document: Table, draft: {nests: Nest[]}, files: Record<string, string>, results: string[]}} WholeRun */

const MOST_PICTURES = 8;
/** These keys are the app's own bookkeeping, or are compared in another way. */
const UNSAID = ["part", "format", "out", "numbers-in"];
/** Among a run's results, these are no programs. */
const NO_PROGRAM = /\.(html|json|svg|dxf|csv|replaced)$/;

/** By each part's name. @param {WholeRun} run */
function quantities({ draft }) {
  /** @type {Table} */
  const all = Object.create(null);
  for (const sheet of draft.nests.flatMap((nest) => nest.sheets))
    for (const { part } of sheet.placements)
      all[part] = (all[part] ?? 0) + sheet.repeat;
  return all;
}

/** @param {string} key @param {unknown} value */
function keyWords(key, value) {
  if (value === undefined) return "as usual";
  const setting = settingsByName.get(key);
  const words = (/** @type {string} */ own) =>
    setting ? valueWords(setting, own) : own;
  return listed(value).map(words).join("; ");
}

/** What the operator has changed by hand in its toolpath. @param {WholeRun} run */
function editWords({ draft }) {
  const pieces = draft.nests.flatMap((nest) =>
    nest.sheets.flatMap((sheet) => sheet.placements),
  );
  /** @type {Table[]} */
  const edits = pieces.map((/** @type {Table} */ at) => at.by_hand ?? {});
  const sum = (/** @type {string} */ key) =>
    edits.flatMap((own) => own[key] ?? []).length;
  const kinds = [
    ["skips", "skipped contour"],
    ["starts", "moved start"],
    ["tabs", "placed tab"],
    ["no_tabs", "tabless contour"],
    ["turn", "reordered piece"],
  ];
  const made = kinds.filter(([key]) => sum(key) > 0);
  return made.map(([key, noun]) => count(sum(key), noun)).join(", ") || "none";
}

/** Each with its name, and what either run has. @param {WholeRun[]} runs */
function differences(runs) {
  const [one, other] = runs;
  const counts = runs.map(quantities);
  const ofParts = differingKeys(counts[0], counts[1]).map((name) => [
    name,
    ...counts.map((own) => count(own[name] ?? 0, "piece")),
  ]);
  const isInBoth = (/** @type {string} */ name) =>
    one.files[name] && other.files[name];
  const ofFiles = differingKeys(one.files, other.files)
    .filter((name) => isInBoth(name) && !/\.(toml|json)$/.test(name))
    .map((name) => [name, "the earlier file", "a revised file"]);
  const ofSettings = differingKeys(one.document, other.document)
    .filter((key) => !UNSAID.includes(key))
    .map((key) => [
      titleOf(key),
      ...runs.map(({ document }) => keyWords(key, document[key])),
    ]);
  const edits = runs.map(editWords);
  const ofHand = edits[0] === edits[1] ? [] : [["Toolpath by hand", ...edits]];
  return [...ofParts, ...ofHand, ...ofFiles, ...ofSettings];
}

/** @param {number[]} numbers @param {WholeRun[]} runs */
function differenceCard(numbers, runs) {
  const rows = differences(runs);
  const titles = ["What", ...numbers.map((number) => `Run ${number}`)];
  return h(
    "section",
    { class: "card wide" },
    h("h2", {}, "How they differ"),
    rows.length
      ? tableOf({ class: "differences" }, titles, rows)
      : h(
          "p",
          {},
          "Their quantities and the job's settings are the same. Places, leads and tabs may differ, as may the machine's own settings.",
        ),
  );
}

/** The run's number is in each name, so that none is taken for the job's program of today. @param {Job} job @param {number} number @param {WholeRun} run */
function resultLinks(job, number, { results }) {
  const link = (/** @type {string} */ path) => {
    const name = path.split("/").slice(1).join("-");
    const query = new URLSearchParams({ number: String(number), path });
    const href = `/app/${job.path}/run/result?${query}`;
    const download = `run-${number}-${name}`;
    return h("a", { class: "button", href, download }, name);
  };
  const links = results.filter((path) => !NO_PROGRAM.test(path)).map(link);
  return (
    links.length > 0 &&
    h(
      "details",
      {},
      h("summary", {}, "Save its programs as they were made"),
      h("div", { class: "row" }, links),
    )
  );
}

/** @param {Job} job @param {number} number @param {WholeRun} run */
function runCard(job, number, run) {
  const sheets = run.draft.nests.flatMap((nest) =>
    nest.sheets
      .filter((sheet) => sheet.placements.length)
      .map((sheet) => ({ sheet, nest })),
  );
  const pictures = sheets.slice(0, MOST_PICTURES).map(({ sheet, nest }, i) => {
    const times = sheet.repeat > 1 ? ` × ${sheet.repeat}` : "";
    const label = `Sheet ${i + 1}${times}`;
    const width = sheets.length > 1 ? 272 : 556;
    return h(
      "div",
      {},
      sheetThumbnail(sheet, nest.parts, [width, 280], label),
      h("small", { class: "below" }, label),
    );
  });
  const others = sheets.length - pictures.length;
  return h(
    "section",
    { class: "card" },
    h("h2", {}, `Run ${number}`),
    h("div", { class: "row" }, pictures),
    others > 0 && h("small", {}, `and ${count(others, "more sheet")}`),
    resultLinks(job, number, run),
  );
}

/** @param {Job} job @param {number[]} numbers None, one or two. */
export async function comparison(job, numbers) {
  /** @type {WholeRun[]} */
  const runs = await Promise.all(
    numbers.map((number) => job.call("GET", `run?number=${number}`)),
  );
  return h(
    "div",
    { class: "compared" },
    runs.length === 2 && differenceCard(numbers, runs),
    runs.map((run, i) => runCard(job, numbers[i], run)),
  );
}
