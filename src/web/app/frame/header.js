// The top of every page: the way to the other pages, and the choices of unit and theme.
import { button, fill, h, toggle } from "../../../report/viewer/dom.js";
import { showKeys } from "../../../report/viewer/keys.js";
import { units } from "../../../report/viewer/units.js";
import { STEPS, linkTo, put } from "../server/job.js";
import { reload } from "../server/shop.js";

/** @typedef {import("../server/job.js").Job} Job */

const TITLES = ["Parts", "Machine and stock", "Nest", "Dry run", "Cut"];
const PLACES = [
  ["Orders", "orders"],
  ["Machines", "machines"],
  ["Rack", "rack"],
];

/** The manual's page for each step and place. */
const MANUAL_PAGES = new Map([
  ["parts", "parts"],
  ["setup", "settings"],
  ["nest", "nest"],
  ["dry-run", "dry-run"],
  ["cut", "at-the-machine"],
  ["runs", "jobs"],
  ["program", "dry-run"],
  ["orders", "orders"],
  ["rack", "rack"],
  ["machines", "machine"],
  ["machine", "machine"],
]);

const root = document.documentElement;
root.dataset.theme = localStorage.getItem("theme") ?? root.dataset.theme;

/** Whether the operator has asked for inches. Nothing, if neither unit was ever asked for. */
export function chosenInches() {
  const chosen = localStorage.getItem("inches");
  return chosen ? chosen === "true" : undefined;
}

/** For the pages that are of no job and no machine. @param {import("../server/shop.js").Shop} shop */
export function prefersInches({ machines }) {
  const areAll = machines.length > 0 && machines.every((own) => own.inches);
  return chosenInches() ?? areAll;
}

/** A job with no machine is in one unit throughout, so its programs change with its pages. @param {Job} [job] */
function unitToggle(job) {
  const set = async (/** @type {boolean} */ isOn) => {
    const unit = isOn ? "in" : "mm";
    try {
      await job?.change(
        (document) => put(document, "output-units", unit),
        "Change the unit",
      );
      localStorage.setItem("inches", String(isOn));
    } finally {
      reload();
    }
  };
  return toggle("Inches", units.inches, set, { "data-key": "i" });
}

function themeToggle() {
  const set = (/** @type {boolean} */ isOn) => {
    root.dataset.theme = isOn ? "dark" : "light";
    localStorage.setItem("theme", root.dataset.theme);
  };
  const isDark = root.dataset.theme === "dark";
  return toggle("◐", isDark, set, { "aria-label": "Dark theme" });
}

/** It opens in a tab of its own, so that the job stays in sight. @param {string} subject A step or a place. */
function manualLink(subject) {
  const href = `/manual/${MANUAL_PAGES.get(subject) ?? "index"}.html`;
  return h("a", { class: "button", href, target: "manual" }, "Manual");
}

/** @param {string} name @param {string} step */
function steps(name, step) {
  const link = (/** @type {string} */ own, /** @type {number} */ i) =>
    button(TITLES[i], () => (location.hash = linkTo(name, own)), {
      "aria-label": TITLES[i],
      "aria-current": own === step && "step",
      "data-key": i + 1,
      "data-number": i + 1,
    });
  return h("nav", { "aria-label": "Steps" }, STEPS.map(link));
}

/**
 * @param {HTMLElement} bar
 * @param {object} page
 * @param {string} [page.place]
 * @param {string} [page.name]
 * @param {string} [page.step] Only a job has one.
 * @param {Job} [page.job]
 * @param {boolean} page.hasOwnUnit Whether a machine decides the unit.
 */
export function drawHeader(bar, { place, name, step, job, hasOwnUnit }) {
  const focused = bar.contains(document.activeElement)
    ? document.activeElement?.textContent
    : undefined;
  const link = (/** @type {string[]} */ [title, own]) =>
    h(
      "a",
      {
        class: "button",
        href: `#/${own}`,
        "aria-current": own === place && "page",
      },
      title,
    );
  fill(
    bar,
    h(
      "a",
      { class: "brand", href: "#/", title: "All jobs" },
      h("img", { src: "/web/app/icon.svg", alt: "" }),
      "Jobs",
    ),
    h("h1", { title: name }, name ?? "kerfline"),
    name && step && steps(name, step),
    PLACES.map(link),
    !hasOwnUnit && unitToggle(job),
    themeToggle(),
    manualLink(step ?? place ?? ""),
    button("Keys", showKeys, { "data-key": "?" }),
  );
  for (const own of bar.querySelectorAll("a, button"))
    if (own instanceof HTMLElement && own.textContent === focused) own.focus();
}
