// The toolpath by hand: a page of the step Dry run. It plans one sheet at a time, and makes no programs.
import { button, facts, fill, h } from "../../../report/viewer/dom.js";
import { Stage } from "../../../report/viewer/stage.js";
import { distance } from "../../../report/viewer/units.js";
import { action, field } from "../fields/forms.js";
import { footer, scrolling } from "../frame/layout.js";
import { notes, trouble } from "../messages/messages.js";
import { Refusal } from "../server/api.js";
import { ToolpathEditor } from "./editor.js";
import { grab, tap } from "./gestures.js";
import { panelOf, startName } from "./panel.js";
import { drawToolpath } from "./picture.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("./plan.js").Piece} Piece */
/** @typedef {{stock: string, parts: import("../../../report/viewer/plate.js").Part[], sheets: import("../../../report/viewer/plate.js").Sheet[]}} Nest */
/** @typedef {{nest: Nest, route: string, title: string}} Listed A sheet that has pieces. */

/** A piece that is brought into sight takes this share of the picture. */
const CLOSE_UP = 0.7;

/** In the order of their programs. @param {Nest[]} nests @returns {Listed[]} */
function sheetsOf(nests) {
  return nests.flatMap((nest, n) => {
    const used = nest.sheets.filter((sheet) => sheet.placements.length);
    return used.map((sheet, i) => ({
      nest,
      route: `draft/${n}/toolpath?sheet=${nest.sheets.indexOf(sheet)}`,
      title: [
        nests.length > 1 && nest.stock,
        `Sheet ${i + 1} of ${used.length}`,
        sheet.repeat > 1 && `cut ${sheet.repeat} times`,
      ]
        .filter(Boolean)
        .join(", "),
    }));
  });
}

/** @param {ToolpathEditor} editor */
function tools(editor) {
  /** @param {ToolpathEditor["tool"]} tool @param {string} label @param {string} key */
  const own = (tool, label, key) =>
    button(label, () => editor.takeTool(tool), {
      "aria-pressed": String(editor.tool === tool),
      "data-key": key,
    });
  return [
    own("choose", "Choose", "v"),
    own("start", editor.plan.preview.has_leads ? "Lead-ins" : "Starts", "l"),
    own("tabs", "Tabs", "t"),
    own("order", "Order", "o"),
    own("skip", "Skip", "s"),
  ];
}

/** What a tap does now, or what became of the last edit. @param {ToolpathEditor} editor */
function situation(editor) {
  if (editor.refusal) return [trouble(editor.refusal)];
  const start = startName(editor);
  const hints = {
    choose: `Drag a ${start} or a tab round its contour, or tap a piece for more.`,
    start: `Tap a contour where its ${start} is to be, or drag that.`,
    tabs: "Tap a contour to add a tab. Drag a tab to move it, or tap it for more.",
    order: "Tap the pieces in the order in which to cut them.",
    skip: "Tap a contour to leave it uncut, and again to cut it.",
  };
  return [notes(editor.corrections) || h("p", {}, hints[editor.tool])];
}

/** For the tool that gives turns. @param {ToolpathEditor} editor */
function turnField(editor) {
  const { length } = editor.plan.pieces;
  const set = (/** @type {string} */ text) => {
    const turn = Number(text);
    if (!Number.isInteger(turn) || turn < 1 || turn > length)
      throw new Refusal({
        message: "there is no such place in the order",
        help: `type 1 to ${length}`,
      });
    editor.nextTurn = turn - 1;
    editor.onChange();
  };
  const more = { inputmode: "numeric" };
  const own = field("Next place in the order", editor.nextTurn + 1, set, more);
  return h("div", { class: "controls" }, own);
}

/** @param {ToolpathEditor} editor */
function figures({ plan: { preview } }) {
  return facts([
    [preview.has_leads ? "Pierces" : "Plunges", preview.pierces],
    ["Rapids", distance(preview.rapid_length)],
  ]);
}

/** @param {ToolpathEditor} editor */
function legend(editor) {
  return h(
    "div",
    { class: "legend" },
    h("span", { class: "start" }, startName(editor)),
    h("span", { class: "tab" }, "tab"),
    h("span", { class: "start by-hand" }, "filled: placed by hand"),
    h("span", { class: "skipped" }, "skipped"),
    h("span", { class: "rapid" }, "rapid"),
  );
}

/** Fills parts of the page again. The control that had the focus has it afterwards too. @param {HTMLElement} page @param {() => void} draw */
function keepingFocus(page, draw) {
  const nameOf = (/** @type {Element | null} */ own) =>
    own?.ariaLabel ?? (own?.closest("label") ?? own)?.textContent;
  const focused = document.activeElement;
  draw();
  if (focused?.isConnected) return;
  const controls = [...page.querySelectorAll("button, select, input")];
  const same = controls.find((own) => nameOf(own) === nameOf(focused));
  if (same instanceof HTMLElement) same.focus();
}

