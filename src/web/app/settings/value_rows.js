// Values of several pieces, such as sheets and clamps: a row of fields for each, which is saved or refused as a whole.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { unit } from "../../../report/viewer/units.js";
import { action, field, lengthField, valueOf } from "../fields/forms.js";
import {
  checkLongLength,
  checkPrice,
  lengthOf,
  plainNumber,
  stored,
} from "../fields/sizes.js";
import { advice, trouble } from "../messages/messages.js";
import { Turns } from "../server/turns.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {"length" | "side"} [kind] A side is a length above nought.
 * @property {boolean} [isPrice]
 * @property {string} [placeholder] One that has it may stay empty.
 */
/**
 * @typedef {object} Form
 * @property {Column[]} columns
 * @property {(text: string) => string[] | undefined} split A value that has not these pieces can only be removed.
 * @property {(cells: string[]) => string} join
 * @property {(text: string) => string} words For such a value.
 * @property {(texts: string[]) => Promise<unknown>} save
 * @property {() => void} [onRows] Called once the rows have other texts.
 * @property {string} [removal] The name of a row's button for that. With none there is one row, which can be emptied.
 */
/** @typedef {{text: string, element: HTMLElement, note: HTMLElement}} Row Its text is as it was last saved. */

/** Where one of the lengths names its unit, each must. @param {string[]} lengths */
export function inOneWay(lengths) {
  const isBare = (/** @type {string} */ text) => /[\d.]$/.test(text);
  if (lengths.every(isBare)) return lengths;
  return lengths.map((text) => (isBare(text) ? `${text}mm` : text));
}

/** What is wrong with the first cell that is a length and fails the test. @param {Column[]} columns @param {string[]} cells @param {(length: number, column: Column) => boolean} isBad */
function badLength(columns, cells, isBad) {
  const index = columns.findIndex(
    (own, i) => own.kind && isBad(lengthOf(cells[i]), own),
  );
  if (index < 0) return;
  const { title, kind } = columns[index];
  return {
    message: `“${title}” is not a length${kind === "side" ? " above 0" : ""}`,
    help: `give it as a number, in ${unit()}`,
  };
}

/** The refusal of the first cell that can be read in two ways. @param {Column[]} columns @param {string[]} typed */
function twoWays(columns, typed) {
  try {
    for (const [i, { kind, isPrice }] of columns.entries()) {
      if (kind) checkLongLength(typed[i]);
      if (isPrice) checkPrice(typed[i]);
    }
  } catch (error) {
    return trouble(error);
  }
}

/** @param {Column} column @param {string} text */
function storedCell({ kind, isPrice }, text) {
  if (kind) return stored(text);
  return isPrice ? plainNumber(text) : text;
}

export class ValueRows {
  element = h("div", { class: "value-rows" });
  /** @type {Row[]} */
  rows = [];
  #turns = new Turns();

  /** @param {Form} form */
  constructor(form) {
    this.form = form;
  }

  /** @param {string[]} texts */
  show(texts) {
    const all = this.form.removal || texts.length ? texts : [""];
    this.rows = all.map((text) => this.#row(text));
    fill(
      this.element,
      this.rows.map((row) => row.element),
    );
    this.form.onRows?.();
  }

  addEmpty() {
    const row = this.#row("");
    this.rows.push(row);
    this.element.append(row.element);
    row.element.querySelector("input")?.focus();
  }

  /** Saves a value in place of a row's, or after the others. @param {string} text @param {Row} [earlier] */
  async put(text, earlier) {
    const row = this.#row(text);
    await this.#save(earlier ?? row, text);
    if (earlier) earlier.element.replaceWith(row.element);
    else this.element.append(row.element);
    const index = earlier ? this.rows.indexOf(earlier) : this.rows.length;
    this.rows.splice(index, 1, row);
    this.form.onRows?.();
  }

  /** The other rows stay as they were last saved, so a refusal is this one's. @param {Row} row @param {string} text */
  #save(row, text) {
    return this.#turns.take(async () => {
      const rows = this.rows.includes(row) ? this.rows : [...this.rows, row];
      const texts = rows.map((own) => (own === row ? text : own.text));
      await this.form.save(texts.filter(Boolean));
      row.text = text;
      this.form.onRows?.();
    });
  }

  /** @param {Row} row */
  async #remove(row) {
    if (row.text) await this.#save(row, "");
    this.rows = this.rows.filter((own) => own !== row);
    row.element.remove();
  }

  /** @param {string} text */
  #row(text) {
    const { columns, split, words, removal } = this.form;
    const cells = text ? split(text) : columns.map(() => "");
    /** @type {Row} */
    const row = { text, element: h("div", { class: "field" }), note: h("div") };
    const said = h("div");
    const fields = cells && this.#fields(row, cells, said);
    const remove =
      removal &&
      action("✕", () => this.#remove(row), {
        "aria-label": removal,
        title: removal,
        class: "plain",
      });
    const whole = fields ?? h("p", { class: "own" }, words(text));
    fill(
      row.element,
      h("div", { class: "row" }, whole, remove),
      said,
      row.note,
    );
    return row;
  }

  /** @param {Row} row @param {string[]} cells @param {HTMLElement} said */
  #fields(row, cells, said) {
    const { columns } = this.form;
    const read = () =>
      fields.map(valueOf).map((text, i) => storedCell(columns[i], text));
    const lacking = () => {
      const now = read();
      const isLacking = (/** @type {Column} */ own, /** @type {number} */ i) =>
        !now[i] && !own.placeholder;
      return now.some(Boolean) ? columns.find(isLacking) : undefined;
    };
    const tellLacking = () => {
      const column = lacking();
      if (column && !twoWays(columns, fields.map(valueOf)))
        fill(said, trouble({ message: `“${column.title}” is not filled in` }));
    };
    const commit = async () => {
      const doubt = twoWays(columns, fields.map(valueOf));
      if (doubt) return fill(said, doubt);
      if (!lacking()) return fill(said, await this.#refusal(row, read()));
      fill(said);
      if (!row.element.contains(document.activeElement)) tellLacking();
    };
    /** @type {HTMLElement[]} */
    const fields = columns.map(({ title, kind, placeholder }, i) =>
      (kind ? lengthField : field)(title, cells[i], commit, {
        placeholder,
        check: undefined,
      }),
    );
    row.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(
        relatedTarget instanceof Node && row.element.contains(relatedTarget)
      ))
        tellLacking();
    });
    return fields;
  }

  /** Saves the row, or says why not. @param {Row} row @param {string[]} cells */
  async #refusal(row, cells) {
    const { columns, join } = this.form;
    const tooShort = badLength(
      columns,
      cells,
      (length, own) => own.kind === "side" && length <= 0,
    );
    if (tooShort) return trouble(tooShort);
    try {
      await this.#save(row, cells.some(Boolean) ? join(cells) : "");
    } catch (error) {
      const refused =
        /** @type {import("../messages/messages.js").Diagnostic} */ (error);
      if (refused.kind === "stale" || !refused.wording) return trouble(refused);
      const unread = badLength(columns, cells, Number.isNaN);
      return trouble(
        unread ?? { message: "this row cannot be read", help: advice(refused) },
      );
    }
  }

  /** @param {string} label */
  adder(label) {
    return button(label, () => this.addEmpty());
  }
}
