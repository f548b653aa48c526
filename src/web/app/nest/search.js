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
/** Sheets stand this many of their own lengths apart, which leaves a narrow lane. */
const PITCH = 1.04;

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

/**
 * Has the stage draw the sheets side by side, in rows from the top.
 * @param {Stage} stage @param {Best} best
 * @returns {import("../../../report/viewer/plate.js").Box} Round them all.
 */
function layOut(stage, { parts, sheets }) {
  // It has no cuts yet, but panels are known by their corners.
  const isSawn = parts.every((part) => part.outer.length === 4);
  const columns = Math.ceil(Math.sqrt(sheets.length));
  const rows = Math.ceil(sheets.length / columns);
  const width = PITCH * Math.max(...sheets.map((sheet) => sheet.width));
  const height = PITCH * Math.max(...sheets.map((sheet) => sheet.height));
  stage.onDraw = (pen) =>
    sheets.forEach((sheet, i) => {
      /** @type {[number, number]} */
      const corner = [(i % columns) * width, -Math.floor(i / columns) * height];
      drawNamed(pen, stage, sheet, parts, { corner, isSawn });
    });
  stage.redraw();
  return [0, (1 - rows) * height, columns * width, height];
}

/** Settles once no search runs, or the page is left. @param {HTMLElement} page @param {Job} job */
export async function watchSearch(page, job) {
  let state = await job.call("GET", "search");
  if (!state) return;
  const stage = new Stage();
  const heading = h("h2", {}, "Looking for a first nest…");
  const figures = h("div", { role: "status" });
  const bar = h("progress", { class: "own", "aria-label": "Search" });
  const stop = button(
    "Stop and keep this",
    () => job.call("DELETE", "search"),
    {
      class: "primary",
      "data-key": "s",
    },
  );
  fill(stage.tools, heading);
  fill(page, stage.element, footer(figures, bar, stop));
  let fitted = "";
  while (state && page.isConnected) {
    if (state.best?.sheets.length) {
      heading.textContent = "Nesting…";
      const box = layOut(stage, state.best);
      // The operator's own view stays while the sheets keep their places.
      if (box.join() !== fitted) stage.fit(box);
      fitted = box.join();
    }
    if (state.figures) {
      const { spent, sheets, density } = state.figures;
      bar.value = spent;
      fill(
        figures,
        facts([
          ["Sheets", sheets],
          ["Density", percent(density)],
        ]),
      );
    }
    await new Promise((resume) => setTimeout(resume, POLL));
    state = await job.call("GET", "search");
  }
}
