// The page that plays a program from elsewhere, which is not kept.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { Player } from "../../../report/viewer/player.js";
import { choice, filePicker, valueOf } from "../fields/forms.js";
import { scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { upload } from "../server/api.js";

/** @typedef {import("../server/shop.js").Shop} Shop */

/** The ways to read a program, each with its title. @param {Shop} shop */
function readings(shop) {
  const builtIn = shop.posts.filter(({ name }) => !name.includes("."));
  const kinds = ["plasma", "laser", "router"];
  return [
    ["", "by its text"],
    ...kinds.map((kind) => [kind, `plain G-code for a ${kind} machine`]),
    ...builtIn.map(({ name, about }) => [name, about.title]),
  ];
}

/** @param {HTMLElement} page @param {Shop} shop @param {File} file @param {string} post With none, it is read by its text. */
async function play(page, shop, file, post) {
  const asked = new URLSearchParams({ path: file.name, post });
  const playback = await upload(`play?${asked}`, file);
  const player = new Player(playback);
  const options = readings(shop).map(([value, title]) => {
    const words = value || post ? title : `${title}: ${playback.rules}`;
    return h("option", { value, selected: value === post }, words);
  });
  const change = () => play(page, shop, file, picker.value);
  const picker = h("select", { "aria-label": "Read it as", change }, options);
  const another = button("Another", () => uploadPage(page, shop));
  player.stage.tools.prepend(another, picker);
  fill(page, player.element);
}

/** @param {HTMLElement} page @param {Shop} shop */
export function uploadPage(page, shop) {
  const rules = choice("Read it as", "", readings(shop));
  const said = h("div");
  const take = (/** @type {File} */ file) =>
    play(page, shop, file, valueOf(rules)).catch((error) =>
      fill(said, trouble(error)),
    );
  const picker = filePicker("Choose a program", take, { class: "primary" });
  const zone = h(
    "section",
    { class: "drop" },
    h("h2", {}, "Drop a program here"),
    h("p", {}, "G-code, ESSI, HP-GL or OpenSBP, from any CAM"),
    h("div", { class: "row" }, rules, picker),
  );
  fill(page, scrolling("narrow", zone, said));
}
