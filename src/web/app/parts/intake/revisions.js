// Drawings that have taken the place of earlier files: the old beside the new, and whether the old mends still hold.
import { fill, h } from "../../../../report/viewer/dom.js";
import { count, length } from "../../../../report/viewer/units.js";
import { action } from "../../fields/forms.js";
import {
  largestPart,
  sizeOf,
  smallPicture,
} from "../../pictures/part_picture.js";

/** @typedef {import("../../server/job.js").Table} Table */
/** @typedef {import("../../pictures/part_picture.js").Look} Look */
/** @typedef {import("../rows.js").PartRows} PartRows */
/** @typedef {import("../rows.js").Revision} Revision */

/** @type {Record<string, string>} */
const MENDS = {
  units: "units",
  scale: "scale",
  dpi: "scale",
  "known-length": "true length",
  line: "tapped lines",
  "part-quantity": "choice of parts",
};

/** @param {Revision} revision @returns {Table} */
function unmended({ part, doubted }) {
  const pairs = Object.entries(part).filter(([key]) => !doubted.includes(key));
  return Object.fromEntries(pairs);
}

/** @param {Look | undefined} look */
function wordsOf(look) {
  const part = look && largestPart(look);
  if (!part) return "cannot be cut";
  const holes = look.parts.flatMap((own) => own.holes ?? []).length;
  const others = look.parts.length - 1;
  const facts = [
    length(...sizeOf(part)),
    others > 0 && count(others, "more part"),
    holes > 0 && count(holes, "hole"),
  ];
  return facts.filter(Boolean).join(", ");
}

/** @param {PartRows} rows @param {Revision[]} revisions @param {boolean} keeps */
function answer(rows, revisions, keeps) {
  const drawings = revisions.map(({ name }) => name);
  const what =
    drawings.length > 1 ? count(drawings.length, "drawing") : drawings[0];
  const step = keeps ? `Keep the mends of ${what}` : `Read ${what} as drawn`;
  return rows.write("answer", step, {
    is: keeps ? "keep-mends" : "drop-mends",
    drawings,
  });
}

/** @param {PartRows} rows @param {Revision} revision */
function line(rows, revision) {
  const { name, earlier, part, doubted } = revision;
  /** @param {string} title @param {Table} row @param {HTMLElement} [choose] */
  const version = (title, row, choose) => {
    const look = rows.glances.of(row);
    const words = h("span", {}, h("small", {}, `${title} `), wordsOf(look));
    return h(
      "div",
      { class: "version" },
      look && smallPicture(look, 0),
      words,
      choose,
    );
  };
  const keepBoth = () =>
    rows.write("answer", `Keep both files of ${name}`, {
      is: "keep-both",
      drawing: name,
    });
  const isSame =
    wordsOf(rows.glances.of(earlier)) === wordsOf(rows.glances.of(part));
  const mends = [...new Set(doubted.map((key) => MENDS[key]))].join(" and ");
  const versions = doubted.length
    ? [
        version(
          "As drawn",
          unmended(revision),
          action("Read it as drawn", () => answer(rows, [revision], false)),
        ),
        version(
          "With the mend",
          part,
          action("Keep the mend", () => answer(rows, [revision], true)),
        ),
      ]
    : [version(isSame ? "Now, still" : "Now", part)];
  return h(
    "div",
    {
      class: isSame ? "revision" : "revision differs",
      role: "group",
      "aria-label": name,
    },
    h(
      "p",
      {},
      h("strong", {}, name),
      ` replaces the earlier file, which is kept as ${earlier.file}. `,
      mends &&
        h(
          "strong",
          {},
          `You set the ${mends} for that file. Does that hold for this one?`,
        ),
    ),
    h(
      "div",
      { class: "row" },
      version("Was", earlier),
      versions,
      action("It is another part: keep both", keepBoth, { class: "plain" }),
    ),
  );
}

/** @param {PartRows} rows @param {Revision[]} revisions */
export function revisionsCard(rows, revisions) {
  if (revisions.length === 0) return null;
  const open = revisions.filter(({ doubted }) => doubted.length > 0);
  const lines = h("div", {}, "Reading…");
  const versions = revisions.flatMap((own) => [
    own.earlier,
    own.part,
    unmended(own),
  ]);
  const rank = (/** @type {HTMLElement} */ own) =>
    Number(own.matches(".differs"));
  rows.glances.read(versions).then(() => {
    const settled = revisions.filter((own) => !open.includes(own));
    const others = settled.map((own) => line(rows, own));
    others.sort((one, other) => rank(other) - rank(one));
    fill(
      lines,
      open.map((own) => line(rows, own)),
      others,
    );
  });
  return h(
    "section",
    {
      class: open.length ? "card wide undecided" : "card wide",
      "aria-label": "Revised drawings",
    },
    h("h2", {}, count(revisions.length, "revised drawing")),
    open.length > 1 &&
      h(
        "div",
        { class: "row" },
        action(`Read all ${open.length} as drawn`, () =>
          answer(rows, open, false),
        ),
        action(`Keep the mends of all ${open.length}`, () =>
          answer(rows, open, true),
        ),
      ),
    lines,
  );
}
