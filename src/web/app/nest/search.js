// A search while it runs: its best layout so far, and a way to stop it.
import { button, facts, fill, h } from "../../../report/viewer/dom.js";
import { Stage } from "../../../report/viewer/stage.js";
import { percent } from "../../../report/viewer/units.js";
import { footer } from "../frame/layout.js";
import { drawNamed } from "../pictures/board.js";
import { mayNestAgain } from "./again.js";
import { noteNest } from "./changes.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {{parts: import("../../../report/viewer/plate.js").Part[], sheets: import("../../../report/viewer/plate.js").Sheet[]}} Best */

/** In milliseconds. Drawing more often would slow the search. */
const POLL = 400;

/** Asks first, if that would cut parts twice or let go of pins. Says whether it has begun. @param {Job} job */
export async function startSearch(job) {
  await job.saved;
  const saved = await job.call("GET", "draft").catch(() => null);
  if (saved && !(await mayNestAgain(saved))) return false;
  await job.write("POST", "search");
  return true;
}

/** Keeps what it can of the nest, and every pin. @param {Job} job */
export async function resumeSearch(job) {
  await noteNest(job);
  await job.write("POST", "search/further");
  return true;
}

/** Settles once no search runs, or the page is left. @param {HTMLElement} page @param {Job} job */
export async function watchSearch(page, job) {
  let state = await job.call("GET", "search");
  if (!state) return;
  const [stage, figures, bar] = [
    new Stage(),
    h("div", { role: "status" }),
    h("progress", { class: "own", "aria-label": "Search" }),
  ];
  const heading = h("h2");
  fill(stage.tools, heading);
  fill(
    page,
    stage.element,
    footer(
      figures,
      bar,
      button("Stop and keep this", () => job.call("DELETE", "search"), {
        class: "primary",
        "data-key": "s",
      }),
    ),
  );
  for (
    let shape = "";
    state && page.isConnected;
    state = await job.call("GET", "search")
  ) {
    /** @type {Best} */
    const { parts, sheets } = state.best ?? { parts: [], sheets: [] };
    // It has no cuts yet, but panels are known by their corners.
    const isSawn = parts.every((part) => part.outer.length === 4);
    const columns = Math.ceil(Math.sqrt(sheets.length));
    const [width, height] = [
      Math.max(...sheets.map((sheet) => sheet.width)),
      Math.max(...sheets.map((sheet) => sheet.height)),
    ].map((side) => 1.04 * side);
    stage.onDraw = (pen) =>
      sheets.forEach((sheet, i) => {
        /** @type {[number, number]} */
        const corner = [
          (i % columns) * width,
          -Math.floor(i / columns) * height,
        ];
        drawNamed(pen, stage, sheet, parts, { corner, isSawn });
      });
    const now = [sheets.length, width, height].join();
    if (sheets.length && now !== shape)
      stage.fit([
        0,
        (1 - Math.ceil(sheets.length / columns)) * height,
        columns * width,
        height,
      ]);
    shape = now;
    stage.redraw();
    heading.textContent = sheets.length
      ? "Nesting…"
      : "Looking for a first nest…";
    if (state.figures) {
      bar.value = state.figures.spent;
      fill(
        figures,
        facts([
          ["Sheets", state.figures.sheets],
          ["Density", percent(state.figures.density)],
        ]),
      );
    }
    await new Promise((resume) => setTimeout(resume, POLL));
  }
}
