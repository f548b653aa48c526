// The dialog in which the bad pieces of a confirmed sheet are scrapped, so that they wait to be cut again.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { action, choice, field, valueOf } from "../fields/forms.js";
import { trouble } from "../messages/messages.js";
import { Board, numbersOn } from "../pictures/board.js";

/** Those of `known` that a text such as "4, 7-9" names. Nothing, if it names any other. @param {string} text @param {number[]} known */
function numbersIn(text, known) {
  const ranges = text.split(",").map((range) => range.split("-").map(Number));
  const isSound = (/** @type {number[]} */ ends) =>
    ends.length <= 2 && ends.every((end) => known.includes(end));
  if (!ranges.every(isSound)) return;
  return known.filter((own) =>
    ranges.some(([first, last = first]) => first <= own && own <= last),
  );
}

/** @param {import("./confirming.js").Confirming} confirming @param {number} sheet From 1. @param {number} runsCut */
export function askForScrap(confirming, sheet, runsCut) {
  const { nest } = confirming;
  const { parts, sheets } = nest.layout;
  const board = new Board();
  const said = h("div", { role: "status" });
  const numbers = numbersOn(sheets[sheet - 1]);
  const runs = Array.from({ length: runsCut }, (_, i) => [String(i + 1)]);
  const runField = choice("Of run", runsCut, runs, () => show());
  const pieceOf = (/** @type {number} */ number) => ({
    sheet,
    run: Number(valueOf(runField)),
    number,
  });
  const isScrapped = (/** @type {number} */ number) => {
    const { run } = pieceOf(number);
    return nest.progress?.scrapped.some(
      (own) => own.sheet === sheet && own.run === run && own.number === number,
    );
  };
  const show = () => {
    board.clashes = [...numbers.keys()].filter((i) => isScrapped(numbers[i]));
    board.stage.redraw();
  };
  const change = async (/** @type {number[]} */ chosen, undo = false) => {
    const pieces = chosen.map(pieceOf);
    if (pieces.length) await confirming.send({ pieces, undo }, said);
    show();
  };
  const typed = field("Or their numbers", "", undefined, {
    placeholder: "as in 4, 7-9",
  });
  const scrapTyped = () => {
    const chosen = numbersIn(valueOf(typed), numbers);
    if (chosen) return change(chosen.filter((own) => !isScrapped(own)));
    const message = "the sheet has no such pieces";
    const help = "type numbers from the picture, as in 4, 7-9";
    fill(said, trouble({ message, help }));
  };
  board.isNumbered = true;
  board.stage.onTap = (point) => {
    const number = numbers[board.at(point)];
    if (number) change([number], isScrapped(number));
  };
  const title = "Tap each piece that is no good. A second tap takes that back";
  fill(
    board.stage.tools,
    button("Close", () => dialog.close()),
    h("h2", {}, title),
  );
  const dialog = showDialog(
    { class: "large" },
    board.stage.element,
    h(
      "div",
      { class: "row" },
      runsCut > 1 && runField,
      typed,
      action("Scrap these", scrapTyped),
      said,
    ),
  );
  board.show(parts, sheets[sheet - 1]);
  show();
}
