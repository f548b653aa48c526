// The page of one program, as it is saved beside that.
import { button, h, toggle } from "./dom.js";
import { showKeys } from "./keys.js";
import { Player } from "./player.js";
import { units } from "./units.js";

/** `page.html` calls it. @param {import("./program.js").Playback} playback */
export function showPage(playback) {
  units.inches = playback.inches;
  let player = new Player(playback);
  const readings = [playback, ...playback.alternatives];
  const readAgain = () => {
    const earlier = player.element;
    player = new Player({
      ...readings[rules.selectedIndex],
      text: playback.text,
    });
    earlier.replaceWith(player.element);
  };
  const rules = h(
    "select",
    { "aria-label": "Read it as", change: readAgain },
    readings.map((own) => h("option", {}, own.rules)),
  );
  const setInches = (/** @type {boolean} */ isOn) => {
    units.inches = isOn;
    player.describe();
  };
  const tools = [
    readings.length > 1 ? rules : h("small", {}, playback.rules),
    toggle("Inches", units.inches, setInches, { "data-key": "i" }),
    button("Keys", showKeys, { "data-key": "?" }),
  ];
  document.body.append(
    h(
      "header",
      { class: "bar" },
      h("h1", { class: "own" }, playback.name),
      tools,
    ),
    player.element,
  );
}
