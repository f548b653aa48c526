// The jobs on the front page, to be searched, opened, copied, renamed, archived and deleted.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { shortcut } from "../../../report/viewer/keys.js";
import { count } from "../../../report/viewer/units.js";
import { choice, field, valueOf } from "../fields/forms.js";
import { call } from "../server/api.js";
import { STATES, jobRow, searchedWords } from "./job_row.js";

/** @typedef {import("./job_row.js").Listed} Listed */

/** So many rows are drawn at a time. */
const AT_A_TIME = 40;
const PLACES = [
  ["current", "Current jobs"],
  ["archived", "Archived jobs"],
  ["deleted", "Deleted jobs"],
];

/** What was looked for last, which is still wanted after a visit to a job. */
const asked = { words: "", state: "", place: "current" };

/** @param {Listed[]} first @param {import("../server/shop.js").Shop} shop */
export function jobList(first, shop) {
  let jobs = first;
  let most = AT_A_TIME;
  const rows = h("ul", { class: "job-list", "aria-label": "Jobs" });
  const foot = h("div", { class: "row", role: "status" });

  const draw = () => {
    const words = asked.words.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (/** @type {Listed} */ job) => {
      if (asked.state && job.state !== asked.state) return false;
      const text = words.length ? searchedWords(job, shop) : "";
      return words.every((word) => text.includes(word));
    };
    const found = jobs.filter(matches);
    const here = found.filter((job) => job.place === asked.place);
    const shown = here.slice(0, most);
    fill(
      rows,
      shown.map((job) => jobRow(job, shop, refresh)),
    );
    const archived = found.filter((job) => job.place === "archived").length;
    const isMissed =
      words.length > 0 && asked.place === "current" && archived > 0;
    fill(
      foot,
      h("small", { class: "own" }, tally(shown.length, here.length)),
      isMissed && button(`${archived} more in the archive`, showArchive),
      shown.length < here.length && button("Show more", showMore),
    );
  };
  const showMore = () => {
    most += 5 * AT_A_TIME;
    draw();
  };
  const showArchive = () => {
    /** @type {HTMLSelectElement} */ (place.querySelector("select")).value =
      "archived";
    ask();
  };
  const ask = () => {
    asked.words = valueOf(search);
    asked.state = valueOf(state);
    asked.place = valueOf(place);
    most = AT_A_TIME;
    draw();
  };
  const refresh = async () => {
    jobs = await call("GET", "jobs");
    draw();
  };

  const search = field("Search the jobs", asked.words, undefined, {
    type: "search",
    placeholder: "name, customer, order, part or material",
    input: () => ask(),
  });
  const states = Object.entries(STATES).map(([key, { words }]) => [key, words]);
  const state = choice("State", asked.state, [["", "any"], ...states]);
  const place = choice("Show", asked.place, PLACES);
  for (const own of [state, place]) own.addEventListener("change", ask);
  const focus = () => search.querySelector("input")?.focus();
  const key = shortcut("Search the jobs", "/", focus);
  draw();
  return h(
    "section",
    { class: "jobs-section" },
    h("div", { class: "row job-search" }, search, state, place, key),
    rows,
    foot,
  );
}

/** @param {number} shown @param {number} all */
function tally(shown, all) {
  const figure =
    shown < all ? `${shown} of ${count(all, "job")}` : count(all, "job");
  const kept = ". A deleted job is kept for at least 30 days";
  return (
    (all ? figure : "There is no such job") +
    (asked.place === "deleted" ? kept : "")
  );
}
