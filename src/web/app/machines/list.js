// The list of the shop's machines, and setting up a new one.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { INCH, units } from "../../../report/viewer/units.js";
import { choice, enter, field, filePicker, valueOf } from "../fields/forms.js";
import { checkLongLength, plainNumber, sidesOf } from "../fields/sizes.js";
import { scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { call, upload } from "../server/api.js";
import { linkToMachine, openMachine } from "../server/machine.js";
import { materialsCard } from "../settings/materials.js";

/** @typedef {import("../server/shop.js").Shop} Shop */

/** In place of a profile: what `machine.toml` says. */
const DEFAULTS = "defaults";

/** @param {string} size A profile's, as in 48x33in. @param {boolean} inches */
function wholeSides(size, inches) {
  const sides = (sidesOf(size) ?? []).map((side) =>
    inches ? side / INCH : side,
  );
  // Rounded down, as a table must not seem larger than it is.
  return sides.map((side) => Math.floor(side + 1e-6));
}

/** It asks which machine, which unit and what size. @param {Shop} shop @param {string} title @param {(name: string) => void} onMade */
export function newMachineCard(shop, title, onMade) {
  let isSizeTyped = false;
  const check = (/** @type {string} */ text) =>
    checkLongLength(text, valueOf(unit) === "in");
  const sides = ["X", "Y"].map((axis) =>
    field(`Table along ${axis}`, "", undefined, {
      inputmode: "decimal",
      check,
      input: () => (isSizeTyped = true),
    }),
  );
  const suggest = () => {
    const size = shop.profiles.find(
      ({ name }) => name === valueOf(profile),
    )?.size;
    sides.forEach((side) => (side.hidden = valueOf(profile) === DEFAULTS));
    if (size && !isSizeTyped)
      wholeSides(size, valueOf(unit) === "in").forEach((side, i) =>
        enter(sides[i], side),
      );
  };
  const profiles = shop.profiles.map(({ name, title }) => [name, title]);
  const own = shop.usual_post
    ? [[DEFAULTS, "The one that the shop's defaults describe"]]
    : [];
  /** @type {HTMLElement} */
  const profile = choice(
    "Which machine",
    "",
    [["", "choose…"], ...own, ...profiles],
    suggest,
  );
  /** @type {HTMLElement} */
  const unit = choice(
    "Which unit",
    units.inches ? "in" : "mm",
    [
      ["mm", "millimetres"],
      ["in", "inches"],
    ],
    suggest,
  );
  const name = field("Its name", "", undefined, {
    placeholder: "after its kind",
  });
  const said = h("div");
  const add = async () => {
    if (!valueOf(profile))
      return fill(
        said,
        trouble({ message: "choose the machine, or the one most like it" }),
      );
    const inches = valueOf(unit) === "in";
    // The unit may have changed since they were typed.
    sides.map(valueOf).forEach(check);
    const asked = {
      name: valueOf(name),
      profile: valueOf(profile),
      inches,
      size: sides.map(valueOf).map(plainNumber).join("x"),
    };
    const made = await call("POST", "machines", asked).catch(
      (error) => void fill(said, trouble(error)),
    );
    if (!made) return;
    localStorage.setItem("inches", String(inches));
    onMade(made);
  };
  return h(
    "section",
    { class: "card" },
    h("h2", {}, title),
    profile,
    h(
      "div",
      { class: "fields" },
      unit,
      sides,
      shop.machines.length > 0 && name,
    ),
    said,
    h("div", {}, button("Set it up", add, { class: "primary" })),
  );
}

/** @param {HTMLElement} page @param {Shop} shop */
export function machinesPage(page, shop) {
  const row = (
    /** @type {import("../server/shop.js").Machine} */ {
      name,
      about,
      process,
      inches,
      error,
    },
  ) =>
    h(
      "a",
      { class: "button", href: linkToMachine(name) },
      h("strong", {}, name, name === shop.usual_machine && " (usual)"),
      h("span", {}, process),
      h(
        "span",
        { class: error && "bad" },
        error ? "its file is at fault" : (about?.title ?? "cut by hand"),
      ),
      h("span", {}, !error && (inches ? "inches" : "millimetres")),
    );
  const said = h("div");
  const take = (/** @type {File} */ file) =>
    upload(
      `machine-file?${new URLSearchParams({ name: file.name })}`,
      file,
    ).then(openMachine, (error) => fill(said, trouble(error)));
  const heading = h(
    "div",
    { class: "row" },
    h("h2", { class: "own" }, "Machines"),
    filePicker("Add from a file", take),
  );
  const list = h("div", { class: "machine-list" }, shop.machines.map(row));
  const cards = [
    newMachineCard(shop, "Set up a machine", openMachine),
    materialsCard(shop),
  ];
  fill(page, scrolling("narrow", heading, said, list, cards));
}
