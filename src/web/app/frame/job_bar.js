// Under the header of every step: what the job is cut from and on, whether it is saved, and its undo list.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { lengthIn } from "../../../report/viewer/units.js";
import { hasUnsavedField } from "../fields/field_state.js";
import { action } from "../fields/forms.js";
import { linkTo } from "../server/job.js";
import { reload } from "../server/shop.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../server/saving.js").About} About */

/** Of more materials than this, the bar names the first and counts the others. */
const MOST_STOCKS = 3;

/** @param {import("../server/saving.js").Stock} stock @param {boolean} inches */
function stockWords({ material, thickness, gauge }, inches) {
  const size = gauge ? `${gauge} ga` : thickness && lengthIn(inches, thickness);
  return [material, size].filter(Boolean).join(" ");
}

/** In the job's own unit. Empty if none is chosen. @param {About} about */
export function stocksWords({ stocks, inches }) {
  const all = stocks.map((own) => stockWords(own, inches)).filter(Boolean);
  if (all.length > 0 && all.length < stocks.length) all.push("some not chosen");
  const others = all.length - MOST_STOCKS;
  const more = others > 0 ? ` and ${others} more` : "";
  return all.slice(0, MOST_STOCKS).join(", ") + more;
}

/** Empty if none is chosen. @param {About} about @param {import("../server/shop.js").Shop} shop */
export function machineWords({ machine, post }, shop) {
  const known = shop.posts.find((own) => own.name === post);
  return machine ?? known?.about.title ?? post;
}

/** @param {Job} job @param {About} about */
function jobFacts(job, about) {
  const fact = (/** @type {string} */ name, /** @type {string} */ words) =>
    h(
      "span",
      { title: words },
      h("small", {}, `${name} `),
      words ? h("strong", {}, words) : "not chosen",
    );
  const ofHost = job.document.around ? "that of the other job" : "";
  return h(
    "a",
    { class: "job-facts", href: linkTo(job.name, "setup") },
    fact("Material", stocksWords(about) || ofHost),
    fact("Machine", machineWords(about, job.shop)),
    fact("Programs in", about.programs_in_inches ? "inches" : "millimetres"),
  );
}

/** @param {import("../server/saving.js").Saving} saving */
function savedState({ waiting, isCutOff, staleness }) {
  if (isCutOff || staleness === "refused")
    return { words: "✕ Not saved", isBad: true };
  if (waiting > 0) return { words: "Saving…", isBad: false };
  if (hasUnsavedField()) return { words: "● Not saved yet", isBad: true };
  return { words: "✓ Saved", isBad: false };
}

/** What stands between the page and the job, if anything does. @param {import("../server/saving.js").Saving} saving */
function hindrance({ isCutOff, staleness }) {
  if (isCutOff)
    return [
      h(
        "strong",
        {},
        "Your last change is not saved: kerfline does not answer.",
      ),
      "Start it again and keep this page open. The change is then saved.",
    ];
  return (
    staleness && [
      h("strong", {}, "The job has changed since this page was loaded."),
      staleness === "refused" && "Your last change here is not saved.",
      button("Load it as it is now", reload, { class: "remedy" }),
    ]
  );
}

export class JobBar {
  element = h("div", { class: "job-bar" });
  #facts = h("div", { class: "own" });
  #saved = h("span", { class: "saved", "aria-label": "Saving", role: "note" });
  #alert = h("div", { class: "hindrance", role: "alert", hidden: true });
  #said = "";

  /** @param {Job} job */
  constructor(job) {
    this.job = job;
    this.undo = action("Undo", () => job.undo(), { "data-key": "Ctrl+z" });
    this.redo = action("Redo", () => job.redo(), { "data-key": "Ctrl+y" });
    this.runs = h("a", { class: "button", href: linkTo(job.name, "runs") });
    const tools = [this.#saved, this.undo, this.redo, this.runs];
    const bar = h("div", { class: "bar" }, this.#facts, tools);
    fill(this.element, bar, this.#alert);
  }

  /** Its buttons stay the same, so that they keep the focus. */
  draw() {
    const { saving } = this.job;
    const { about, undo, redo, runs } = saving.standing;
    const said = JSON.stringify([about, saving.isCutOff, saving.staleness]);
    if (said !== this.#said) {
      fill(this.#facts, about && jobFacts(this.job, about));
      const hindered = hindrance(saving);
      this.#alert.hidden = !hindered;
      fill(this.#alert, hindered);
    }
    this.#said = said;
    const { words, isBad } = savedState(saving);
    this.#saved.textContent = words;
    this.#saved.classList.toggle("bad", isBad);
    this.#name(this.undo, "Undo", undo);
    this.#name(this.redo, "Redo", redo);
    this.runs.textContent = runs ? `Runs (${runs})` : "Runs";
  }

  /** @param {HTMLButtonElement} own @param {string} verb @param {string | null} step */
  #name(own, verb, step) {
    own.disabled = !step || Boolean(this.job.saving.staleness);
    own.title = `${verb}${step ? `: ${step}` : ""} (${own.dataset.key})`;
  }
}
