// Links to the files that a job has made.
import { h } from "../../report/viewer/dom.js";

/** @typedef {import("./job.js").Job} Job */

/** @param {Job} job @param {string} text @param {string} path */
export function saver(job, text, path) {
  return h(
    "a",
    {
      class: "button primary",
      href: job.address(path),
      download: path.split("/").slice(1).join("-"),
    },
    text,
  );
}

/** @param {Job} job @param {string} text @param {string} path */
export function opener(job, text, path) {
  return h(
    "a",
    { class: "button", href: job.address(path), target: "_blank" },
    text,
  );
}
