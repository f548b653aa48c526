// What there is to say of the files that were dropped last, and of those that wait for an answer.
import { button, h } from "../../../../report/viewer/dom.js";
import { action, field, valueOf } from "../../fields/forms.js";
import { listed, put } from "../../server/job.js";
import { listCard } from "./list_cards.js";
import { notes } from "../../messages/messages.js";
import { revisionsCard } from "./revisions.js";
import { reload } from "../../server/shop.js";

/** @typedef {import("../rows.js").PartRows} PartRows */

/** A drawing that is not in the list which names the others may not be meant to be cut. @param {PartRows} rows */
function unlisted({ ledger, all }) {
  const namesDrawings = ledger.lists.some(
    (list) => list.is_new && !list.is_pasted && list.keys.includes("file"),
  );
  const bare = all.filter(
    (row) => namesDrawings && row.file && !row["from-list"],
  );
  return bare.map(({ file }) => ({
    message: `${file}: no list names it, and it is cut all the same`,
    group: "unlisted",
  }));
}

/** Questions come first, and cannot be closed. @param {PartRows} rows @param {() => void} onClose */
export function droppedCards(rows, onClose) {
  const { lists, revisions } = rows.ledger;
  const warnings = [...unlisted(rows), ...rows.ledger.warnings];
  const isOpen = !rows.view.isNewsClosed;
  const waiting = lists.filter(({ standing }) => standing.is !== "taken");
  const taken = lists.filter(
    (list) => isOpen && list.is_new && !waiting.includes(list),
  );
  const revised = revisions.filter(
    ({ doubted }) => isOpen || doubted.length > 0,
  );
  const close = () => {
    rows.show({ isNewsClosed: true });
    onClose();
  };
  const told = isOpen && warnings.length > 0;
  const hasNews =
    told || taken.length > 0 || revised.some(({ doubted }) => !doubted.length);
  return [
    hasNews &&
      button("✕", close, {
        class: "plain close",
        "aria-label": "Close these notes",
        "data-key": "x",
      }),
    ...waiting.map((list) => listCard(rows, list)),
    revisionsCard(rows, revised),
    ...taken.map((list) => listCard(rows, list)),
    told && notes(warnings),
  ];
}

/** @param {import("../../server/job.js").Job} job */
export function namePatternField(job) {
  const patterns = listed(job.setting("file-names"));
  const pattern = field("Pattern", patterns.join("; "), undefined, {
    placeholder: "{name}_{material}_{thickness}_x{quantity}",
    hint: "That one reads 41000_AL5052_2mm_x6.dxf. A * stands for anything",
    size: 36,
  });
  const apply = async () => {
    const typed = valueOf(pattern).split(/\s*;\s*/);
    const own = typed[0] && typed.filter(Boolean);
    await job.change(
      (document) => put(document, "file-names", own),
      "Read the names of the files",
    );
    reload();
  };
  return h(
    "details",
    { open: patterns.length > 0 },
    h("summary", {}, "Read quantities from file names"),
    pattern,
    action("Read the names", apply),
  );
}
