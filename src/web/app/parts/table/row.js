// One row of the table of parts. Its cells are fields, which follow the job without disturbing what is being typed.
import { fill, h } from "../../../../report/viewer/dom.js";
import { choice, field } from "../../fields/forms.js";
import { COLUMNS } from "./columns.js";
import { smallPicture } from "../../pictures/part_picture.js";
import { nameOf } from "../rows.js";

/** @typedef {import("./columns.js").Entry} Entry */
/** @typedef {import("./columns.js").Column} Column */

export class TableRow {
  #picture = h("div", { role: "gridcell", class: "glance" });
  /** @type {Entry["look"]} */
  #drawn;
  #cells = COLUMNS.map(({ key }) =>
    h("div", { role: "gridcell", "data-column": key }),
  );
  /** What it shows. @type {Entry | undefined} */
  #entry;
  #marks = "";
  /** What each cell was made for. @type {string[]} */
  #shown = [];
  /** The columns whose typing is on its way to the job. @type {Column[]} */
  #saving = [];

  /**
   * @param {import("../rows.js").PartRows} rows
   * @param {number} index
   * @param {(event: MouseEvent) => void} onTick
   */
  constructor(rows, index, onTick) {
    this.rows = rows;
    this.index = index;
    this.tick = h("input", { type: "checkbox", click: onTick });
    const ticked = h("label", {}, this.tick);
    this.element = h(
      "div",
      { role: "row", "data-index": index },
      h("div", { role: "gridcell", "data-column": "tick" }, ticked),
      this.#picture,
      this.#cells,
    );
  }

  /** Whether it holds typing that the job does not have, so that it must stay on the page. */
  get isBusy() {
    const busy = ":focus, .trouble";
    return this.#saving.length > 0 || !!this.element.querySelector(busy);
  }

  /** @param {string} key Of a column, or "tick". @returns {HTMLElement} */
  control(key) {
    const cell = this.element.querySelector(`[data-column="${key}"]`);
    return /** @type {HTMLElement} */ (
      cell?.querySelector("input, select") ?? cell
    );
  }

  /** Its cells are made again at the next showing, whatever they hold. */
  forget() {
    this.#marks = "";
    this.#shown = [];
  }

  /** @param {Entry} entry @param {{isChosen: boolean, isSelected: boolean}} marks */
  show(entry, { isChosen, isSelected }) {
    const { element, tick } = this;
    const marks = `${isChosen} ${isSelected}`;
    if (entry === this.#entry && marks === this.#marks) return;
    this.#entry = entry;
    this.#marks = marks;
    const name = nameOf(entry.row);
    element.dataset.state = entry.state.kind;
    element.ariaLabel = name;
    element.ariaSelected = String(isSelected);
    element.ariaCurrent = isChosen ? "true" : null;
    tick.checked = isSelected;
    tick.ariaLabel = `Select ${name}`;
    if (entry.look && entry.look !== this.#drawn)
      fill(this.#picture, smallPicture(entry.look, this.index));
    this.#drawn = entry.look;
    COLUMNS.forEach((column, place) => {
      this.#showCell(column, place, entry);
      const control = this.control(column.key);
      if (control !== this.#cells[place])
        control.ariaLabel = `${column.title} of ${name}`;
      control.tabIndex = isChosen ? 0 : -1;
    });
    tick.tabIndex = isChosen ? 0 : -1;
  }

  /** @param {Column} column @param {number} place @param {Entry} entry */
  #showCell(column, place, entry) {
    const text = column.text(entry);
    const usual = column.usual?.(entry, this.rows.job);
    const shown = JSON.stringify([text, usual]);
    if (shown === this.#shown[place]) return;
    this.#shown[place] = shown;
    const cell = this.#cells[place];
    cell.title = column.choices ? "" : text;
    if (column.isFixed?.(entry.row)) return void fill(cell, text);
    const hasFocus = cell.contains(document.activeElement);
    if (hasFocus && this.#saving.includes(column)) return;
    const save = (/** @type {string} */ typed) => this.#save(column, typed);
    const attributes = {
      placeholder: usual,
      inputmode: column.key === "quantity" && "numeric",
      list: column.key === "material" && "materials-of-parts",
    };
    // Taking a field off the page would save what is half typed in it.
    cell.querySelector("input")?.addEventListener("change", stop, true);
    fill(
      cell,
      column.choices
        ? choice("", text, column.choices, save)
        : field("", text, save, attributes),
    );
    if (hasFocus) this.control(column.key).focus();
  }

  /** @param {Column} column @param {string} text */
  async #save(column, text) {
    const { rows, index } = this;
    const name = `Change ${nameOf(rows.all[index])}`;
    this.#saving.push(column);
    try {
      await rows.setCells([{ row: index, column: column.key, text }], name);
    } finally {
      this.#saving.splice(this.#saving.indexOf(column), 1);
    }
  }
}

/** @param {Event} event */
function stop(event) {
  event.stopImmediatePropagation();
}
