// The names that the shop has for its materials.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { call } from "../server/api.js";
import { choice, field, valueOf } from "../fields/forms.js";
import { trouble } from "../messages/messages.js";
import { materialsOf, reload } from "../server/shop.js";

/** @param {string[]} materials Those that a name can stand for. @param {string} [name] */
export function aliasForm(materials, name) {
  const fields = [
    field("The shop's name", name, undefined, { placeholder: "as in Hardox" }),
    choice("Is cut as", "", [
      ["", "choose…"],
      ...materials.map((own) => [own]),
    ]),
  ];
  const said = h("div");
  const remember = () => {
    const [name, material] = fields.map(valueOf);
    return call("PUT", "aliases", { name, material }).then(reload, (error) =>
      fill(said, trouble(error)),
    );
  };
  return h(
    "div",
    {},
    h("div", { class: "row" }, fields, button("Remember", remember)),
    said,
  );
}

/** @param {import("../server/shop.js").Shop} shop */
export function materialsCard(shop) {
  const row = (/** @type {[string, string]} */ [name, material]) =>
    h(
      "div",
      { class: "row ruled" },
      h("p", { class: "own" }, `${name} is cut as ${material}`),
      button("Forget", () => call("PUT", "aliases", { name }).then(reload), {
        "aria-label": `Forget ${name}`,
      }),
    );
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Names of materials"),
    h(
      "small",
      {},
      "Usual grades such as A36, S235, 304 and 5052 are known already.",
    ),
    h("div", {}, Object.entries(shop.aliases).map(row)),
    aliasForm(materialsOf(shop)),
  );
}
