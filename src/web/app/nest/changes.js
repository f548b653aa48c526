// What an update or a further search has done to a nest, so that no work by hand goes in silence.
import { h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("./store.js").Nest} Nest */
/** @typedef {Record<string, number>} Tally */
/** @typedef {{places: Tally, parts: Tally, stock: Tally, ordered: number}} Survey */

/** The steps of the undo list that are told of. */
const UPDATES = ["Search on", "Update the nest"];

export const WAYS_TO_UPDATE =
  "“Update by hand” leaves the parts where they lie, and puts new ones in the tray. “Update this nest” searches: it may move every part that is not pinned, drop an order of cutting and take other stock.";

/** @param {Nest[]} nests @returns {Survey} */
function surveyOf(nests) {
  /** @type {Survey} */
  const survey = {
    places: {},
    parts: {},
    stock: {},
    ordered: 0,
  };
  for (const nest of nests) {
    const used = nest.sheets.filter((sheet) => sheet.placements.length);
    const whose = nests.length > 1 ? ` of ${nest.stock}` : "";
    used.forEach((sheet, index) => {
      const add = (/** @type {Tally} */ tally, /** @type {string} */ key) =>
        (tally[key] = (tally[key] ?? 0) + sheet.repeat);
      const size = length(sheet.width, sheet.height);
      add(
        survey.stock,
        (sheet.label ? `${sheet.label}, ${size}` : size) + whose,
      );
      for (const at of sheet.placements) {
        const pose = [at.x, at.y, at.rotation].map((own) => own.toFixed(2));
        add(survey.places, [at.part, index, pose, at.mirrored].join());
        add(survey.parts, `part ${at.part}`);
        if (at.by_hand?.turn !== undefined) survey.ordered += 1;
      }
    });
  }
  return survey;
}

/** How many are in both. @param {Tally} one @param {Tally} other */
function shared(one, other) {
  const each = Object.keys(one).map((key) =>
    Math.min(one[key], other[key] ?? 0),
  );
  return each.reduce((sum, own) => sum + own, 0);
}

/** In words, the sheets that only `one` has. @param {Tally} one @param {Tally} other */
function beyond(one, other) {
  const extra = (/** @type {string} */ key) => one[key] - (other[key] ?? 0);
  const keys = Object.keys(one).filter((key) => extra(key) > 0);
  return keys.map((key) => `${count(extra(key), "sheet")} (${key})`).join(", ");
}

/** @param {Survey} before @param {Survey} after */
function changes(before, after) {
  const kept = shared(before.parts, after.parts);
  const moved = kept - shared(before.places, after.places);
  const added = shared(after.parts, after.parts) - kept;
  const gone = shared(before.parts, before.parts) - kept;
  const lost = before.ordered - after.ordered;
  const taken = beyond(after.stock, before.stock);
  const freed = beyond(before.stock, after.stock);
  return [
    moved ? `${count(moved, "part")} moved.` : "No part moved.",
    added > 0 && `${count(added, "part")} placed.`,
    gone > 0 && `${count(gone, "part")} taken off the sheets.`,
    lost > 0 && `Your order of cutting is lost for ${count(lost, "part")}.`,
    taken && `Other stock is used: ${taken}.`,
    freed && `No longer used: ${freed}.`,
  ].filter(Boolean);
}

/** To be called before the nest is updated. @param {Job} job */
export async function noteNest(job) {
  await job.saved;
  const saved = await job.call("GET", "draft");
  job.view.beforeUpdate = saved && surveyOf(saved.draft.nests);
  job.view.revisionBeforeUpdate = job.saving.standing.revision;
  job.keepView();
}

/** Moves nothing. @param {Job} job */
export async function updateByHand(job) {
  await noteNest(job);
  await job.write("PUT", "follow");
  return true;
}

/** What was noted, which is told only once. @param {Job} job @returns {Survey | undefined} */
export function takeNoted(job) {
  const before = job.view.beforeUpdate;
  delete job.view.beforeUpdate;
  job.keepView();
  return before;
}

/**
 * It shows for as long as Undo would take the update back, and gives way to the tools for chosen parts.
 * @param {import("./by_hand/editor.js").Editor} editor
 * @param {import("./controls.js").Controls} controls
 * @param {Survey} before
 */
export function changesCard(editor, controls, before) {
  const { job, nests } = editor.store;
  const { revision, undo } = job.saving.standing;
  const lines = changes(before, surveyOf(nests));
  const isChanged = revision !== job.view.revisionBeforeUpdate;
  const card = h(
    "section",
    { class: "card", role: "status", "aria-label": "What has changed" },
    h("strong", {}, "What has changed"),
    lines.map((line) => h("p", {}, line)),
    isChanged && h("small", {}, "Undo brings the nest back as it was."),
    isChanged && action("Bring it back", () => job.undo()),
  );
  const isShown = () =>
    job.saving.standing.revision === revision && !editor.chosen.length;
  const isUpdate = !isChanged || UPDATES.includes(undo ?? "");
  return isUpdate && controls.shown(card, isShown);
}
