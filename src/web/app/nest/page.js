// Step 3: the nest, with its sheets on the left and the tools to change it on the right.
import { button, facts, fill, h } from "../../../report/viewer/dom.js";
import { count, percent, roughLength } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";
import { footer, scrolling } from "../frame/layout.js";
import { notes, trouble } from "../messages/messages.js";
import { Editor } from "./by_hand/editor.js";
import { Flush } from "./by_hand/flush.js";
import { Gestures } from "./by_hand/gestures.js";
import { drawMarks } from "./by_hand/marks.js";
import { reach, situation, toolBar } from "./by_hand/tools.js";
import { changesCard, takeNoted, updateByHand } from "./changes.js";
import { Controls } from "./controls.js";
import { resumeSearch, startSearch, watchSearch } from "./search.js";
import { sheetList, totalsOf } from "./sheet_list.js";
import { NestStore } from "./store.js";
import { trayPanel } from "./tray.js";

/** @typedef {import("../server/job.js").Job} Job */

/** Why no program can be made, if that is so. @param {Editor} editor */
function hindrance({ store, isAllEditable }) {
  const clashes = store.saved.clashes.flat(2).length;
  const waiting = store.nests.filter(
    (nest) => nest.tray && !nest.is_tray_left_out,
  );
  if (store.isInDoubt)
    return "The parts in orange are not checked: kerfline does not answer.";
  if (store.saved.is_stale && store.saved.is_cut)
    return "The job has changed since sheets of it were cut. Undo that change, and put further parts in a new job.";
  if (store.saved.is_stale)
    return `The job has changed since this nest. ${isAllEditable ? "Update it, or nest again." : "Nest again."}`;
  if (clashes > 0)
    return `${count(clashes, "hatched part")} too near to another, a clamp or the edge.`;
  if (!waiting.length) return false;
  const whose = store.nests.length > 1 ? ` of ${waiting[0].stock}` : "";
  return `The tray${whose} holds ${count(waiting[0].tray?.length ?? 0, "part")} to place or to leave out.`;
}

/** @param {Editor} editor */
function totals(editor) {
  const { nests } = editor.store;
  const { sheets, pieces, used, area, price } = totalsOf(nests);
  const leftOut = nests.flatMap(
    (nest) => (nest.is_tray_left_out && nest.tray) || [],
  );
  const usedTo = reach(editor, editor.sheet.placements);
  return facts([
    ["Sheets", sheets],
    ["Parts", pieces],
    ["Left out", leftOut.length > 0 && leftOut.length],
    ["Utilisation", area > 0 && percent(used / area)],
    ["This sheet is used to", roughLength(usedTo)],
    ["Price", price > 0 && price.toFixed(2)],
  ]);
}

/** @param {Editor} editor @param {Controls} controls @param {(search: (job: Job) => Promise<unknown>) => Promise<unknown>} searchBy */
function wayOn(editor, controls, searchBy) {
  const { store } = editor;
  const isStale = () => store.saved.is_stale;
  const isFree = () => !editor.replaced && !editor.question;
  const resumer = (
    /** @type {string} */ label,
    /** @type {() => boolean} */ isShown,
  ) => {
    const own = action(label, () => searchBy(resumeSearch), {
      title:
        "Searches on from this nest, and places what is in the tray. It may move every part that is not pinned",
    });
    controls.usable(own, isFree);
    return controls.shown(own, () => editor.isAllEditable && isShown());
  };
  const byHand = action("Update by hand", () => searchBy(updateByHand), {
    title: "Moves nothing. New parts go to the tray",
  });
  controls.usable(byHand, isFree);
  const update = resumer("Update this nest", isStale);
  controls.follow(() => {
    byHand.classList.toggle("primary", store.saved.has_hand_work);
    update.classList.toggle("primary", !store.saved.has_hand_work);
  });
  const next = button(
    "Make programs and dry-run",
    () => store.job.go("dry-run"),
    {
      class: "primary",
      "data-key": "n",
    },
  );
  const figures = h("div");
  controls.follow(() => fill(figures, totals(editor)));
  return footer(
    h("div", { class: "own" }, figures),
    controls.shown(byHand, () => editor.isAllEditable && isStale()),
    update,
    resumer("Search on from here", () => !isStale()),
    action("Nest again", () => searchBy(startSearch)),
    controls.usable(next, () => isFree() && !hindrance(editor)),
  );
}

