// The form that puts sheets on the rack, by their size or by a drawing of a shaped remnant.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { length } from "../../../report/viewer/units.js";
import {
  action,
  choice,
  enter,
  field,
  filePicker,
  sideField,
  thicknessField,
  tick,
  valueOf,
} from "../fields/forms.js";
import {
  checkPrice,
  plainNumber,
  stored,
  storedSize,
} from "../fields/sizes.js";
import { notes, trouble } from "../messages/messages.js";
import { call, upload } from "../server/api.js";
import { materialsOf } from "../server/shop.js";
import { settingsByName } from "../settings/words.js";
import { outline } from "./table.js";

/** A remnant's drawing, shown as it is read before it goes on the rack. */
class Drawing {
  element = h("div", { class: "list" });
  /** @type {File | undefined} */
  file;
  /** The settings for reading it. @type {Record<string, string>} */
  reading = {};

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  /** @param {File} [file] With none, sheets are given by their size again. */
  take(file) {
    this.file = file;
    this.reading = {};
    this.onChange();
    return this.#look();
  }

  /** @param {string} path @param {Record<string, string>} [more] */
  send(path, more) {
    const file = /** @type {File} */ (this.file);
    const asked = { ...more, ...this.reading, name: file.name };
    return upload(`${path}?${new URLSearchParams(asked)}`, file);
  }

  /** @param {string} name @param {string} value */
  #set(name, value) {
    if (value) this.reading[name] = value;
    else delete this.reading[name];
    return this.#look();
  }

  async #look() {
    const { file } = this;
    if (!file) return void fill(this.element);
    const found = await this.send("rack/outline").catch((error) => ({ error }));
    if (file !== this.file) return;
    /** @type {import("../messages/messages.js").Mender} */
    const mender = ({ setting, value }) =>
      settingsByName.get(setting)?.owner === "part"
        ? () => this.#set(setting, value ?? "")
        : undefined;
    const units = [
      ["", "as drawn"],
      ...(settingsByName.get("units")?.choices ?? []),
    ];
    const unit = choice(
      "Unit of the drawing",
      this.reading.units,
      units,
      (text) => this.#set("units", text),
    );
    const { entry, warnings = [], error } = found;
    fill(
      this.element,
      h(
        "div",
        { class: "row" },
        entry && outline(entry, 180),
        h(
          "p",
          { class: "own" },
          h("strong", {}, file.name),
          entry && length(entry.width, entry.height),
        ),
        h("div", { "data-setting": "units" }, unit),
        button("✕", () => this.take(), {
          "aria-label": "Give a size instead",
          class: "plain",
        }),
      ),
      error ? trouble(error, mender) : notes(warnings, mender),
    );
  }
}

/** @param {import("../server/shop.js").Shop} shop @param {() => Promise<unknown>} onAdded */
export function rackForm(shop, onAdded) {
  const fields = {
    material: field("Material", "", undefined, { choices: materialsOf(shop) }),
    thickness: thicknessField(""),
    length: sideField("Length", ""),
    width: sideField("Width", ""),
    count: field("Count", 1),
    price: field("Price of one", "", undefined, { check: checkPrice }),
    label: field("Label", "", undefined, { placeholder: "a number" }),
    remnant: tick("Remnant", false),
  };
  fields.material.dataset.setting = "material";
  fields.thickness.dataset.setting = "thickness";
  const said = h("div");
  const drawing = new Drawing(() => {
    for (const own of [fields.length, fields.width, fields.remnant])
      own.hidden = Boolean(drawing.file);
  });
  const send = () => {
    const typed = {
      material: valueOf(fields.material),
      thickness: stored(valueOf(fields.thickness)),
      count: valueOf(fields.count),
      price: plainNumber(valueOf(fields.price)),
      label: valueOf(fields.label),
    };
    if (drawing.file)
      return drawing.send("rack/remnant", typed).then(() => drawing.take());
    const size = storedSize(valueOf(fields.length), valueOf(fields.width));
    return call("POST", "rack", {
      ...typed,
      size,
      remnant: valueOf(fields.remnant) === "true",
    });
  };
  // Left in the form, these would book the next remnant as several, each at the price of a whole sheet.
  const startAnew = () => {
    enter(fields.count, 1);
    enter(fields.price, "");
    enter(fields.label, "");
    return onAdded().then(() => fill(said));
  };
  const add = () =>
    send().then(startAnew, (error) => fill(said, trouble(error)));
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Add sheets"),
      filePicker("Shaped remnant, from a drawing", (file) =>
        drawing.take(file),
      ),
    ),
    drawing.element,
    h("div", { class: "fields" }, Object.values(fields)),
    said,
    h("div", {}, action("Add to the rack", add, { class: "primary" })),
  );
}
