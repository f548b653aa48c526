// The table of a job's parts. Only the rows in sight are on the page, so that thousands scroll as well as ten.
import { button, fill, h } from "../../../../report/viewer/dom.js";
import { COLUMNS, headingOf, shownOrder } from "./columns.js";
import { TableRow } from "./row.js";

/** In pixels, as the style sheet has it. */
const ROW_HEIGHT = 44;
/** At least so many rows are kept ready above and below those in sight. */
const SPARE_ROWS = 3;
/** Rows come and go so many at a time, since a browser paints the whole table again whenever one does. */
const BLOCK = 8;

/** Tells when the row that is "chosen", or the rows that are "selected", have changed. */
export class PartsTable extends EventTarget {
  /** @type {import("./columns.js").Entry[]} */
  entries = [];
  /** The indices of the rows that show, from the top. It changes with the view, and not while cells are typed in. @type {number[]} */
  order = [];
  /** @type {Set<number>} */
  selected = new Set();
  /** Those on the page, by their indices. @type {Map<number, TableRow>} */
  #made = new Map();
  /** By a row's index, its place in `order`. @type {Map<number, number>} */
  #places = new Map();
  /** The index of the row that was ticked last, where a range starts. */
  #anchor = -1;
  /** The first place that was made ready. */
  #first = 0;
  #body = h("div", { role: "rowgroup", class: "body" });
  #all = h("input", { type: "checkbox", "aria-label": "Select all rows" });
  #headings = COLUMNS.map((column) =>
    h(
      "div",
      { role: "columnheader", "data-column": column.key },
      button(headingOf(column), () => this.#sortBy(column.key), {
        title: `Sort by ${column.title.toLowerCase()}`,
      }),
    ),
  );

  /** @param {import("../rows.js").PartRows} rows */
  constructor(rows) {
    super();
    this.rows = rows;
    const head = h(
      "div",
      { role: "row", class: "head", "aria-rowindex": 1 },
      h(
        "div",
        { role: "columnheader", "data-column": "tick" },
        h("label", {}, this.#all),
      ),
      h("div", { role: "columnheader", "aria-label": "Picture" }),
      this.#headings,
    );
    const about = {
      role: "grid",
      "aria-label": "Parts",
      "aria-multiselectable": "true",
    };
    this.element = h(
      "div",
      { class: "parts-table", ...about },
      head,
      this.#body,
    );
    this.#all.addEventListener("change", () =>
      this.select(this.#all.checked ? this.order : []),
    );
    this.element.addEventListener("scroll", () => {
      rows.show({ scroll: this.element.scrollTop });
      if (this.#ready().first !== this.#first) this.draw();
    });
    for (const kind of ["focusin", "click"])
      this.#body.addEventListener(kind, ({ target }) => {
        const at = this.cellOf(target);
        if (at) this.choose(at.index);
      });
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** The row and the column's key of an element within the table. @param {EventTarget | null} target */
  cellOf(target) {
    if (!(target instanceof Element) || !this.#body.contains(target))
      return null;
    const index = target.closest("[data-index]")?.getAttribute("data-index");
    const key = target.closest("[data-column]")?.getAttribute("data-column");
    return index ? { index: Number(index), key: key ?? "" } : null;
  }

  /** @param {number} index */
  placeOf(index) {
    return this.#places.get(index) ?? -1;
  }

  /** How many rows are in sight. */
  get pageSize() {
    return Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1);
  }

  /** After rows have come or gone, when an index may be another part's. */
  clear() {
    this.#made.clear();
    fill(this.#body);
    this.select([]);
  }

  /** Shows the job's values again in place of any typing that was refused. */
  renew() {
    this.#made.forEach((row) => row.forget());
    this.draw();
  }

  /** Sorts and filters by the view. A row that is out of it is not selected, so that no change reaches it unseen. */
  arrange() {
    const { view } = this.rows;
    this.order = shownOrder(this.entries, this.rows);
    this.#places = new Map(this.order.map((index, place) => [index, place]));
    this.element.ariaRowCount = String(this.order.length + 1);
    const way = view.isDescending ? "descending" : "ascending";
    COLUMNS.forEach(({ key }, place) => {
      this.#headings[place].ariaSort = key === view.sort ? way : null;
    });
    if (!this.#places.has(view.chosen ?? -1) && this.order.length > 0)
      this.choose(this.order[0]);
    this.select([...this.selected].filter((index) => this.#places.has(index)));
  }

  /** Upwards, downwards, and then as in the job. @param {string} key */
  #sortBy(key) {
    const { sort, isDescending } = this.rows.view;
    if (sort !== key) this.rows.show({ sort: key, isDescending: false });
    else if (!isDescending) this.rows.show({ isDescending: true });
    else this.rows.show({ sort: undefined });
    this.element.scrollTop = 0;
    this.arrange();
  }

  /** @param {number} index */
  choose(index) {
    if (index === this.rows.view.chosen) return;
    this.rows.show({ chosen: index });
    this.draw();
    this.dispatchEvent(new Event("chosen"));
  }

  /** @param {Iterable<number>} indices */
  select(indices) {
    this.selected = new Set(indices);
    const { size } = this.selected;
    this.#all.checked = size > 0 && size === this.order.length;
    this.#all.indeterminate = size > 0 && size < this.order.length;
    this.draw();
    this.dispatchEvent(new Event("selected"));
  }

  /** With Shift, all from the last that was ticked. @param {number} index @param {MouseEvent} event */
  #tick(index, event) {
    const from = event.shiftKey ? this.placeOf(this.#anchor) : -1;
    const to = this.placeOf(index);
    const range =
      from < 0
        ? [index]
        : this.order.slice(Math.min(from, to), Math.max(from, to) + 1);
    const selected = new Set(this.selected);
    const isOn = !selected.has(index);
    range.forEach((own) => (isOn ? selected.add(own) : selected.delete(own)));
    this.#anchor = index;
    this.select(selected);
  }

  /** Scrolls no further than it must. @param {number} index */
  reveal(index) {
    const { element } = this;
    const top = this.placeOf(index) * ROW_HEIGHT;
    const least = top + 2 * ROW_HEIGHT - element.clientHeight;
    if (top >= 0)
      element.scrollTop = Math.min(top, Math.max(least, element.scrollTop));
    this.draw();
  }

  /** @param {number} index @param {string} key */
  focus(index, key) {
    this.choose(index);
    this.reveal(index);
    const control = this.#made.get(index)?.control(key);
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  /** The places in `order` that are to be on the page, from `first` until `end`. The first may be negative. */
  #ready() {
    const { scrollTop, clientHeight } = this.element;
    const top = scrollTop / ROW_HEIGHT - SPARE_ROWS;
    const first = BLOCK * Math.floor(top / BLOCK);
    const inSight = Math.ceil(clientHeight / ROW_HEIGHT);
    return { first, end: first + BLOCK + inSight + 2 * SPARE_ROWS };
  }

  draw() {
    const { chosen = -1 } = this.rows.view;
    const { first, end } = this.#ready();
    this.#first = first;
    const wanted = new Set(this.order.slice(Math.max(0, first), end));
    // Tab leads into the table by the chosen row.
    if (this.#places.has(chosen)) wanted.add(chosen);
    for (const [index, row] of this.#made) {
      if (wanted.has(index) || row.isBusy) continue;
      row.element.remove();
      this.#made.delete(index);
    }
    for (const index of wanted) if (!this.#made.has(index)) this.#make(index);
    let last = this.order.length;
    const placed = [...this.#made.values()].map((row) => ({
      row,
      // One that is filtered out while its typing is refused stands at the end.
      place: this.#places.get(row.index) ?? last++,
    }));
    this.#body.style.height = `${last * ROW_HEIGHT}px`;
    placed.sort((one, other) => one.place - other.place);
    for (const { row, place } of placed) {
      const isSelected = this.selected.has(row.index);
      const entry = this.entries[row.index];
      if (entry)
        row.show(entry, { isChosen: row.index === chosen, isSelected });
      const rowIndex = String(place + 2);
      if (row.element.ariaRowIndex === rowIndex) continue;
      row.element.style.top = `${place * ROW_HEIGHT}px`;
      row.element.ariaRowIndex = rowIndex;
    }
    this.#putInOrder(placed.map(({ row }) => row.element));
  }

  /** @param {number} index */
  #make(index) {
    const onTick = (/** @type {MouseEvent} */ event) =>
      this.#tick(index, event);
    this.#made.set(index, new TableRow(this.rows, index, onTick));
  }

  /** As a screen reader goes through them. The row with the focus is not moved, as it would lose that. @param {HTMLElement[]} elements */
  #putInOrder(elements) {
    let next = this.#body.firstElementChild;
    for (const element of elements) {
      if (element === next || element.contains(document.activeElement))
        next = element.nextElementSibling;
      else this.#body.insertBefore(element, next);
    }
  }
}
