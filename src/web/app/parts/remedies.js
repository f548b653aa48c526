// What is amiss with the parts, told once for the page however many have it, and remedies that go to all of those.
import { button, h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";
import { matter, remedyButtons } from "../messages/messages.js";
import { applyRemedy } from "../server/job.js";
import { settingsByName } from "../settings/words.js";
import { nameOf } from "./rows.js";
import { TROUBLE } from "./table/columns.js";

/** @typedef {import("../messages/messages.js").Diagnostic} Diagnostic */
/** @typedef {import("./table/columns.js").Entry} Entry */
/** @typedef {import("./rows.js").PartRows} PartRows */
/** @typedef {import("../../../report/viewer/wording.js").Remedy} Remedy */
/** @typedef {{group: string, members: {entry: Entry, said: Diagnostic}[]}} Likeness */
/** @typedef {(only: {group: string, words: string}) => void} ShowOnly */

/** So many parts are named, and the others counted. */
const MOST_NAMED = 3;

/**
 * Applies a remedy to some rows, as one step.
 * @param {PartRows} rows
 * @param {(remedy: Remedy) => number[]} indicesFor
 * @returns {import("../messages/messages.js").Mender}
 */
export function menderOf(rows, indicesFor) {
  return (remedy) => {
    const key = remedy.setting;
    const indices = indicesFor(remedy);
    // A band is as thick on every part, so that is set for the job.
    if (key === "band") return rows.job.mender()(remedy);
    if (settingsByName.get(key)?.owner !== "part" && key !== "band-sizes")
      return;
    const edit = (/** @type {import("../server/job.js").Table} */ row) =>
      applyRemedy(row, remedy);
    const what =
      indices.length > 1
        ? count(indices.length, "row")
        : nameOf(rows.all[indices[0]]);
    return () => rows.edit(indices, edit, `Mend ${what}`);
  };
}

/** A frame that is read as a part causes faults of many kinds, so leaving it out is the first remedy. @param {import("../pictures/part_picture.js").Look} look @returns {Diagnostic | undefined} */
export function refusalOf({ refusal, notes }) {
  const isFrame = (/** @type {Remedy} */ { setting, value }) =>
    setting === "frame" && value === "yes";
  const remedy = notes.flatMap((note) => note.remedies ?? []).find(isFrame);
  if (!refusal?.wording || !remedy) return refusal ?? undefined;
  const others = (refusal.remedies ?? []).filter((own) => !isFrame(own));
  const first = {
    words: "if the outermost line is a frame, leave that out; otherwise ",
  };
  const help = [first, ...refusal.wording.help];
  return {
    ...refusal,
    remedies: [remedy, ...others],
    wording: { ...refusal.wording, help },
  };
}

/** For the note that a drawing names no unit: it settles the one that was guessed. @param {Diagnostic} note @param {import("../messages/messages.js").Mender} mender */
export function rightUnitButton({ message }, mender) {
  const other = /would read it in (inches|millimetres)$/.exec(message)?.[1];
  const isInches = other === "millimetres";
  const apply =
    other && mender({ setting: "units", value: isInches ? "in" : "mm" });
  const label = `${isInches ? "Inches" : "Millimetres"} is right`;
  return apply && action(label, apply, { class: "remedy" });
}

/** @param {Diagnostic} said */
function groupOf(said) {
  return said.group || said.message;
}

/** The largest first. @param {Entry[]} entries @param {(entry: Entry) => Diagnostic[]} saidOf @returns {Likeness[]} */
function alike(entries, saidOf) {
  /** @type {Map<string, Likeness>} */
  const groups = new Map();
  for (const entry of entries)
    for (const said of saidOf(entry)) {
      const group = groupOf(said);
      const own = groups.get(group) ?? { group, members: [] };
      if (own.members.at(-1)?.entry !== entry)
        own.members.push({ entry, said });
      groups.set(group, own);
    }
  return [...groups.values()].sort(
    (a, b) => b.members.length - a.members.length,
  );
}

/** @param {Entry[]} entries */
function namesOf(entries) {
  const names = entries.slice(0, MOST_NAMED).map(({ row }) => nameOf(row));
  const more = entries.length - MOST_NAMED;
  return names.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** @param {PartRows} rows @param {Likeness} likeness @param {ShowOnly} showOnly */
function line(rows, { group, members }, showOnly) {
  const [first] = members;
  const offering = (/** @type {Remedy} */ { setting, value }) => {
    const isIt = (/** @type {Remedy} */ own) =>
      own.setting === setting && own.value === value;
    const those = members.filter(({ said }) => said.remedies?.some(isIt));
    return those.map(({ entry }) => entry.index);
  };
  const size = count(members.length, "row");
  const name = nameOf(first.entry.row);
  const show = () => showOnly({ group, words: `like ${name}` });
  return h(
    "li",
    {},
    members.length > 1 && h("strong", {}, `${size} like this one. `),
    !first.said.place?.file && `${name}: `,
    matter(first.said),
    button(`Show ${size}`, show, { class: "remedy" }),
    rightUnitButton(
      first.said,
      menderOf(rows, () => members.map(({ entry }) => entry.index)),
    ),
    remedyButtons(first.said, menderOf(rows, offering)),
  );
}

/** @param {PartRows} rows @param {Entry[]} entries @param {ShowOnly} showOnly @param {boolean} withReasons */
export function troubleBanner(rows, entries, showOnly, withReasons) {
  const troubled = entries.filter(({ state }) => state.kind === "fault");
  if (troubled.length === 0) return null;
  const refusals = (/** @type {Entry} */ { look }) => {
    const refusal = look && refusalOf(look);
    return refusal ? [refusal] : [];
  };
  const shared = alike(troubled, refusals).filter(
    ({ members }) => withReasons && members.length > 1,
  );
  const show = () => showOnly({ group: TROUBLE, words: "that cannot be cut" });
  return h(
    "div",
    { class: "trouble banner", role: "alert" },
    h("strong", {}, `Cannot be cut: ${namesOf(troubled)}`),
    button(troubled.length > 1 ? "Show them" : "Show it", show, {
      class: "remedy",
      "data-key": "t",
    }),
    shared.length > 0 &&
      h(
        "ul",
        {},
        shared.map((own) => line(rows, own, showOnly)),
      ),
  );
}

/** @param {PartRows} rows @param {Entry[]} entries @param {ShowOnly} showOnly @param {boolean} isOpen */
export function likeNotes(rows, entries, showOnly, isOpen) {
  const noted = entries.filter(({ look }) => look?.notes.length);
  if (noted.length === 0) return null;
  const groups = alike(noted, ({ look }) => look?.notes ?? []);
  const summary = `${count(groups.length, "kind")} of note on ${count(noted.length, "row")}`;
  return h(
    "details",
    { class: "like-notes", open: isOpen },
    h("summary", {}, summary),
    h(
      "ul",
      {},
      groups.map((own) => line(rows, own, showOnly)),
    ),
  );
}
