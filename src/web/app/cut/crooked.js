// The two measured points of a plate that lies crooked on the table.
import { button, h } from "../../../report/viewer/dom.js";
import { unit } from "../../../report/viewer/units.js";
import { enter, lengthField, valueOf } from "../fields/forms.js";
import { stored } from "../fields/sizes.js";

const LABELS = ["Corner X", "Corner Y", "Edge X", "Edge Y"];

/**
 * The points stay while the tab is open, as a restart needs those that its plate was started with.
 * @param {string} plate Tells this sheet from all others.
 * @param {() => void} changed
 */
export function crookedFields(plate, changed) {
  const key = `crooked ${plate}`;
  /** @type {string[]} */
  const kept = JSON.parse(sessionStorage.getItem(key) ?? "[]");
  const read = () =>
    fields.map((own) => stored(valueOf(own)).replace(/(?<=[\d.])$/, unit()));
  const save = () => {
    sessionStorage.setItem(key, JSON.stringify(read()));
    changed();
  };
  /** @type {HTMLElement[]} */
  const fields = LABELS.map((label, i) =>
    lengthField(label, kept[i], save, {
      inputmode: "text",
      // A machine shows its place with three decimals.
      check: undefined,
      input: save,
      isLive: true,
    }),
  );
  const element = h(
    "details",
    { open: kept.some(Boolean) },
    h("summary", {}, "The plate lies crooked"),
    h(
      "small",
      {},
      "Jog to the plate's corner that should be at X0 Y0, and then far along an edge from there. Type what the machine shows at each, and do not zero it again.",
    ),
    h(
      "div",
      { class: "row" },
      fields,
      button("It lies square", () => fields.forEach((own) => enter(own, ""))),
    ),
  );
  const points = () => {
    // A comma parts X from Y, so a decimal one cannot stay.
    const [x, y, edgeX, edgeY] = read().map((own) => own.replace(",", "."));
    return x || y || edgeX || edgeY
      ? { corner: `${x},${y}`, edge: `${edgeX},${edgeY}` }
      : {};
  };
  return { element, points };
}
