// The buttons of a message: each applies a remedy, or leads to the field or the page that it speaks of.
import { button } from "../../../report/viewer/dom.js";
import { fileName } from "../fields/sizes.js";
import { applyRemedy } from "../server/job.js";
import { linkToMachine } from "../server/machine.js";
import { reload } from "../server/shop.js";
import { remedyWords, settingsByName, titleOf } from "../settings/words.js";

/** @typedef {import("./messages.js").Diagnostic} Diagnostic */
/** @typedef {import("./messages.js").Mender} Mender */
/** @typedef {import("../server/job.js").Job} Job */

/** Words of a message, with the button that they get and the step or address that it leads to. @type {[RegExp, string, string][]} */
const PLACES = [
  [
    /\bnest (it |the job |this one )?(again|first|from scratch|for )|plan (it|this one) again/i,
    "Go to Nest",
    "nest",
  ],
  [
    /make (it|them|its programs|the programs) again/i,
    "Go to Dry run",
    "dry-run",
  ],
  [/step Cut/, "Go to Cut", "cut"],
  [/step Parts|order fewer parts/, "Go to Parts", "parts"],
  [/page Machines/, "Go to Machines", "#/machines"],
  [/page Rack|on the rack, or|left the rack/, "Go to the rack", "#/rack"],
  [/give up a plan|the order book/, "Go to Orders", "#/orders"],
  [/choose one from the list/i, "Go to the jobs", "#/"],
];
const OF_THE_CHART =
  /cut a test piece|(in|to) the (shop's )?cut chart|before its chart/;
/** Words that speak of a setting without naming it. @type {[RegExp, string][]} */
const HINTED = [
  [/another controller|there is no machine/i, "post"],
  [/controller's options/, "option"],
  [/add stock|larger sheet/i, "sheet"],
  [/move the zone/i, "keep-out"],
];

/** Where a part's card has another word than the setting's title. @type {Record<string, string>} */
const PARTS_LABELS = { units: "Units", "known-length": "Largest part" };

/** The one whose page shows. @type {Job | undefined} */
let job;
/** The setting whose field the next page is to show. */
let wanted = "";

/** Messages mend this job from now on. @param {Job} [shown] */
export function mendJob(shown) {
  job = shown;
}

/** The parts of the job that a message is about. @param {import("../server/job.js").Table} document @param {Diagnostic} diagnostic */
function partsIn(document, { place }) {
  /** @type {import("../server/job.js").Table[]} */
  const parts = document.part ?? [];
  const name = fileName(place?.file ?? "").toLowerCase();
  // A list may leave off the extension.
  const names = [name, name.replace(/\.\w+$/, "")];
  return parts.filter(
    ({ file }) => file && names.includes(fileName(file).toLowerCase()),
  );
}

/** A remedy for one drawing must not change how the others are read. @param {Diagnostic} diagnostic @returns {Mender} */
function menderFor(diagnostic) {
  return (remedy) => {
    const own = job;
    const setting = settingsByName.get(remedy.setting);
    if (!own || !setting || setting.name === "around") return;
    const edit = (/** @type {import("../server/job.js").Table} */ document) => {
      const parts =
        setting.owner === "part" ? partsIn(document, diagnostic) : [];
      for (const table of parts.length ? parts : [document])
        applyRemedy(table, remedy);
    };
    return () => own.change(edit, `Set “${setting.title}”`).then(reload);
  };
}

/** A part's card has fields for reading its drawing, which start with their titles. @param {string} name @param {Element} root */
function fieldOfPart(name, root) {
  if (settingsByName.get(name)?.owner !== "part") return;
  const start = PARTS_LABELS[name] ?? titleOf(name);
  const fields = [...root.querySelectorAll(".field")];
  return fields.find((own) => own.textContent?.startsWith(start));
}

/** Opens whatever hides a setting's field, and puts the cursor there. Says whether `root` has one. @param {string} name @param {Element} root */
function showField(name, root) {
  const list = root.querySelector(".settings");
  list?.dispatchEvent(new CustomEvent("reveal", { detail: name }));
  const field =
    root.querySelector(`[data-setting~="${name}"]`) ?? fieldOfPart(name, root);
  if (!field) return false;
  for (const fold of root.querySelectorAll("details"))
    fold.open ||= fold.contains(field);
  field.scrollIntoView({ block: "center" });
  const control =
    field.querySelector("input, select") ?? field.querySelector("button");
  if (control instanceof HTMLElement) control.focus({ preventScroll: true });
  field.classList.add("wanted");
  field.addEventListener("focusout", () => field.classList.remove("wanted"));
  return true;
}

/** For a page of settings, once it is drawn. @param {HTMLElement} page */
export function showWanted(page) {
  if (!page.isConnected) return;
  if (wanted) showField(wanted, page);
  wanted = "";
}

/** The page of the job's machine, or else the one that sets a machine up. */
function machineAddress() {
  const name = job?.machine?.name;
  return name ? linkToMachine(name) : "#/machines";
}

/** The nearest field for it: beside the message, on this page, or in the job's second step. @param {string} name @param {Element} from */
function leadTo(name, from) {
  const near = from.closest("dialog, .card");
  if (near && showField(name, near)) return;
  from.closest("dialog")?.close();
  from.closest(".toast")?.remove();
  const page = document.querySelector("main:has(.settings)");
  const isOfMachine = job && name === "send-to";
  if (page && !isOfMachine && showField(name, page)) return;
  wanted = name;
  if (isOfMachine) location.hash = machineAddress();
  else job?.go("setup");
}

/** It leads to a setting's field. @param {string} name */
export function fieldButton(name) {
  /** @type {HTMLElement} */
  const own = button(
    `Go to “${name === "post" && job ? "Machine" : titleOf(name)}”`,
    () => leadTo(name, own),
    {
      class: "remedy lead",
    },
  );
  return own;
}

/** @param {string} label @param {() => Promise<unknown>} apply */
function applyButton(label, apply) {
  const click = () => {
    own.disabled = true;
    return apply().finally(() => (own.disabled = false));
  };
  const own = button(label, click, { class: "remedy" });
  return own;
}

/** None if that place shows already, or is a step and no job is open. @param {string} label @param {string} place */
function placeButton(label, place) {
  const isStep = !place.startsWith("#");
  const isHere = isStep
    ? location.hash.endsWith(`/${place}`)
    : (location.hash || "#/") === place;
  if (isHere || (isStep && !job)) return;
  const go = () => {
    document.querySelector("dialog")?.close();
    if (isStep) job?.go(place);
    else location.hash = place;
  };
  return button(label, go, { class: "remedy lead" });
}

/** @param {Diagnostic} diagnostic @param {string} words */
function placeButtons(diagnostic, words) {
  const named = PLACES.filter(([said]) => said.test(words));
  const buttons = named.map(([, label, place]) => placeButton(label, place));
  if (job && OF_THE_CHART.test(words)) {
    const label = job.machine ? "Go to the cut chart" : "Set up a machine";
    buttons.push(placeButton(label, machineAddress()));
  }
  const isOfParts = ["drawing", "job"].includes(diagnostic.kind ?? "");
  if (isOfParts && !named.length && !/^“.*” is /.test(words))
    buttons.push(placeButton("Go to Parts", "parts"));
  if (/load (this|the) page again/i.test(words))
    buttons.push(
      button("Load the page again", () => location.reload(), {
        class: "remedy",
      }),
    );
  return buttons;
}

/** For a part that fits no sheet, if it was made from a shape. @param {Diagnostic} diagnostic */
function shapeButton({ message }) {
  const id = /the part "(.*)" at .* does not fit/.exec(message)?.[1];
  const own = job;
  if (!id || !own) return;
  // One with no name is called by its kind, and its text or its sizes.
  const isIt = (
    /** @type {import("../server/job.js").Table} */ { shape, name },
  ) => {
    if (!shape) return false;
    if (name) return [id, id.replace(/-\d+$/, "")].includes(name);
    return id.startsWith(`${shape.split(" ")[0]} `);
  };
  const [row, ...others] = own.parts.filter(isIt);
  if (!row || others.length > 0) return;
  const chosen = own.parts.indexOf(row);
  const go = () => {
    own.view.parts = { chosen, wantsShape: true };
    own.go("parts");
  };
  return button("Change the shape", go, { class: "remedy lead" });
}

/** The settings that its words still speak of. @param {Diagnostic} diagnostic @param {string} words */
function settingsIn({ wording }, words) {
  const spans = [...(wording?.message ?? []), ...(wording?.help ?? [])];
  const named = spans
    .map((span) =>
      span === "pass" ? "" : (span.setting ?? span.remedy?.setting ?? ""),
    )
    .filter((name) => settingsByName.has(name))
    .filter((name) =>
      words.toLowerCase().includes(titleOf(name).toLowerCase()),
    );
  const hinted = HINTED.filter(([said]) => said.test(words)).map(
    ([, name]) => name,
  );
  return new Set([...named, ...hinted]);
}

/**
 * @param {Diagnostic} diagnostic
 * @param {string} words All that the page says of it.
 * @param {Mender} [mender] It goes before the job's own way.
 */
export function buttonsFor(diagnostic, words, mender) {
  const fields = settingsIn(diagnostic, words);
  const applying = (diagnostic.remedies ?? []).map((remedy) => {
    if (remedy.value === null) return;
    const apply = mender?.(remedy) ?? menderFor(diagnostic)(remedy);
    if (!apply) return;
    fields.delete(remedy.setting);
    return applyButton(`Set ${remedyWords(remedy)}`, apply);
  });
  const hasField = (/** @type {string} */ name) =>
    job ||
    document.querySelector(
      `[data-holds~="${name}"], [data-setting~="${name}"]`,
    );
  const leading = [...fields].filter(hasField).map(fieldButton);
  return [
    shapeButton(diagnostic),
    ...applying,
    ...leading,
    ...placeButtons(diagnostic, words),
  ];
}
