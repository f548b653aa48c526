// The dialog that makes a program for the rest of a sheet.
import { button, fill, h } from "../../report/viewer/dom.js";
import { Board } from "./board.js";
import { enter, field, valueOf } from "./forms.js";
import { notes, trouble } from "./messages.js";
import { opener, saver } from "./result_links.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("./dry_run.js").Programs} Programs */

/** @param {Job} job @param {Programs} nest @param {import("./dry_run.js").Sheet} sheet */
export function restart(job, nest, sheet) {
  const [board, made] = [new Board(), h("div", { class: "row" })];
  const choose = (/** @type {number} */ index) => {
    board.chosen = index;
    board.stage.redraw();
    fill(made);
  };
  const pieces = sheet.placements.map((at, i) => at.piece ?? i + 1);
  const number = field(
    "First part to cut",
    "",
    (text) => choose(pieces.indexOf(Number(text))),
    { inputmode: "numeric" },
  );
  board.isNumbered = true;
  board.stage.onTap = (point) => enter(number, pieces[board.at(point)] ?? "");
  const make = async () => {
    const wanted = {
      path: nest.folder,
      sheet: nest.layout.sheets.indexOf(sheet) + 1,
      part: Math.max(0, parseInt(valueOf(number)) || 0),
    };
    const { path, warnings, error } = await job
      .call("POST", "restart", wanted)
      .catch((error) => ({ error }));
    fill(
      made,
      error
        ? trouble(error)
        : [
            opener(job, "Dry-run it", path.replace(/[^.]*$/, "html")),
            saver(job, "Save the restart", path),
            notes(
              warnings.filter(
                (/** @type {import("./messages.js").Diagnostic} */ own) =>
                  /marks|chain|X0 Y0/.test(own.message),
              ),
            ),
          ],
    );
  };
  fill(
    board.stage.tools,
    button("Close", () => dialog.close()),
    h("h2", {}, "Tap the first part that is still to be cut"),
  );
  const dialog = h(
    "dialog",
    { class: "large", close: () => dialog.remove() },
    board.stage.element,
    h("div", { class: "row" }, number, button("Make the program", make), made),
  );
  document.body.append(dialog);
  dialog.showModal();
  board.show(nest.layout.parts, sheet);
}
