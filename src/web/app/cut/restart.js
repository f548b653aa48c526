// The dialog for a sheet on the table: the rest of it, chosen pieces of it, or all of it on a crooked plate.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { COLOURS, drawPart } from "../../../report/viewer/plate.js";
import { action, enter, field, valueOf } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { Board, numbersOn } from "../pictures/board.js";
import { Refusal } from "../server/api.js";
import { contourAt, drawProgress, numberOf } from "./contours.js";
import { crookedFields } from "./crooked.js";
import { opener, saver } from "./result_links.js";
import { sendButton } from "./sending.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../dry_run/programs.js").Programs} Programs */
/** @typedef {import("../dry_run/programs.js").Sheet} Sheet */
/** @typedef {import("./contours.js").Contour} Contour */
/** @typedef {{board: Board, contours: Contour[], changed: () => void}} Table What each choice works on. */
/** @typedef {{title: string, noun: string, input?: HTMLElement, wanted: () => object}} Choice */

/** In pixels: a tap this near to a contour is meant for it. */
const REACH = 8;

/** @param {Table} table @returns {Choice} */
function rest(table) {
  const { board, changed } = table;
  const pieces = numbersOn(board.sheet);
  const input = field("First part or contour to cut", "", changed, {
    isLive: true,
    inputmode: "decimal",
    input: changed,
  });
  board.stage.onTap = (point) => {
    const own = contourAt(table.contours, point, REACH * board.stage.pixel);
    enter(input, own ? numberOf(own) : (pieces[board.at(point)] ?? ""));
  };
  const wanted = () => {
    const [, part, contour] =
      /^(\d{1,7})(?:[.,](\d{1,7}))?$/.exec(valueOf(input)) ?? [];
    if (!part)
      throw new Refusal({
        message: "It is not said where to go on",
        help: "Tap a part or a contour, or type its number, as in 7 or 7.3.",
      });
    return { part: Number(part), contour: contour && Number(contour) };
  };
  board.overlay = (pen) => {
    const typed = valueOf(input).replace(",", ".");
    const isStart = (/** @type {Contour} */ own) =>
      numberOf(own) === typed ||
      (String(own.piece) === typed && own.kind === "outline");
    board.chosen = pieces.findIndex((piece) => String(piece) === typed);
    let first = table.contours.findIndex(isStart);
    // A whole part starts with its holes.
    while (
      board.chosen >= 0 &&
      String(table.contours[first - 1]?.piece) === typed
    )
      first--;
    drawProgress(pen, table.contours, first, board.stage.pixel);
  };
  const title = "Tap the first contour, or the first whole part, still to cut";
  return { title, noun: "restart", input, wanted };
}

/** @param {Table} table @returns {Choice} */
function chosen({ board, changed }) {
  const pieces = numbersOn(board.sheet);
  const input = field("Pieces to cut", "", changed, {
    input: changed,
    isLive: true,
  });
  const typed = () =>
    valueOf(input)
      .split(/[\s,;]+/)
      .filter(Boolean);
  board.stage.onTap = (point) => {
    const piece = pieces[board.at(point)]?.toString();
    const others = typed().filter((own) => own !== piece);
    const isNew = piece && others.length === typed().length;
    enter(input, (isNew ? [...others, piece] : others).join(", "));
  };
  board.overlay = (pen) => {
    const all = new Set(typed().map(Number));
    board.sheet.placements.forEach((at, i) => {
      if (all.has(pieces[i]))
        drawPart(pen, board.partOf(at), at, [
          "#56b4e9c0",
          COLOURS.rapid,
          3 * board.stage.pixel,
        ]);
    });
  };
  const wanted = () => {
    if (!typed().length || !typed().every((own) => /^\d{1,7}$/.test(own)))
      throw new Refusal({
        message: "It is not said which pieces to cut",
        help: "Tap them, or type their numbers, as in 4, 7.",
      });
    return { only: typed().map(Number) };
  };
  return { title: "Tap the pieces to cut", noun: "pieces", input, wanted };
}

/** @returns {Choice} */
function whole() {
  const title = "The whole sheet, turned to match the plate";
  return { title, noun: "turned program", wanted: () => ({}) };
}

/** @param {Job} job @param {string[]} paths @param {string} noun */
function links(job, paths, noun) {
  return paths.flatMap((path, i) => {
    const step = paths.length > 1 ? `step ${i + 1}` : "";
    return [
      opener(job, `Dry-run ${step || "it"}`, path.replace(/[^.]*$/, "html")),
      saver(job, `Save ${step || `the ${noun}`}`, path),
    ];
  });
}

/** @param {Job} job @param {Programs} nest @param {Sheet} sheet @param {(table: Table) => Choice} choose */
function open(job, nest, sheet, choose) {
  const board = new Board();
  const made = h("div", { class: "row heeded", role: "status" });
  const which = {
    path: nest.folder,
    sheet: nest.layout.sheets.indexOf(sheet) + 1,
  };
  let changes = 0;
  const changed = () => {
    changes++;
    fill(made);
    board.stage.redraw();
  };
  board.isNumbered = true;
  board.sheet = sheet;
  /** @type {Table} */
  const table = { board, contours: [], changed };
  const choice = choose(table);
  const plate = crookedFields(JSON.stringify([job.name, which]), changed);
  if (choose === whole) plate.element.setAttribute("open", "");
  const make = async () => {
    const asked = changes;
    try {
      const wanted = { ...which, ...choice.wanted(), ...plate.points() };
      const { paths, warnings } = await job.write("POST", "restart", wanted);
      const said = h("div", {}, notes(warnings));
      const folder = paths[0].replace(/\/[^/]*$/, "");
      const sender = job.setting("send-to") && sendButton(job, said, folder);
      if (asked === changes)
        fill(made, links(job, paths, choice.noun), sender, said);
    } catch (error) {
      fill(made, trouble(error));
    }
  };
  fill(
    board.stage.tools,
    button("Close", () => dialog.close()),
    h("h2", {}, choice.title),
  );
  const dialog = showDialog(
    { class: "large" },
    board.stage.element,
    plate.element,
    h(
      "div",
      { class: "row" },
      choice.input,
      action("Make the program", make, { class: "primary" }),
    ),
    made,
  );
  board.show(nest.layout.parts, sheet);
  if (choose !== rest) return;
  dialog.ariaBusy = "true";
  job
    .call("POST", "contours", which)
    .then((contours) => {
      table.contours = contours;
      board.stage.redraw();
    })
    .catch((error) => fill(made, trouble(error)))
    .finally(() => (dialog.ariaBusy = "false"));
}

/** @param {Job} job @param {Programs} nest @param {Sheet} sheet */
export function restartButtons(job, nest, sheet) {
  return [
    button("Restart…", () => open(job, nest, sheet, rest)),
    button("Some pieces…", () => open(job, nest, sheet, chosen)),
    button("Crooked plate…", () => open(job, nest, sheet, whole)),
  ];
}
