// The pieces of the open nest that are on no sheet.
import { h } from "../../../report/viewer/dom.js";
import { nameOf } from "../pictures/board.js";
import { action } from "../fields/forms.js";
import { partsThumbnail } from "../pictures/sheet_thumbnail.js";

/** @typedef {import("./by_hand/editor.js").Editor} Editor */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */

/** In pixels, of which the screen shows half. */
const PICTURE = 72;

/** @param {Editor} editor @param {import("./controls.js").Controls} controls @param {import("./by_hand/gestures.js").Gestures} gestures */
export function trayPanel(editor, controls, gestures) {
  const pieces = () => editor.nest.tray ?? [];
  const held = () => {
    const ids = new Set(pieces().map((at) => at.part));
    return editor.nest.parts.filter((part) => ids.has(part.id));
  };
  const row = (/** @type {Part} */ part) => {
    const place = () =>
      wasDragged() || editor.edit({ edit: "from-tray", part: part.id });
    const own = action("", place, {
      class: "in-tray",
      title: "Tap it, or drag it onto a sheet",
    });
    const wasDragged = gestures.dragFromTray(own, part.id);
    const picture = partsThumbnail(
      [part],
      [PICTURE, PICTURE],
      editor.nest.parts.indexOf(part),
    );
    own.append(picture, h("span", {}, nameOf(part)), h("strong"));
    return own;
  };
  const list = controls.redrawn(
    h("div", { class: "list" }),
    () => [editor.nestIndex, held().map((part) => [part.id, part.outer])],
    () => held().map(row),
  );
  controls.follow(() => {
    const counts = new Map();
    for (const { part } of pieces())
      counts.set(part, (counts.get(part) ?? 0) + 1);
    held().forEach((part, i) => {
      const own = list.children[i];
      own.ariaLabel = `Place ${nameOf(part)}, ${counts.get(part.id)} in the tray`;
      own.children[2].textContent = `× ${counts.get(part.id)}`;
    });
  });
  const leaveOut = controls.toggle(
    "Leave out",
    () => editor.nest.is_tray_left_out,
    (isOn) => editor.edit({ edit: "leave-out", is_left_out: isOn }),
    { title: "Makes the programs without these. The papers say so" },
  );
  const placeAll = action(
    "Place all",
    () => editor.edit({ edit: "from-tray" }),
    {
      title: "As many as fit on this sheet",
    },
  );
  const words = () => {
    if (!pieces().length) return "Drag parts here to take them off the sheet.";
    return Boolean(editor.nest.is_tray_left_out) && "These will not be cut.";
  };
  const tray = h(
    "section",
    { class: "tray", "aria-label": "Tray", "data-drop": "tray" },
    h("h3", {}, "Tray"),
    controls.text("small", words),
    list,
    controls.shown(
      h("div", { class: "pair" }, placeAll, leaveOut),
      () => pieces().length,
    ),
  );
  return controls.shown(tray, () => editor.isEditable);
}
