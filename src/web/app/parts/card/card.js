// One row of a job in detail: its picture with any trouble ringed, and the ways to mend it.
import { button, fill, h } from "../../../../report/viewer/dom.js";
import { count, length } from "../../../../report/viewer/units.js";
import { worded } from "../../../../report/viewer/wording.js";
import { action, enter, field, valueOf } from "../../fields/forms.js";
import { replaceKeepingFocus } from "../../frame/layout.js";
import { matter, remedyButtons, trouble } from "../../messages/messages.js";
import { whose } from "../../orders/card.js";
import { menderOf, refusalOf, rightUnitButton } from "../remedies.js";
import { nameOf } from "../rows.js";
import { shapeValues } from "../shape_words.js";
import {
  blankLook,
  isCrowded,
  pictureOf,
  ringsOf,
  sizeOf,
} from "../../pictures/part_picture.js";
import { differingKeys, listed, put } from "../../server/job.js";
import { processOf } from "../../settings/holders.js";
import { remedyWords } from "../../settings/words.js";
import { enlarge } from "./enlarged.js";
import { cuttingFields, nestingFields, ownFields } from "./fields.js";
import { FoundParts } from "./found_parts.js";
import { layerQuestion, rememberButton, ruleRows } from "./line_rules.js";

/** @typedef {import("../../pictures/part_picture.js").Look} Look */

/** In pixels. */
const PICTURE = { width: 190, height: 160, border: 18 };
/** Of a drawing's parts, so many have their sizes beside the picture. */
const MOST_SIZES = 3;

/** @param {Look} look */
function sizesOf({ parts, units }) {
  const size = (/** @type {Look["parts"][0]} */ part) => {
    const facts = [
      length(...sizeOf(part)),
      part.holes?.length && count(part.holes.length, "hole"),
      part.pockets?.length && count(part.pockets.length, "pocket"),
      part.fills?.length && count(part.fills.length, "fill"),
      part.bands && `as cut, for ${count(part.bands.length, "edge band")}`,
      units && part.quantity > 1 && `${part.quantity} times`,
      part.quantity === 0 && "left out",
    ];
    return h("p", {}, facts.filter(Boolean).join(", "));
  };
  const more = parts.length - MOST_SIZES;
  return [
    ...parts.slice(0, MOST_SIZES).map(size),
    more > 0 && h("p", {}, `and ${more} more`),
    units && h("small", {}, `Read in ${worded(units, remedyWords)}`),
  ];
}

export class PartCard {
  #title = h("h2");
  #frame = h("div", { class: "picture" });
  #sizes = h("div", {}, "Reading…");
  #values = h("small");
  #told = h("div");
  #rules = h("div", { class: "fields" });
  #actions = h("div", { class: "row" });
  /** What the rows of layers and colours show. */
  #shownRules = "";
  /** The index of the note whose places are ringed. @type {number | undefined} */
  #ringed;
  /** The keys that its own fields are saving. @type {string[]} */
  #saving = [];
  /** The latest reading. @type {Promise<Look> | undefined} */
  #reading;
  /** Its fields, in groups that are made again when the row changes elsewhere. @type {{element: HTMLElement, make: () => HTMLElement}[]} */
  #groups = [];

  /** @param {import("../rows.js").PartRows} rows @param {number} index */
  constructor(rows, index) {
    this.rows = rows;
    this.index = index;
    /** The row as its fields show it. @type {import("../../server/job.js").Table} */
    this.known = rows.all[index];
    this.found = new FoundParts(index, this.own, this.set);
    const isDrawn = Boolean(this.known.file);
    this.more = h(
      "details",
      { open: !isDrawn && !this.known.name },
      h("summary", {}, isDrawn ? "Units, layers and more" : "Size and more"),
      this.#group(() => ownFields(rows.job, this.own, this.set)),
      this.#rules,
      this.#actions,
      this.#group(() => nestingFields(this.own(), this.set, this.#setCell)),
      this.#group(() =>
        cuttingFields(this.own(), this.set, processOf(rows.job)),
      ),
    );
    const counter = this.#group(() => this.#counter());
    const facts = h("div", {}, this.#title, this.#sizes, this.#values, counter);
    this.element = h(
      "section",
      { class: "card" },
      h("div", { class: "part" }, this.#frame, facts),
      this.#told,
      this.found.element,
      this.more,
      action("Remove", () => rows.remove([index]), { class: "plain" }),
    );
    this.#name();
    const glance = rows.glances.of(this.known);
    if (glance) this.#showPicture(glance);
    this.#read();
  }

  own = () => this.rows.all[this.index] ?? this.known;

  /** Gives the drawing as it is read then. */
  set = (/** @type {string} */ key) => (/** @type {unknown} */ value) => {
    const edit = (/** @type {import("../../server/job.js").Table} */ row) =>
      put(row, key, value);
    const name = `Change ${nameOf(this.own())}`;
    return this.#save(key, () => this.rows.edit([this.index], edit, name));
  };

  #setCell = (/** @type {string} */ column) => (/** @type {string} */ text) => {
    const cells = [{ row: this.index, column, text }];
    const name = `Change ${nameOf(this.own())}`;
    return this.#save(column, () => this.rows.setCells(cells, name));
  };

  /** @param {string} key @param {() => Promise<void>} write */
  async #save(key, write) {
    this.#saving.push(key);
    try {
      await write();
    } finally {
      this.#saving.splice(this.#saving.indexOf(key), 1);
    }
    return /** @type {Promise<Look>} */ (this.#reading);
  }