/** Opens the sheet, the view and the choice that the page last had, and keeps them from now on. @param {Editor} editor @param {Controls} controls */
function keepView(editor, controls) {
  const { job, nests } = editor.store;
  const { stage } = editor.board;
  const kept = job.view.nest;
  const sheet = kept && nests[kept.nest]?.sheets[kept.sheet];
  editor.open(sheet ? kept.nest : 0, sheet ? kept.sheet : 0);
  if (sheet) stage.view = kept.view;
  if (sheet?.placements.length === kept?.size && sheet)
    editor.choose(kept.chosen);
  if (kept?.hasClampTool && editor.isAllEditable) editor.setTool("clamp");
  const keep = () => {
    if (!stage.element.isConnected) return;
    job.view.nest = {
      nest: editor.nestIndex,
      sheet: editor.sheetIndex,
      size: editor.sheet.placements.length,
      chosen: editor.chosen,
      view: stage.view,
      hasClampTool: editor.tool === "clamp",
    };
    job.keepView();
  };
  stage.onView = keep;
  controls.follow(keep);
}

/** @param {HTMLElement} page @param {NestStore} store @param {(search: (job: Job) => Promise<unknown>) => Promise<unknown>} searchBy */
function showEditor(page, store, searchBy) {
  const controls = new Controls();
  const editor = new Editor(store, () => controls.update());
  const flush = new Flush(editor);
  const gestures = new Gestures(editor, flush);
  const { stage } = editor.board;
  editor.board.overlay = (pen) => drawMarks(pen, editor, flush);
  stage.canvas.ariaLabel = "The open sheet";
  fill(stage.tools, toolBar(editor, controls));
  const fault = () => hindrance(editor) && `✕ ${hindrance(editor)}`;
  stage.element.append(
    controls.text("strong", fault, { class: "held-up", role: "status" }),
  );
  const warnings = () => store.saved.draft.diagnostics ?? [];
  const left = h(
    "aside",
    { class: "of-sheets", "aria-label": "Sheets and tray" },
    sheetList(editor, controls),
    trayPanel(editor, controls, gestures),
  );
  const before = page.isConnected && takeNoted(store.job);
  const right = h(
    "aside",
    { class: "of-parts", "aria-label": "Tools" },
    before && changesCard(editor, controls, before),
    situation(editor, controls, flush),
    controls.redrawn(h("div"), warnings, () => [notes(warnings())]),
  );
  const whole = h("div", { class: "nesting" }, left, stage.element, right);
  controls.follow(() => (whole.ariaBusy = String(editor.isBusy)));
  fill(page, whole, wayOn(editor, controls, searchBy));
  keepView(editor, controls);
  const { saving } = store.job;
  const follow = () => {
    if (!stage.element.isConnected)
      saving.removeEventListener("change", follow);
    else if (saving.isCutOff) editor.update();
  };
  saving.addEventListener("change", follow);
}

/** @param {HTMLElement} page @param {Job} job */
export async function nestPage(page, job) {
  const searchBy = async (
    /** @type {(job: Job) => Promise<unknown>} */ search,
  ) => {
    if (!(await search(job))) return;
    if (search !== updateByHand) delete job.view.nest;
    else if (job.view.nest) job.view.nest.chosen = [];
    await nestPage(page, job);
  };
  const failure = await watchSearch(page, job).catch((error) => error);
  await job.load();
  const saved = await job.call("GET", "draft").catch((error) => ({ error }));
  if (!failure && saved?.draft)
    return showEditor(page, new NestStore(job, saved), searchBy);
  const error = failure ?? saved?.error;
  const why = error
    ? trouble(error)
    : h("h2", {}, "This job is not nested yet");
  const ways = [
    button("Machine and stock", () => job.go("setup")),
    failure &&
      saved?.draft &&
      button("Back to the nest", () => nestPage(page, job)),
    action("Nest", () => searchBy(startSearch), {
      class: "primary",
      "data-key": "n",
    }),
  ];
  fill(page, scrolling("narrow card", why, h("div", { class: "row" }, ways)));
}