/** @param {Stage} stage @param {Piece} piece */
function closeUp(stage, { box: [x0, y0, x1, y1], middle }) {
  const fitting = Math.min(stage.width / (x1 - x0), stage.height / (y1 - y0));
  stage.view = { middle, scale: CLOSE_UP * fitting };
}

/** @param {HTMLElement} page @param {Job} job @param {Node} why */
function showHindrance(page, job, why) {
  const back = button("Back to the dry run", () => job.go("dry-run"), {
    class: "primary",
    "data-key": "n",
  });
  const ways = [button("Go to the nest", () => job.go("nest")), back];
  fill(page, scrolling("narrow card", why, h("div", { class: "row" }, ways)));
}

/** @param {HTMLElement} page @param {ToolpathEditor} editor @param {Nest} nest @param {HTMLElement} sheetPicker */
function showEditor(page, editor, nest, sheetPicker) {
  const { job, route } = editor;
  const stage = new Stage();
  const now = h("div", { class: "now", role: "status" });
  const panel = h("div", { class: "list" });
  const warnings = h("div");
  const state = h("div", { class: "own" });
  const quantityOf = (/** @type {string} */ part) =>
    nest.sheets
      .map(
        (own) =>
          own.repeat * own.placements.filter((at) => at.part === part).length,
      )
      .reduce((sum, own) => sum + own);
  const reveal = (/** @type {Piece} */ piece) => stage.reveal(piece.middle);
  const keepView = () => {
    const { tool, choice } = editor;
    job.view.toolpath = { route, tool, choice, view: stage.view };
    job.keepView();
  };
  const draw = () => {
    const { piece, plan, tool } = editor;
    const zoom = button("Close up", () => piece && closeUp(stage, piece), {
      "data-key": "z",
      disabled: !piece,
    });
    fill(stage.tools, tools(editor), zoom);
    fill(now, situation(editor));
    fill(
      panel,
      tool === "order" && turnField(editor),
      panelOf(editor, reveal, quantityOf),
    );
    fill(warnings, notes(plan.preview.warnings));
    const resetOrder = action("Automatic order", () => editor.resetOrder(), {
      disabled: !plan.isOrderByHand,
    });
    fill(state, figures(editor), resetOrder);
  };
  editor.onChange = () => {
    page.ariaBusy = String(editor.waiting > 0);
    keepingFocus(page, draw);
    stage.refresh("plan");
    keepView();
  };
  stage.onDraw = (pen) => drawToolpath(pen, stage, editor, nest.parts);
  stage.onGrab = (point) => grab(editor, stage, point);
  stage.onTap = (point) => tap(editor, stage, point, nest.parts);
  stage.onView = keepView;
  stage.element.append(legend(editor));
  stage.fit([0, 0, editor.plan.sheet.width, editor.plan.sheet.height]);
  const kept = job.view.toolpath;
  editor.tool = kept?.tool ?? editor.tool;
  // Whoever comes back later does not expect a tap to change anything.
  const dropTool = () => {
    editor.tool = "choose";
    delete job.view.toolpath?.tool;
    job.keepView();
  };
  addEventListener("hashchange", dropTool, { once: true });
  if (kept?.route === route) {
    editor.choice = kept.choice;
    stage.view = kept.view;
  }
  const leave = () => editor.settled.then(() => job.go("dry-run"));
  const done = button("Make programs and dry-run", leave, {
    class: "primary",
    "data-key": "n",
  });
  const side = h("aside", {}, now, panel, warnings);
  fill(
    page,
    h("div", { class: "split toolpath" }, stage.element, side),
    footer(sheetPicker, state, done),
  );
  editor.onChange();
}

/** It opens the sheet that the dry run shows. @param {HTMLElement} page @param {Job} job */
export async function toolpathPage(page, job) {
  const hindered = (/** @type {Node} */ why) => showHindrance(page, job, why);
  const saved = await job.call("GET", "draft");
  if (!saved) return hindered(h("h2", {}, "This job has no nest to change"));
  const sheets = sheetsOf(saved.draft.nests);
  const open = async (/** @type {number} */ index) => {
    const { nest, route } = sheets[index];
    if (job.view.dryRun?.sheet !== index) job.view.dryRun = { sheet: index };
    job.keepView();
    const answer = await job.call("GET", route);
    if (answer.bar) {
      const message = "this toolpath cannot be changed by hand";
      return hindered(trouble({ message, help: answer.bar }));
    }
    const editor = new ToolpathEditor(job, route, answer);
    const options = sheets.map(({ title }, i) =>
      h("option", { selected: i === index }, title),
    );
    const change = () => editor.settled.then(() => show(picker.selectedIndex));
    const picker = h("select", { "aria-label": "Sheet", change }, options);
    showEditor(page, editor, nest, picker);
  };
  const show = (/** @type {number} */ index) =>
    open(index).catch((error) => hindered(trouble(error)));
  await show(Math.min(job.view.dryRun?.sheet ?? 0, sheets.length - 1));
}