  /** @param {() => HTMLElement} make */
  #group(make) {
    const element = make();
    this.#groups.push({ element, make });
    return element;
  }

  /** Follows a change to the job's rows, wherever that was made. */
  sync() {
    const changed = differingKeys(this.known, this.own());
    this.known = this.own();
    if (changed.some((key) => !this.#saving.includes(key))) this.#renewFields();
    this.#name();
    if (changed.some((key) => key !== "quantity")) this.#read();
  }

  /** Only those whose value has changed, so that typing in the others goes on. */
  #renewFields() {
    for (const { element, make } of this.#groups) {
      const old = [...element.querySelectorAll(".field")];
      const fresh = [...make().querySelectorAll(".field")];
      old.forEach((own, place) => {
        const other = fresh[place];
        if (!(own instanceof HTMLElement && other instanceof HTMLElement))
          return;
        const control = own.querySelector("input, select");
        const isTypedIn = control === document.activeElement;
        if (control && !isTypedIn && valueOf(own) !== valueOf(other))
          own.replaceWith(other);
      });
    }
  }

  #name() {
    this.element.ariaLabel = nameOf(this.known);
    this.#title.textContent = nameOf(this.known);
  }

  #counter() {
    const quantity = () =>
      /** @type {HTMLElement} */ (row.querySelector(".field"));
    const step = (/** @type {number} */ by) => () => {
      const now = parseInt(valueOf(quantity())) || 0;
      enter(quantity(), Math.max(0, now + by));
    };
    /** @type {HTMLElement} */
    const row = h(
      "div",
      { class: "row counter" },
      button("−", step(-1), { "aria-label": "One fewer" }),
      field("Quantity", this.own().quantity ?? 1, this.#setCell("quantity"), {
        inputmode: "numeric",
      }),
      button("+", step(1), { "aria-label": "One more" }),
    );
    return row;
  }

  #read() {
    const { job } = this.rows;
    const part = [{ ...this.own(), quantity: 1 }];
    const asked = job.call("POST", "look", { ...job.document, part });
    /** @type {Promise<Look>} */
    const reading = asked.catch(blankLook).then((look) => {
      if (reading === this.#reading) this.#show(look);
      return look;
    });
    this.#reading = reading;
    const { shape } = this.own();
    if (shape)
      shapeValues(shape)
        .catch(() => "")
        .then(
          (words) => reading === this.#reading && fill(this.#values, words),
        );
  }

  /** @param {Look} look */
  #showPicture(look) {
    const rings = ringsOf(look, this.#ringed);
    const name = nameOf(this.known);
    const open = async () => {
      const whole = await /** @type {Promise<Look>} */ (this.#reading);
      const { index, own, set } = this;
      enlarge({ name, index, own, set }, whole, this.#ringed);
    };
    const attributes = {
      class: "picture",
      "aria-label": `Enlarge ${name}`,
      disabled: look.parts.length + look.drawn.length === 0,
      click: open,
    };
    const canvas = pictureOf(look, this.index, { ...PICTURE, rings });
    const frame = h(
      "div",
      { class: "picture" },
      h("button", attributes, canvas),
    );
    replaceKeepingFocus(this.#frame, frame);
    this.#frame = frame;
    const order = whose(this.known);
    fill(this.#sizes, order && h("p", {}, order), sizesOf(look));
  }

  /** @param {Look} look */
  #show(look) {
    this.#ringed = undefined;
    this.#showPicture(look);
    const mender = menderOf(this.rows, () => [this.index]);
    fill(
      this.#told,
      look.refusal &&
        (layerQuestion(look, this.own, this.set) ??
          trouble(refusalOf(look), mender)),
      look.notes.length > 0 && this.#notes(look, mender),
    );
    this.found.show(look);
    this.#showRules(look);
    const picked = listed(this.own().line).length;
    const forget = () => this.set("line")(undefined);
    fill(
      this.#actions,
      rememberButton(this.rows.job, this.own),
      picked > 0 && action(`Forget ${count(picked, "tapped line")}`, forget),
      this.own()["part-quantity"] &&
        action("Cut all its parts as drawn", () =>
          this.set("part-quantity")(undefined),
        ),
    );
    if (look.refusal && look.drawn.length) this.more.open = true;
  }

  /** @param {Look} look @param {import("../../messages/messages.js").Mender} mender */
  #notes(look, mender) {
    const ring = (/** @type {number} */ index) => {
      this.#ringed = index === this.#ringed ? undefined : index;
      this.#showPicture(look);
      shows.forEach((own, place) => {
        own.ariaPressed = String(place === this.#ringed);
      });
    };
    const shows = look.notes.map((note, index) =>
      button("Show where", () => ring(index), {
        class: "remedy",
        "aria-label": `Show where note ${index + 1} is`,
        "aria-pressed": "false",
        hidden: !isCrowded(look) || !note.place?.points.length,
      }),
    );
    const items = look.notes.map((note, index) =>
      h(
        "li",
        {},
        matter(note),
        shows[index],
        rightUnitButton(note, mender),
        remedyButtons(note, mender),
      ),
    );
    return h("ol", { class: "notes" }, items);
  }

  /** @param {Look} look */
  #showRules(look) {
    const rules = JSON.stringify([look.layers, look.colours]);
    if (rules === this.#shownRules) return;
    const fresh = h(
      "div",
      { class: "fields" },
      ruleRows(look, this.own, this.set),
    );
    replaceKeepingFocus(this.#rules, fresh);
    this.#rules = fresh;
    this.#shownRules = rules;
  }
}
