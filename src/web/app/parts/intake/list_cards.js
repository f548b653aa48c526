// A card for a list: why it is refused, or what it changes, and the ways to read it differently.
import { button, h } from "../../../../report/viewer/dom.js";
import { count } from "../../../../report/viewer/units.js";
import { action } from "../../fields/forms.js";
import { announce, notes, trouble } from "../../messages/messages.js";
import { listTitle } from "../../messages/plain_words.js";
import { changesTable, summaryOf } from "./list_changes.js";
import { askForColumns } from "./list_columns.js";

/** @typedef {import("../rows.js").PartRows} PartRows */
/** @typedef {import("../rows.js").ListRecord} ListRecord */

const JOB_FILE = /\.toml$/i;

/** @param {PartRows} rows @param {ListRecord} list @param {string} is What `Answer` calls it. @param {string} step @param {object} [more] */
function answer(rows, list, is, step, more) {
  return rows.write("answer", step, { is, list: list.name, ...more });
}

/** @param {PartRows} rows @param {ListRecord} list @param {{inches: boolean}} [unit] */
function readAgain(rows, list, unit) {
  return answer(rows, list, "read-again", `Read ${list.name} again`, unit);
}

/** @param {PartRows} rows @param {ListRecord} list */
function columnsButton(rows, list) {
  const ask = () =>
    askForColumns(rows.job, list.name, () => readAgain(rows, list)).catch(
      announce,
    );
  const hasColumns = !JOB_FILE.test(list.name) && !list.is_pasted;
  return hasColumns && button("Choose its columns", ask);
}

/** @param {boolean} inches */
function unitName(inches) {
  return inches ? "inches" : "millimetres";
}

/** Empty if its unit does not matter. @param {ListRecord} list */
function unitWords({ has_bare_lengths, inches }) {
  return has_bare_lengths
    ? `Lengths that name no unit are read in ${unitName(inches)}.`
    : "";
}

/** @param {PartRows} rows @param {ListRecord} list */
function unitButton(rows, list) {
  const inches = !list.inches;
  const read = () => readAgain(rows, list, { inches });
  return (
    list.has_bare_lengths &&
    !list.is_pasted &&
    action(`Read them in ${unitName(inches)}`, read)
  );
}

/** @param {PartRows} rows @param {ListRecord} list */
function dismissButton(rows, list) {
  const dismiss = () =>
    answer(rows, list, "dismiss", `Go on without ${list.name}`);
  return action("Go on without it", dismiss);
}

/** @param {PartRows} rows @param {ListRecord} list @param {import("../../messages/messages.js").Diagnostic[]} faults */
function refused(rows, list, [first, ...others]) {
  const mender = rows.job.mender(() => readAgain(rows, list));
  return [
    h(
      "p",
      {},
      "The job waits for this. Read it in another way, drop it again once it is corrected, or go on without it.",
    ),
    trouble({ ...first, others }, mender),
    h(
      "div",
      { class: "row" },
      columnsButton(rows, list),
      action("Try again", () => readAgain(rows, list)),
      dismissButton(rows, list),
      h("small", { class: "own" }, unitWords(list)),
      unitButton(rows, list),
    ),
  ];
}

/** @param {PartRows} rows @param {ListRecord} list */
function undecided(rows, list) {
  const { name, revises, changes } = list;
  const summary = summaryOf(changes);
  const replace = () =>
    answer(rows, list, "replace", `Replace ${revises} by ${name}`);
  const add = () => answer(rows, list, "add", `Add the rows of ${name}`);
  return [
    h(
      "p",
      {},
      h("strong", {}, `Does it take the place of ${revises}? `),
      summary ? `If so: ${summary}.` : "Its rows are the same.",
    ),
    h(
      "div",
      { class: "row" },
      action("Replace the earlier list", replace, { class: "primary" }),
      action("Add to it", add),
      dismissButton(rows, list),
      h("small", { class: "own" }, unitWords(list)),
      unitButton(rows, list),
    ),
    summary && changesTable(changes),
  ];
}

/** @param {PartRows} rows @param {ListRecord} list */
function taken(rows, list) {
  const { revises, changes, name } = list;
  const summary = summaryOf(changes);
  const isRevision =
    revises || changes.removed.length + changes.changed.length > 0;
  const replaced =
    revises && revises !== name ? `It has replaced ${revises}. ` : "";
  const told = summary ? `Rows: ${summary}.` : "No row has changed.";
  return [
    h(
      "div",
      { class: "row" },
      h("span", { class: "own" }, `${replaced}${told} ${unitWords(list)}`),
      unitButton(rows, list),
      columnsButton(rows, list),
    ),
    isRevision && summary && changesTable(changes),
  ];
}

/** @param {PartRows} rows @param {ListRecord} list */
export function listCard(rows, list) {
  const { standing, name } = list;
  const mender = rows.job.mender(() => readAgain(rows, list));
  const body =
    standing.is === "refused"
      ? refused(rows, list, standing.faults)
      : (standing.is === "undecided" ? undecided : taken)(rows, list);
  return h(
    "section",
    {
      class: `card wide ${standing.is}`,
      "aria-label": `List ${listTitle(name)}`,
    },
    h("h2", {}, list.is_pasted ? "Pasted rows" : name),
    body,
    standing.is !== "refused" && notes(list.warnings, mender),
  );
}

/** Those that the job's rows came from. @param {PartRows} rows */
export function listsCard(rows) {
  const line = (/** @type {ListRecord} */ list) => {
    const { name } = list;
    const own = rows.all.filter((row) => row["from-list"] === name);
    const remove = () =>
      answer(
        rows,
        list,
        "remove-rows",
        `Remove the rows of ${listTitle(name)}`,
      );
    const isPassing = list.is_new && !rows.view.isNewsClosed;
    return (
      own.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, `${listTitle(name)}, ${count(own.length, "row")}`),
        h(
          "div",
          { class: "row" },
          !isPassing && [
            h("small", {}, unitWords(list)),
            unitButton(rows, list),
          ],
          !isPassing && columnsButton(rows, list),
          action("Remove its rows", remove),
        ),
      )
    );
  };
  const lines = rows.ledger.lists.map(line).filter(Boolean);
  return (
    lines.length > 0 &&
    h(
      "section",
      { class: "card lists", "aria-label": "Lists" },
      h("h2", {}, "Lists"),
      lines,
    )
  );
}
