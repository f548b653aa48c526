// Step 1: what is to be cut, and how many. A few parts each have their card above the table; of many, the chosen one has it beside.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { shortcut } from "../../../report/viewer/keys.js";
import { count, units } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { action } from "../fields/forms.js";
import { footer } from "../frame/layout.js";
import { orderCard, takesFromBook } from "../orders/card.js";
import { materialsOf, reload } from "../server/shop.js";
import { PartCard } from "./card/card.js";
import { droppedCards, namePatternField } from "./intake/dropped.js";
import { addFiles, filePickers } from "./intake/dropping.js";
import { listsCard } from "./intake/list_cards.js";
import { askToPaste, listenToPasting } from "./intake/pasting.js";
import { likeNotes, troubleBanner } from "./remedies.js";
import { PartRows, quantityOf } from "./rows.js";
import { askForShape } from "./shapes.js";
import { entriesOf } from "./table/columns.js";
import { listenToKeys } from "./table/keys.js";
import { selectionBar } from "./table/selected_rows.js";
import { PartsTable } from "./table/table.js";

/** Up to so many rows, all have their cards. */
const FEW = 6;
/** In milliseconds: a card waits so long, as the arrow keys may pass on. */
const CARD_PAUSE = 90;

class PartsPage {
  /** @type {PartCard[]} */
  #cards = [];
  #timer = 0;
  /** What the banner and the notes were made for. */
  #summed = "";
  #busy = h("span", { class: "own", role: "status" });
  #filter = h("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": "Filter the rows",
  });
  #only = h("span");
  #news = h("div", { class: "news" });
  #summary = h("div", { class: "summary" });
  #none = h("p", { class: "none", hidden: true }, "No row matches.");
  #details = h("div", { class: "details" });
  #lists = h("div", { class: "details" });
  #layout = h("div", { class: "parts-layout" });
  #total = h("p", { class: "own", role: "status" });

  /** @param {HTMLElement} page @param {PartRows} rows */
  constructor(page, rows) {
    const { job } = rows;
    this.rows = rows;
    this.table = new PartsTable(rows);
    this.next = button("Next: machine and stock", () => job.go("setup"), {
      class: "primary",
      "data-key": "n",
    });
    this.dropZone = h(
      "section",
      { class: "drop" },
      h("h2", {}, "Drop drawings, a folder, a cut list or a ZIP here"),
      namePatternField(job),
    );
    const materials = materialsOf(job.shop).map((value) =>
      h("option", { value }),
    );
    fill(
      this.#layout,
      h(
        "div",
        { class: "listed" },
        this.#news,
        this.#summary,
        this.table.element,
        this.#none,
      ),
      h(
        "div",
        { class: "cards" },
        this.#details,
        this.dropZone,
        this.#lists,
        orderCard(rows),
      ),
      h("datalist", { id: "materials-of-parts" }, materials),
    );
    const bottom = footer(this.#total, selectionBar(this.table), this.next);
    fill(page, this.#toolbar(), this.#layout, bottom);
    listenToKeys(this.table);
    listenToPasting(page, this.table);
    rows.addEventListener("rows", () => this.#drawRows());
    rows.addEventListener("values", () => this.#drawValues());
    // The refusal of an earlier paste is past once something has been taken.
    for (const kind of ["rows", "values"])
      rows.addEventListener(kind, () =>
        document.querySelector(".toast")?.remove(),
      );
    const drawLooks = () => this.#drawLooks();
    // Another card may have asked for the same looks first, so that no batch is left to tell of.
    const read = () => rows.glances.read(rows.all, drawLooks).then(drawLooks);
    rows.addEventListener("rows", read);
    rows.addEventListener("values", read);
    this.table.addEventListener("chosen", () => this.#followChoice());
  }

  get #isFew() {
    return this.rows.all.length <= FEW;
  }

  #toolbar() {
    const { rows } = this;
    /** @param {import("./intake/dropping.js").Dropped[]} dropped */
    const take = async (dropped) => {
      fill(this.#busy, `Reading ${count(dropped.length, "file")}…`);
      await addFiles(rows, dropped).finally(() => fill(this.#busy));
      // A job file brings its own order, machine and unit.
      if (dropped.some(({ path }) => /\.toml$/i.test(path))) reload();
    };
    const sides = units.inches
      ? { width: "8in", height: "4in" }
      : { width: 200, height: 100 };
    const addRectangle = () =>
      rows.add({ ...sides, quantity: 1 }, "Add a rectangle");
    const addShape = (/** @type {string} */ shape) =>
      rows.add({ shape, quantity: 1 }, "Add a shape");
    const focusLast = () => this.table.focus(rows.all.length - 1, "quantity");
    this.#filter.addEventListener("input", () => {
      rows.show({ filter: this.#filter.value });
      this.#arrange();
    });
    return h(
      "div",
      { class: "bar parts-tools" },
      filePickers(take),
      button("Paste rows", () => askToPaste(rows), { "data-key": "v" }),
      action("Add a rectangle", addRectangle, { "data-key": "r" }),
      button(
        "Add a shape",
        () => askForShape(rows.job, undefined, addShape, focusLast),
        {
          "data-key": "s",
        },
      ),
      this.#busy,
      this.#only,
      shortcut("Find", "/", () => this.#filter.focus()),
      this.#filter,
    );
  }

  /** After rows have come or gone. */
  #drawRows() {
    const { rows, table } = this;
    const { scroll = 0, chosen = 0 } = rows.view;
    const isFirst = !this.#layout.dataset.rows;
    const extent = this.#isFew ? "few" : "many";
    this.#layout.dataset.rows = rows.all.length > 0 ? extent : "none";
    rows.show({ chosen: Math.max(0, Math.min(chosen, rows.all.length - 1)) });
    if (this.#isFew) rows.show({ filter: "", only: undefined });
    this.#filter.value = rows.view.filter ?? "";
    this.#filter.hidden = this.#isFew;
    const before = this.#isFew ? this.dropZone : this.#summary;
    if (before.nextSibling !== table.element) before.after(table.element);
    this.#summed = "";
    table.entries = entriesOf(rows);
    table.order = [];
    table.clear();
    this.#arrange();
    if (isFirst) table.element.scrollTop = scroll;
    else table.reveal(rows.view.chosen ?? 0);
    this.#drawNews();
    this.#drawCards();
    this.#drawTotals();
  }

  #drawNews() {
    const onClose = () => {
      this.#drawNews();
      this.#drawValues();
    };
    fill(this.#news, droppedCards(this.rows, onClose));
    fill(this.#lists, listsCard(this.rows));
  }

  #drawValues() {
    this.table.entries = entriesOf(this.rows);
    this.table.draw();
    this.#cards.forEach((card) => card.sync());
    this.#drawTotals();
  }

  /** Sizes and states are known only now. The rows stay where they are while one is worked on. */
  #drawLooks() {
    const { table, rows } = this;
    table.entries = entriesOf(rows);
    const { sort = "", only, filter } = rows.view;
    const restsOnLooks = only || filter || ["size", "state"].includes(sort);
    const isWorkedOn = this.#layout.querySelector(
      ".parts-table .body :focus, .details :focus",
    );
    if (restsOnLooks && !isWorkedOn) this.#arrange();
    else table.draw();
    this.#drawTotals();
  }

  #arrange() {
    const { table, rows } = this;
    table.arrange();
    const isRead = table.entries.every(({ look }) => look);
    if (rows.view.only && table.order.length === 0 && isRead)
      return this.#showOnly(undefined);
    const { only } = rows.view;
    const showAll = () => this.#showOnly(undefined);
    fill(
      this.#only,
      only &&
        button(`Only rows ${only.words} ✕`, showAll, {
          "aria-pressed": "true",
        }),
    );
    this.#none.hidden = table.order.length > 0 || rows.all.length === 0;
  }

  /** @param {import("./rows.js").View["only"]} only @returns {void} */
  #showOnly(only) {
    if (this.#isFew && only) {
      const troubled = this.#cards.find(
        ({ index }) => this.table.entries[index].state.kind === "fault",
      );
      return troubled?.element.scrollIntoView();
    }
    if (only) this.#filter.value = "";
    this.rows.show({ only, filter: this.#filter.value });
    this.#arrange();
  }

  #followChoice() {
    clearTimeout(this.#timer);
    const { chosen } = this.rows.view;
    if (this.#isFew || this.#cards[0]?.index === chosen) return;
    this.#timer = setTimeout(() => this.#changeCard(), CARD_PAUSE);
  }

  /** A card with a refused field stays, or the refusal would be gone with it. */
  async #changeCard() {
    const isSettled = await settle(this.#details);
    const shown = this.#cards[0]?.index;
    if (!isSettled) this.table.choose(shown);
    else if (shown !== this.rows.view.chosen) this.#drawCards();
  }

  #drawCards() {
    clearTimeout(this.#timer);
    const { rows } = this;
    const indices = this.#isFew
      ? [...rows.all.keys()]
      : [rows.view.chosen ?? 0];
    const wasOpen = !this.#isFew && this.#cards[0]?.more.open;
    this.#cards = indices.map((index) => new PartCard(rows, index));
    if (wasOpen) this.#cards[0].more.open = true;
    fill(
      this.#details,
      this.#cards.map((card) => card.element),
    );
  }

  #drawTotals() {
    const { rows } = this;
    const { entries } = this.table;
    const unread = entries.filter(({ look }) => !look).length;
    const refused = entries.filter(
      ({ state }) => state.kind === "fault",
    ).length;
    const pieces = entries.reduce((all, { row, look }) => {
      const each = look?.refusal ? [] : (look?.parts ?? []);
      return (
        all +
        quantityOf(row) * each.reduce((own, part) => own + part.quantity, 0)
      );
    }, 0);
    const questions = rows.questions.map(({ name }) => name);
    const bad = (/** @type {string} */ words) =>
      h("span", { class: "bad" }, `✕ ${words}`);
    fill(
      this.#total,
      h(
        "strong",
        {},
        unread > 0 ? `Reading, ${unread} to go…` : count(pieces, "part"),
      ),
      refused > 0 && bad(`${count(refused, "row")} to mend or remove`),
      questions.length > 0 &&
        bad(
          `${questions.length > 1 ? count(questions.length, "file") : questions[0]} to settle first`,
        ),
    );
    const isEmpty = pieces + unread === 0 && !takesFromBook(rows.job.document);
    this.next.disabled = isEmpty || questions.length > 0;
    this.#drawSummary();
  }

  /** Only when it has something else to say, as its buttons may have the focus. */
  #drawSummary() {
    const { rows } = this;
    const { entries } = this.table;
    const said = entries.map(({ look, state, row }) => [
      state.kind === "fault" && [row.name, look?.refusal?.message],
      look?.notes.map(({ message }) => message),
    ]);
    const summed = JSON.stringify(said);
    if (summed === this.#summed) return;
    this.#summed = summed;
    const showOnly = this.#showOnly.bind(this);
    const isOpen = Boolean(this.#summary.querySelector(".like-notes[open]"));
    fill(
      this.#summary,
      troubleBanner(rows, entries, showOnly, !this.#isFew),
      !this.#isFew && likeNotes(rows, entries, showOnly, isOpen),
    );
  }
}

/** @param {HTMLElement} page @param {import("../server/job.js").Job} job */
export async function partsPage(page, job) {
  const rows = new PartRows(job);
  await rows.load();
  new PartsPage(page, rows);
  rows.tell("rows");
  if (!rows.view.wantsShape) return;
  rows.show({ wantsShape: false });
  const index = rows.view.chosen ?? 0;
  const change = (/** @type {string} */ shape) =>
    rows.edit([index], (row) => (row.shape = shape), "Change the shape");
  await askForShape(job, rows.all[index].shape, change);
}
