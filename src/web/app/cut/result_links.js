// Links to the files that a job has made.
import { download, h } from "../../../report/viewer/dom.js";
import { Refusal, fetched } from "../server/api.js";

/** @typedef {import("../server/job.js").Job} Job */

/** The file is fetched first, as a browser would save a refusal under the program's name. @param {Job} job @param {string | undefined} text With none, it names the file. @param {string} path */
export function saver(job, text, path) {
  const name = path.split("/").slice(1).join("-");
  const href = job.address(path);
  const save = async (/** @type {MouseEvent} */ event) => {
    event.preventDefault();
    if (event.detail > 1) return;
    try {
      download(name, await (await fetched(href)).blob());
    } catch (error) {
      if (error instanceof Refusal) await job.saving.check(true);
      if (!job.saving.staleness) throw error;
    }
  };
  return h(
    "a",
    { class: "button primary", href, download: name, click: save },
    text ?? `Save ${name}`,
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
