// A job's kept runs: each nest that it has had, with its programs. Any two can be compared, and any one restored.
import { fill, h } from "../../../report/viewer/dom.js";
import {
  clock,
  moment,
  percent,
  roughLength,
} from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";
import { scrolling } from "../frame/layout.js";
import { inform } from "../messages/notices.js";
import { comparison } from "./comparison.js";

/** @typedef {import("../server/job.js").Job} Job */
/**
 * @typedef {object} Run What `workspace/history/runs.rs` writes.
 * @property {number} number
 * @property {number} made
 * @property {string} cause
 * @property {{sheets: number, pieces: number, utilisation: number, reach: number, price: number | null}} figures
 * @property {{seconds: number, pierces: number, sent: number | null} | null} programs
 */

/** @type {[title: string, words: (run: Run) => string | number][]} */
const COLUMNS = [
  ["Made", (run) => moment(run.made)],
  ["After", (run) => run.cause],
  ["Parts", (run) => run.figures.pieces],
  ["Sheets", (run) => run.figures.sheets],
  ["Yield", (run) => percent(run.figures.utilisation)],
  ["Last sheet is used to", (run) => roughLength(run.figures.reach)],
  ["Stock price", (run) => run.figures.price?.toFixed(2) ?? ""],
  ["Time", (run) => (run.programs?.seconds ? clock(run.programs.seconds) : "")],
  ["Programs", ({ programs }) => programsWords(programs)],
];

/** @param {Run["programs"]} programs */
function programsWords(programs) {
  if (!programs) return "none";
  return programs.sent ? `sent ${moment(programs.sent)}` : "made";
}

/** @param {Job} job @param {number} number */
async function restore(job, number) {
  await job.write("POST", `run?number=${number}`);
  job.go("nest");
  inform(`Run ${number} is restored. Undo brings back what the job had.`);
}

/** @param {HTMLElement} page @param {Job} job */
export async function runsPage(page, job) {
  /** @type {{runs: Run[], current: number | null}} */
  const { runs, current } = await job.call("GET", "runs");
  const compared = h("div");
  /** The one that was ticked last is at the end. */
  let chosen = runs.slice(-2).map((run) => run.number);
  /** @type {Map<number, HTMLInputElement>} */
  const ticks = new Map();
  const compare = async () => {
    const asked = chosen;
    ticks.forEach((tick, number) => (tick.checked = asked.includes(number)));
    const made = await comparison(
      job,
      asked.toSorted((a, b) => a - b),
    );
    if (asked === chosen) fill(compared, made);
  };
  const row = (/** @type {Run} */ run) => {
    const { number } = run;
    const choose = () => {
      const others = chosen.filter((own) => own !== number);
      chosen = tick.checked ? [...others, number].slice(-2) : others;
      return compare();
    };
    const tick = h("input", {
      type: "checkbox",
      "aria-label": `Compare run ${number}`,
      change: choose,
    });
    ticks.set(number, tick);
    const label = h("label", {}, h("span", {}, `Run ${number}`), tick);
    const restorer = action("Restore", () => restore(job, number), {
      "aria-label": `Restore run ${number}`,
    });
    return h(
      "tr",
      { "aria-current": number === current && "true" },
      h("td", { class: "field box" }, label),
      COLUMNS.map(([, words]) => h("td", {}, words(run))),
      h("td", {}, number === current ? "The job's nest now" : restorer),
    );
  };
  const titles = ["Compare", ...COLUMNS.map(([title]) => title), "Restore"];
  const table = h(
    "table",
    { class: "runs" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        titles.map((title) => h("th", {}, title)),
      ),
    ),
    h("tbody", {}, runs.toReversed().map(row)),
  );
  const about = runs.length
    ? "Restoring a run brings back its nest and programs, with the parts and settings that it had."
    : "There is none yet. Each nest and each set of programs will be kept here.";
  const card = h(
    "section",
    { class: "card" },
    h("h2", {}, "Runs"),
    h("small", {}, about),
    runs.length > 0 && table,
  );
  fill(page, scrolling("narrow broad", card, compared));
  await compare();
}
