// Moves between the cells of the table of parts by keyboard, and pastes a column of values into them.
import { count } from "../../../../report/viewer/units.js";
import { Refusal } from "../../server/api.js";
import { inform } from "../../messages/notices.js";
import { COLUMNS } from "./columns.js";

/** @typedef {import("./table.js").PartsTable} PartsTable */

const KEYS = ["tick", ...COLUMNS.map(({ key }) => key)];
/** A column that is copied whole starts with one of these, which is no value. */
const TITLE =
  /^(name|part|size|quantity|qty|count|material|thickness|turning|rotations?|grain|order|due)\.?( ?[([].*[)\]])?$/i;

/** @param {EventTarget | null} target */
function textInput(target) {
  const isText = target instanceof HTMLInputElement && target.type === "text";
  return isText ? target : null;
}

/** Left and right move within a text until its end is reached. @param {KeyboardEvent} event */
function leavesText({ target, key }) {
  const input = textInput(target);
  if (!input) return true;
  const isAtStart = input.selectionStart === 0;
  const isAtEnd = input.selectionEnd === input.value.length;
  const isCaret = input.selectionStart === input.selectionEnd;
  const isAtEdge = key === "ArrowLeft" ? isAtStart : isAtEnd;
  return (isAtStart && isAtEnd) || (isCaret && isAtEdge);
}

/** How many rows down a key leads. @param {KeyboardEvent} event @param {PartsTable} table */
function rowsDown({ key, shiftKey, ctrlKey, metaKey, target }, table) {
  const isFar = ctrlKey || metaKey;
  const step = isFar ? table.order.length : 1;
  if (key === "Enter" && !(target instanceof HTMLSelectElement))
    return shiftKey ? -1 : 1;
  /** @type {Record<string, number>} */
  const steps = {
    ArrowUp: -step,
    ArrowDown: step,
    PageUp: -table.pageSize,
    PageDown: table.pageSize,
    Home: isFar ? -step : 0,
    End: isFar ? step : 0,
  };
  return steps[key] ?? 0;
}

/** @param {PartsTable} table */
export function listenToKeys(table) {
  /** Whether the field with the focus has been typed in. Only then is Undo its own. */
  let isTyping = false;
  table.element.addEventListener("input", () => (isTyping = true));
  for (const kind of ["focusin", "change"])
    table.element.addEventListener(kind, () => (isTyping = false));
  table.element.addEventListener("keydown", (event) => {
    const at = table.cellOf(event.target);
    const isOnButton = event.target instanceof HTMLButtonElement;
    if (!at || isOnButton || event.altKey) return;
    const down = rowsDown(event, table);
    const across = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isControl = event.ctrlKey || event.metaKey;
    if (down) {
      event.preventDefault();
      const from = table.placeOf(at.index);
      const to = Math.max(0, Math.min(table.order.length - 1, from + down));
      const passed = table.order.slice(
        Math.min(from, to),
        Math.max(from, to) + 1,
      );
      if (event.shiftKey && event.key !== "Enter")
        table.select([...table.selected, ...passed]);
      table.focus(table.order[to], at.key);
    } else if (across && !event.shiftKey && leavesText(event)) {
      event.preventDefault();
      table.focus(at.index, KEYS[KEYS.indexOf(at.key) + across] ?? at.key);
    } else if (isControl && /^[zy]$/i.test(event.key) && !isTyping) {
      event.preventDefault();
      event.stopPropagation();
      const { job } = table.rows;
      const isRedo = event.shiftKey || /y/i.test(event.key);
      if (job.saving.standing[isRedo ? "redo" : "undo"])
        void (isRedo ? job.redo() : job.undo());
    }
  });
}

/** A spreadsheet puts a cell with a quote in it between quotes. @param {string} cell */
function unquoted(cell) {
  const [, inner] = /^"(.*)"$/.exec(cell) ?? [];
  return inner?.replaceAll('""', '"') ?? cell;
}

/** @param {string} text */
export function linesOf(text) {
  return text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);
}

/**
 * From one cell down, in the order that the table shows. A blank cell leaves its row alone.
 * @param {PartsTable} table
 * @param {{index: number, key: string}} at
 * @param {string[]} lines
 */
export async function pasteColumn(table, at, lines) {
  const column = COLUMNS.find(({ key }) => key === at.key);
  const values = lines.map((line) => unquoted(line.trim()));
  if (values.length > 1 && TITLE.test(values[0])) values.shift();
  const indices = table.order.slice(table.placeOf(at.index));
  if (values.length > indices.length)
    throw new Refusal({
      message: `${values.length} values were pasted, and there ${indices.length === 1 ? "is" : "are"} only ${count(indices.length, "row")} from this one down`,
      help: "start further up, or paste whole rows to add parts",
    });
  const valueOf = (/** @type {string} */ text) =>
    column?.choices?.find(([, name]) => name === text.toLowerCase())?.[0] ??
    text;
  const all = values.map((text, place) => ({
    row: indices[place],
    column: at.key,
    text: valueOf(text),
  }));
  const cells = all.filter((_, place) => values[place] !== "");
  const what = count(cells.length, "value");
  await table.rows.setCells(cells, `Paste ${what}`);
  table.renew();
  inform(`Pasted ${what} under ${column?.title}`);
}
