// One job in the list: its picture and state, and what can be done to it.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { count, moment } from "../../../report/viewer/units.js";
import { action, field, valueOf } from "../fields/forms.js";
import { machineWords, stocksWords } from "../frame/job_bar.js";
import { trouble } from "../messages/messages.js";
import { inform } from "../messages/notices.js";
import { partsThumbnail, sheetThumbnail } from "../pictures/sheet_thumbnail.js";
import { call } from "../server/api.js";
import { linkTo, pathOfJob } from "../server/job.js";

/** @typedef {import("../server/shop.js").Shop} Shop */
/**
 * @typedef {object} Listed What `workspace/shelf.rs` and `job_card.rs` write.
 * @property {string} name
 * @property {"current" | "archived" | "deleted"} place
 * @property {number} changed
 * @property {keyof typeof STATES} state
 * @property {import("../server/saving.js").About | null} about
 * @property {number} items
 * @property {number} sheets
 * @property {string[]} orders
 * @property {string | null} due
 * @property {string} names
 * @property {boolean} uses_rack
 * @property {string | null} around
 */

/** Each with the step at which such a job opens. */
export const STATES = {
  "not-nested": { words: "Not nested", step: "parts" },
  changed: { words: "Changed since its nest", step: "parts" },
  nested: { words: "Nested", step: "nest" },
  posted: { words: "Programs made", step: "cut" },
  sent: { words: "Sent to the machine", step: "cut" },
  "partly-cut": { words: "Partly cut", step: "cut" },
  cut: { words: "Cut", step: "cut" },
  unreadable: { words: "Cannot be read", step: "parts" },
};
/** In pixels. @type {[number, number]} */
const PICTURE = [104, 58];

/** What a row does once it comes into sight. @type {WeakMap<Element, () => void>} */
const onSight = new WeakMap();
const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    watcher.unobserve(target);
    onSight.get(target)?.();
  }
});

/** @param {Listed} job @param {Shop} shop */
function cutWords({ about }, shop) {
  const words = about ? [stocksWords(about), machineWords(about, shop)] : [];
  return words.filter(Boolean).join(" on ");
}

/** All that a search looks through, in lower case. @param {Listed} job @param {Shop} shop */
export function searchedWords(job, shop) {
  const all = [job.name, ...job.orders, job.names, cutWords(job, shop)];
  return all.join("\n").toLowerCase();
}

/** @param {Listed} job @param {Shop} shop */
function summary(job, shop) {
  const amounts = [
    count(job.items, "item"),
    job.sheets > 0 && count(job.sheets, "sheet"),
    cutWords(job, shop),
  ];
  const orders = [...job.orders, job.due && `due ${job.due}`];
  const line = (/** @type {unknown[]} */ words, /** @type {string} */ mark) =>
    h("small", {}, words.filter(Boolean).join(mark));
  return [
    h(
      "span",
      { class: "what" },
      h("strong", {}, job.name),
      line(amounts, " · "),
      line(orders, ", "),
    ),
    h(
      "span",
      { class: "when" },
      h("span", { class: `state ${job.state}` }, STATES[job.state].words),
      h("small", {}, moment(job.changed)),
    ),
  ];
}

/** @param {string} name @param {() => Promise<void>} refresh */
function askForName(name, refresh) {
  const typed = field("New name", name);
  const said = h("div");
  const rename = (/** @type {string} */ from, /** @type {string} */ to) =>
    call("POST", `${pathOfJob(from)}/rename`, { name: to });
  const apply = async () => {
    try {
      const given = await rename(name, valueOf(typed));
      dialog.close();
      await refresh();
      const back = () => rename(given, name).then(refresh);
      inform(`“${name}” is now “${given}”.`, ["Undo", back]);
    } catch (error) {
      fill(said, trouble(error));
    }
  };
  const buttons = [
    button("Cancel", () => dialog.close()),
    action("Rename", apply, { class: "primary" }),
  ];
  const dialog = showDialog(
    {
      class: "form small",
      "aria-label": "Rename",
    },
    typed,
    h("small", {}, "Its programs and papers are made again with the new name."),
    said,
    h("div", { class: "pair" }, buttons),
  );
  typed.querySelector("input")?.select();
}

/** @param {Listed} job @param {() => Promise<void>} refresh */
function tools({ name, place }, refresh) {
  const path = pathOfJob(name);
  const tool = (/** @type {string} */ verb, /** @type {() => unknown} */ act) =>
    action(verb, act, { class: "plain", "aria-label": `${verb} ${name}` });
  const bringBack = async (/** @type {string} */ deleted) => {
    const back = await call("POST", "deleted", { name: deleted });
    await refresh();
    inform(`“${back}” is back.`);
  };
  if (place === "deleted") return [tool("Bring back", () => bringBack(name))];

  const copy = async () => {
    const made = await call("POST", `${path}/copy`);
    await refresh();
    const open = () => (location.hash = linkTo(made, "parts"));
    inform(`The copy is called “${made}”.`, ["Open it", open]);
  };
  const setArchived = (/** @type {boolean} */ isArchived) =>
    call("PUT", `${path}/archive`, { is_archived: isArchived }).then(refresh);
  const archive = async () => {
    await setArchived(true);
    inform(`“${name}” is archived.`, ["Undo", () => setArchived(false)]);
  };
  const remove = async () => {
    const deleted = await call("DELETE", path);
    await refresh();
    inform(`“${name}” is deleted.`, ["Undo", () => bringBack(deleted)]);
  };
  return [
    tool("Copy", copy),
    tool("Rename", () => askForName(name, refresh)),
    place === "archived"
      ? tool("Unarchive", () => setArchived(false))
      : tool("Archive", archive),
    tool("Delete", remove),
  ];
}

/** @param {Listed} job @param {Shop} shop @param {() => Promise<void>} refresh */
export function jobRow(job, shop, refresh) {
  const picture = h("span", { class: "preview", "aria-hidden": "true" });
  const isDeleted = job.place === "deleted";
  const link = h("a");
  const draw = () => {
    if (!isDeleted) link.href = linkTo(job.name, STATES[job.state].step);
    fill(link, picture, summary(job, shop));
  };
  // The machine or the rack may have changed its state, which only a look at the job itself shows.
  const look = async () => {
    const { card, preview } = await call("GET", `${pathOfJob(job.name)}/card`);
    const { sheet, parts } = preview;
    if (card.state !== job.state) {
      Object.assign(job, card);
      draw();
    }
    fill(
      picture,
      sheet
        ? sheetThumbnail(sheet, parts, PICTURE, "")
        : partsThumbnail(parts, PICTURE),
    );
  };
  const row = h("li", {}, link, tools(job, refresh));
  draw();
  if (!isDeleted) {
    // A job that has gone meanwhile says so when it is opened.
    onSight.set(row, () => look().catch(() => {}));
    watcher.observe(row);
  }
  return row;
}
