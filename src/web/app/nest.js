// Step 3: the nest, and the tools to change it.
import { button, facts, fill, h, toggle } from "../../report/viewer/dom.js";
import { bare, count, length, units } from "../../report/viewer/units.js";
import { notes, trouble } from "./messages.js";
import { Editor } from "./editor.js";
import { footer } from "./forms.js";
import { resumeSearch, startSearch, watchSearch } from "./search.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("../../report/viewer/plate.js").Placement} Placement */

/** @param {Editor} editor @param {Placement[]} placements How far along x they reach. */
function reach(editor, placements) {
  return Math.max(0, ...placements.map((at) => editor.board.boxOf(at)[2]));
}

/** @param {Editor} editor */
function tools(editor) {
  const { chosen, isOpen, board } = editor;
  const own = (
    /** @type {string} */ key,
    /** @type {unknown} */ isUsable,
    more = {},
  ) => ({ "data-key": key, disabled: !isOpen || !isUsable, ...more });
  const [isLoose, step] = [
    chosen && !chosen.pinned,
    units.inches ? 25.4 / 32 : 1,
  ];
  const nudge = (/** @type {[string, number, number]} */ [way, x, y]) =>
    button(
      `Nudge ${way.toLowerCase()}`,
      () =>
        chosen &&
        editor.alter({ x: chosen.x + x * step, y: chosen.y + y * step }),
      own(`Arrow${way}`, isLoose, { hidden: true }),
    );
  const size = board.sheet.placements.length;
  const setTool = (/** @type {boolean} */ isOn) => {
    editor.isChoosingRegion = isOn;
    editor.choose(-1);
  };
  return [
    button(
      "↺",
      () => editor.turn(1),
      own("r", isLoose, { "aria-label": "Turn left" }),
    ),
    button(
      "↻",
      () => editor.turn(-1),
      own("Shift+r", isLoose, { "aria-label": "Turn right" }),
    ),
    Object.values(editor.nest.turns).some((turn) => turn[1]) &&
      button(
        "Flip",
        () => editor.turn("flip"),
        own("x", chosen && isLoose && editor.nest.turns[chosen.part][1]),
      ),
    toggle(
      "Pin",
      Boolean(chosen?.pinned),
      (pinned) => editor.alter({ pinned }),
      own("p", chosen),
    ),
    toggle("Renest region", editor.isChoosingRegion, setTool, own("g", size)),
    button(
      "Renest sheet",
      () => editor.renest([0, 0, board.sheet.width, board.sheet.height]),
      own("Shift+g", size),
    ),
    button(
      "Next part",
      () => editor.choose((board.chosen + 1) % size),
      own("]", size, { hidden: true }),
    ),
    button(
      "Previous part",
      () => editor.choose((Math.max(board.chosen, 0) + size - 1) % size),
      own("[", size, { hidden: true }),
    ),
    .../** @type {[string, number, number][]} */ ([
      ["Left", -1, 0],
      ["Right", 1, 0],
      ["Up", 0, 1],
      ["Down", 0, -1],
    ]).map(nudge),
  ];
}

/** What the operator is in the middle of. @param {Editor} editor */
function situation(editor) {
  const { chosen, replaced, board, nest } = editor;
  if (replaced) {
    const inside = (
      /** @type {Placement[]} */ all,
      /** @type {Placement[]} */ others,
    ) =>
      all.filter(
        (at) =>
          !others.some(
            (own) => own.x === at.x && own.y === at.y && own.part === at.part,
          ),
      );
    const [before, after] = [
      reach(editor, inside(replaced, board.sheet.placements)),
      reach(editor, inside(board.sheet.placements, replaced)),
    ];
    const verdict =
      Math.abs(before - after) < 0.05
        ? "as far as before"
        : `${length(Math.abs(before - after))} ${after < before ? "less far" : "further"}`;
    const choices = [
      button("Accept", () => editor.decide(true), {
        class: "primary",
        "data-key": "a",
      }),
      button("Reject", () => editor.decide(false), { "data-key": "Escape" }),
    ];
    return [
      h("p", {}, `These parts now reach ${verdict} along the sheet.`),
      h("div", { class: "pair" }, choices),
    ];
  }
  if (editor.isCut)
    return [h("p", {}, "This nest is confirmed as cut, and stays as it is.")];
  if (!editor.isEditable)
    return [
      h(
        "p",
        {},
        "A nest for straight cuts or several torches cannot be changed by hand.",
      ),
    ];
  if (board.region && editor.isBusy)
    return [h("p", {}, "Renesting…"), h("progress")];
  if (editor.isChoosingRegion)
    return [
      h("p", {}, "Drag a box over the parts to renest. Pinned parts stay."),
    ];
  if (!chosen)
    return [h("p", {}, "Drag a part to move it. Tap one to turn or pin it.")];
  const others = nest.sheets.flatMap((sheet, i) =>
    sheet !== board.sheet && sheet.repeat === board.sheet.repeat
      ? [h("option", { value: i }, `sheet ${i + 1}`)]
      : [],
  );
  const mover = h(
    "select",
    {
      "aria-label": "Move to another sheet",
      disabled: chosen.pinned,
      change: () => editor.send(Number(mover.value)),
    },
    h("option", {}, "Move to…"),
    others,
  );
  const [x, y] = board.boxOf(chosen);
  return [
    h("h2", {}, chosen.part),
    facts([
      ["X", bare(x)],
      ["Y", bare(y)],
      ["Angle", `${Number(chosen.rotation.toFixed(2))}°`],
    ]),
    others.length > 0 && mover,
  ];
}

