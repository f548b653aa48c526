// A job's programs, as the steps Dry run and Cut both list them.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {{folder: string, progress: import("../cut/confirming.js").Progress | null, trouble: unknown, layout: {parts: import("../../../report/viewer/plate.js").Part[], sheets: Sheet[], process: string, sheets_before?: number, digests?: Record<string, string>}}} Programs */

/** The page for edits by hand, as a step. */
export const TOOLPATH = "dry-run/toolpath";

/** Whether any piece has edits by hand. @param {{sheets: Sheet[]}[]} nests */
function isEdited(nests) {
  const sheets = nests.flatMap((nest) => nest.sheets);
  return sheets.some((own) => own.placements.some((at) => "by_hand" in at));
}

/**
 * The job's programs, which are made first if the nest is newer. If they cannot be, the page says why.
 * @param {HTMLElement} page
 * @param {Job} job
 * @returns {Promise<{nests: Programs[], warnings: import("../messages/messages.js").Diagnostic[]} | null>}
 */
export async function programsOf(page, job) {
  const say = (/** @type {(HTMLElement | false)[]} */ ...what) =>
    fill(page, scrolling("narrow card", what));
  let hasEdits = false;
  try {
    const saved = await job.call("GET", "draft");
    hasEdits = Boolean(saved && !saved.is_stale && isEdited(saved.draft.nests));
    const isDue = saved && (!saved.draft.posted || saved.is_stale);
    let nests = isDue ? [] : await job.call("GET", "programs");
    const { diagnostics = [], posting_diagnostics = [] } = saved?.draft ?? {};
    if (nests.length)
      return { nests, warnings: [...diagnostics, ...posting_diagnostics] };
    say(h("h2", {}, "Making and checking the programs…"), h("progress"));
    const warnings = await job.write("POST", "programs");
    nests = await job.call("GET", "programs");
    return { nests, warnings: [...diagnostics, ...warnings] };
  } catch (error) {
    const fault = trouble(error);
    const hasRuns = job.saving.standing.runs > 0;
    say(
      fault,
      h(
        "div",
        { class: "row" },
        !fault.querySelector(".remedy") &&
          button("Go to the nest", () => job.go("nest"), { class: "primary" }),
        hasRuns && button("See the earlier runs", () => job.go("runs")),
        hasEdits && button("Edit the toolpath", () => job.go(TOOLPATH)),
      ),
    );
    return null;
  }
}

/** @param {Programs} nest @param {Sheet} sheet */
export function sheetTitle({ folder, layout }, sheet) {
  const number = layout.sheets.indexOf(sheet) + 1;
  const own = `${number} of ${layout.sheets.length}`;
  const material = folder.split("/")[1];
  // The nest counts all the job's sheets, and the papers those of one material.
  const inJob = (layout.sheets_before ?? 0) + number;
  return [
    material ? `Sheet ${inJob}: ${material}, ${own}` : `Sheet ${own}`,
    sheet.repeat > 1 && `cut ${sheet.repeat} times`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** In the order of running. Where each bit has its own, `step` says which that is. @param {Sheet} sheet */
export function programsOn({ program, tool_programs = [] }) {
  if (tool_programs.length < 2)
    return program ? [{ name: program, step: "" }] : [];
  return tool_programs.map(({ name, tool }, i) => ({
    name,
    step: `, step ${i + 1} with T${tool}`,
  }));
}
