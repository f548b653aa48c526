// Whole rows from a spreadsheet, as new parts or new quantities. The server reads them as it does any list.
import { button, fill, h, showDialog } from "../../../../report/viewer/dom.js";
import { units } from "../../../../report/viewer/units.js";
import { action, choice, valueOf } from "../../fields/forms.js";
import { trouble } from "../../messages/messages.js";
import { linesOf, pasteColumn } from "../table/keys.js";
import { Refusal } from "../../server/api.js";
import { MEANINGS } from "./list_columns.js";

/** @typedef {import("../rows.js").PartRows} PartRows */
/** @typedef {import("../../messages/messages.js").Diagnostic} Diagnostic */
/** @typedef {{guess: string, samples: string[]}} UntitledColumn What `pasted.rs` writes. */

const WAYS = [
  ["update", "gets the pasted quantity and values"],
  ["append", "stays, and the row is another part"],
];
/** In milliseconds: a pause in typing this long looks at the text again. */
const PAUSE = 200;

/**
 * The server reads the text as a file, with a line of titles before it if it had none.
 * @param {Diagnostic} fault
 * @param {number} addedLines
 * @returns {Diagnostic}
 */
function withinText(fault, addedLines) {
  const others = fault.others?.map((own) => withinText(own, addedLines));
  if (!fault.wording) return fault;
  const within = fault.wording.place.within
    .filter(({ line }) => Number(line) > addedLines)
    .map(({ line }) => ({ row: Number(line) - addedLines }));
  return { ...fault, others, wording: { ...fault.wording, place: { within } } };
}

/** @param {PartRows} rows @param {string} [text] */
export function askToPaste(rows, text = "") {
  const area = h("textarea", {
    rows: 6,
    wrap: "off",
    spellcheck: "false",
    "aria-label": "Rows from a spreadsheet",
    placeholder:
      "Copy the rows in your spreadsheet, with or without their titles, and paste them here",
  });
  area.value = text;
  const about = h("small");
  const form = h("div", { class: "fields" });
  const way = choice("A part that the job has already", "update", WAYS);
  const said = h("div");
  /** The text that the form is for. */
  let formed = "";
  let addedLines = 0;
  let timer = 0;

  const makeForm = async () => {
    const asked = area.value;
    if (asked === formed || !asked.trim()) return;
    /** @type {{columns: UntitledColumn[], has_unknown_titles: boolean}} */
    const found = await rows.job.call("POST", "pasted-columns", {
      text: asked,
    });
    if (asked !== area.value || asked === formed) return;
    formed = asked;
    addedLines = Number(found.columns.length > 0 && !found.has_unknown_titles);
    const choices = [["", "choose…"], ...MEANINGS];
    const fields = found.columns.map(({ guess, samples }, place) =>
      choice(
        `Column ${place + 1}`,
        guess,
        choices,
        undefined,
        samples.join(" · "),
      ),
    );
    const titles = found.has_unknown_titles
      ? "The first row is taken for titles, but they are not known. Say what each column holds."
      : "The rows have no titles. Check what each column holds.";
    const read =
      fields.length > 0 ? titles : "The rows are read by their titles.";
    const unit = units.inches ? "inches" : "millimetres";
    fill(about, `${read} Sizes that name no unit are in ${unit}.`);
    fill(form, fields);
    fill(said);
  };
  const take = async () => {
    const wasShown = formed === area.value;
    await makeForm();
    const fields = /** @type {HTMLElement[]} */ ([...form.children]);
    // Guesses are never taken unseen.
    if (!area.value.trim() || (!wasShown && fields.length > 0)) return;
    const titles = fields.map(valueOf);
    if (titles.includes(""))
      throw new Refusal({
        message: `it is not said what column ${titles.indexOf("") + 1} holds`,
        help: "choose that, or “Nothing that matters”",
      });
    const are_new = valueOf(way) === "append";
    const paste = { text: area.value, titles, are_new, inches: units.inches };
    await rows.write("paste", "Paste rows", paste);
    dialog.close();
  };
  /** @type {(error: Diagnostic) => unknown} */
  const tell = (error) =>
    fill(
      said,
      trouble(
        withinText(error, addedLines),
        rows.job.mender(() => take().catch(tell)),
      ),
    );
  area.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => makeForm().catch(tell), PAUSE);
  });
  const confirm = action("Take the rows", () => take().catch(tell), {
    class: "primary",
    "aria-keyshortcuts": "Control+Enter",
  });
  const keydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    confirm.click();
  };
  const dialog = showDialog(
    {
      class: "form broad pasting",
      "aria-label": "Paste rows",
      keydown,
    },
    h("h2", {}, "Paste rows"),
    area,
    about,
    form,
    rows.all.length > 0 && way,
    said,
    h(
      "div",
      { class: "row" },
      confirm,
      button("Cancel", () => dialog.close()),
    ),
  );
  makeForm().catch(tell);
}

/** One column goes into the cells from the focused one down, and anything wider is taken for whole rows. @param {HTMLElement} page @param {import("../table/table.js").PartsTable} table */
export function listenToPasting(page, table) {
  const paste = (/** @type {ClipboardEvent} */ event) => {
    if (!page.isConnected) return document.removeEventListener("paste", paste);
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const focused = document.activeElement;
    const at = table.cellOf(focused);
    const isElsewhere =
      !at && focused?.matches("input:not([type=checkbox]), textarea");
    if (
      !text.trim() ||
      isElsewhere ||
      page.inert ||
      document.querySelector("dialog[open]")
    )
      return;
    const lines = linesOf(text);
    const takesValues =
      at && at.key !== "tick" && focused?.matches("input, select");
    const isColumn = takesValues && !text.includes("\t");
    if (isColumn && lines.length === 1 && focused instanceof HTMLInputElement)
      return;
    event.preventDefault();
    if (isColumn) pasteColumn(table, at, lines);
    else askToPaste(table.rows, text);
  };
  document.addEventListener("paste", paste);
}
