// Another job's sheet as the stock: the job is nested in the room that it has left.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { sheetTitle } from "../dry_run/programs.js";
import { choice } from "../fields/forms.js";
import { trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { pathOfJob, put } from "../server/job.js";
import { reload } from "../server/shop.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../server/job.js").Table} Table */

/** @typedef {import("../home/job_row.js").Listed} Listed */

/** The plate is what it is, and lies on that job's machine, so these are taken from there. */
const OF_THE_PLATE =
  "material thickness consumable kerf feed post machine option origin axes swap-axes".split(
    " ",
  );

/** @param {Job} job @param {Listed} host @param {string} around */
function take(job, host, around) {
  const edit = (/** @type {Table} */ document) => {
    OF_THE_PLATE.forEach((key) => delete document[key]);
    put(document, "machine", host.about?.machine ?? undefined);
    if (document.machine) document["numbers-in"] = "mm";
    else put(document, "post", host.about?.post);
    put(document, "rack", host.uses_rack || undefined);
    document.around = around;
  };
  return job.change(edit).then(reload);
}

/** @param {Job} job @param {HTMLElement} place */
async function choose(job, place) {
  /** @type {Listed[]} */
  const all = await call("GET", "jobs");
  const others = all.filter(
    (own) => own.place === "current" && own.name !== job.name,
  );
  const sheets = h("div");
  const show = async (/** @type {string} */ name) => {
    const host = others.find((own) => own.name === name);
    if (!host) return fill(sheets);
    /** @type {import("../dry_run/programs.js").Programs[]} */
    const nests = await call("GET", `${pathOfJob(name)}/programs`);
    const rows = nests.flatMap((nest) =>
      nest.layout.sheets.map((sheet, index) => {
        const around = `../${name}/${nest.folder}:${index + 1}`;
        const guest = others.find((own) => own.around === around);
        const about = `${length(sheet.width, sheet.height)} · ${count(sheet.placements.length, "part")}`;
        return h(
          "div",
          { class: "row ruled" },
          h(
            "div",
            { class: "own" },
            h("strong", {}, sheetTitle(nest, sheet)),
            h("small", {}, about),
          ),
          guest
            ? h("small", {}, `“${guest.name}” has its room: choose that job`)
            : button("Use its room", () =>
                take(job, host, around).catch((error) =>
                  sheets.append(trouble(error)),
                ),
              ),
        );
      }),
    );
    fill(sheets, rows.length ? rows : h("small", {}, "It has no programs."));
  };
  const names = [["", "choose…"], ...others.map(({ name }) => [name])];
  fill(place, choice("The job on the table", "", names, show), sheets);
}

/** The way to choose such a sheet, or the one that is chosen. @param {Job} job */
export function aroundChoice(job) {
  const place = h("div");
  const around = job.document.around;
  if (!around) {
    const start = () =>
      choose(job, place).catch((error) => fill(place, trouble(error)));
    fill(place, button("Use the room on another job's sheet…", start));
    return place;
  }
  const [, name, number] = /^\.\.\/([^/]+)\/.*:(\d+)$/.exec(around) ?? [];
  const sheet = name ? `sheet ${number} of “${name}”` : around;
  const leave = () =>
    job.change((document) => delete document.around).then(reload);
  fill(
    place,
    h(
      "div",
      { class: "row" },
      h(
        "p",
        { class: "own" },
        `The room that is left on ${sheet}. It has that sheet's material, and the same X0 Y0.`,
      ),
      button("Use other stock", leave),
    ),
  );
  return place;
}