/** @param {Editor} editor */
function sheetList(editor) {
  return editor.nests.flatMap((nest, n) => [
    editor.nests.length > 1 && h("h3", {}, nest.stock),
    ...nest.sheets.map((sheet, i) => {
      const state = {
        "aria-pressed": String(
          n === editor.nestIndex && i === editor.sheetIndex,
        ),
        disabled: editor.isBusy || Boolean(editor.replaced),
      };
      const about = [
        sheet.label,
        length(sheet.width, sheet.height),
        count(sheet.placements.length, "part"),
      ]
        .filter(Boolean)
        .join(" · ");
      const title = h(
        "strong",
        {},
        `Sheet ${i + 1}`,
        sheet.repeat > 1 && ` × ${sheet.repeat}`,
        editor.clashes[n][i].length > 0 &&
          h("span", { class: "bad" }, " ✕ clashes"),
      );
      return h(
        "button",
        { class: "sheet", ...state, click: () => editor.open(n, i) },
        title,
        h("small", {}, about),
      );
    }),
  ]);
}

/** @param {Editor} editor */
function totals(editor) {
  const sheets = editor.nests
    .flatMap((nest) => nest.sheets)
    .filter((sheet) => sheet.placements.length);
  const sum = (/** @type {(sheet: typeof sheets[0]) => number} */ of) =>
    sheets.reduce((all, sheet) => all + of(sheet) * sheet.repeat, 0);
  const price = sum((sheet) => sheet.price ?? NaN);
  return facts([
    ["Sheets", sum(() => 1)],
    ["Parts", sum((sheet) => sheet.placements.length)],
    [
      "This sheet is used to",
      length(Math.ceil(reach(editor, editor.board.sheet.placements))),
    ],
    ["Price", price >= 0 && price.toFixed(2)],
  ]);
}

/** @param {HTMLElement} page @param {Job} job */
export async function nestPage(page, job) {
  const again = () => startSearch(job).then(() => nestPage(page, job));
  const failure = await watchSearch(page, job).catch((error) => error);
  await job.load();
  const saved = await job.call("GET", "draft").catch((error) => ({ error }));
  if (failure || !saved?.draft) {
    const why =
      (failure ?? saved?.error)
        ? trouble(failure ?? saved.error)
        : h("h2", {}, "This job is not nested yet");
    const ways = [
      button("Machine and stock", () => job.go("setup")),
      failure &&
        saved?.draft &&
        button("Back to the nest", () => nestPage(page, job)),
      button("Nest", again, { class: "primary", "data-key": "n" }),
    ];
    return void fill(
      page,
      h(
        "div",
        { class: "page" },
        h(
          "section",
          { class: "narrow card" },
          why,
          h("div", { class: "row" }, ways),
        ),
      ),
    );
  }
  const [now, list, state] = [
    h("div", { class: "now", role: "status" }),
    h("div", { class: "list" }),
    h("div", { class: "own" }),
  ];
  const next = button("Make programs and dry-run", () => job.go("dry-run"), {
    class: "primary",
    "data-key": "n",
  });
  const further = button(
    saved.is_stale ? "Update this nest" : "Search longer",
    () => resumeSearch(job).then(() => nestPage(page, job)),
    { title: "Goes on from this nest. Pinned parts stay where they are" },
  );
  const editor = new Editor(job, saved.draft.nests, saved.clashes, () => {
    const clashes = editor.clashes.flat(2).length;
    const hindrance = saved.is_stale
      ? `The job has changed since this nest. ${editor.isEditable && !editor.isCut ? "Update it, or nest again." : "Nest again."}`
      : clashes > 0 &&
        `${count(clashes, "hatched part")} too near to another or to the edge.`;
    fill(editor.board.stage.tools, editor.isEditable && tools(editor));
    fill(now, situation(editor));
    fill(list, sheetList(editor));
    fill(
      state,
      totals(editor),
      hindrance && h("strong", { class: "bad" }, `✕ ${hindrance}`),
    );
    further.hidden = !editor.isEditable || editor.isCut;
    further.disabled = editor.isBusy || Boolean(editor.replaced);
    next.disabled = Boolean(hindrance || editor.replaced);
  });
  const side = h("aside", {}, now, list, notes(saved.draft.diagnostics ?? []));
  fill(
    page,
    h("div", { class: "split" }, editor.board.stage.element, side),
    footer(
      state,
      further,
      button("Nest again", again, { class: saved.is_stale && "primary" }),
      next,
    ),
  );
  editor.isCut = saved.is_cut;
  editor.open(0, 0);
}
