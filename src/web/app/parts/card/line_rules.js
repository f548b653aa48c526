// Which operation each layer, colour or single line of a drawing has.
import { fill, h } from "../../../../report/viewer/dom.js";
import { length } from "../../../../report/viewer/units.js";
import { action, choice, lengthField } from "../../fields/forms.js";
import { lengthOf } from "../../fields/sizes.js";
import { matter, trouble } from "../../messages/messages.js";
import { listed } from "../../server/job.js";
import { MachineFile } from "../../server/machine.js";

/** @typedef {import("../../pictures/part_picture.js").Look} Look */

const KINDS = [
  ["cut"],
  ["mark"],
  ["fill", "engrave the area"],
  ["pocket"],
  ["drill"],
];
const UNDECIDED = ["", "choose…"];
/** The settings that hold rules, each with its label and its key in a look. */
const SORTS = /** @type {const} */ ([
  ["layer", "Layer", "layers"],
  ["colour", "Colour", "colours"],
]);

/** Operations by name. @param {unknown} given @returns {Record<string, string>} */
function rulesOf(given) {
  return Object.fromEntries(
    listed(given).map((rule) => String(rule).split(/=(?=[^=]*$)/)),
  );
}

/**
 * A list of operations, and a depth for those that take one.
 * @param {string} label
 * @param {string} target As a rule has it: `mark`, or `pocket:6mm`.
 * @param {Look["operations"]} operations
 * @param {(target: string) => unknown} save
 */
export function operationRow(label, target, operations, save) {
  let [name, depth = ""] = target.split(":");
  const named = Object.keys(operations).filter(
    (own) => !KINDS.some(([kind]) => kind === own),
  );
  const choices = [
    ...(name ? [] : [UNDECIDED]),
    ...KINDS,
    ...named.map((own) => [own]),
    ["ignore", "leave out"],
  ];
  const hasDepth = () => ["pocket", "drill"].includes(operations[name] ?? name);
  const saveBoth = () => save(hasDepth() && depth ? `${name}:${depth}` : name);
  const setDepth = (/** @type {string} */ text) => {
    depth = text;
    return saveBoth();
  };
  const deep = lengthField(`Depth of ${label.toLowerCase()}`, depth, setDepth);
  const setName = (/** @type {string} */ text) => {
    name = text || name;
    deep.hidden = !hasDepth();
    return name === "pocket" && !depth
      ? deep.querySelector("input")?.focus()
      : text && saveBoth();
  };
  deep.hidden = !hasDepth();
  return [choice(label, name, choices, setName), deep];
}

/**
 * A row for each layer, and for each colour if there are several.
 * @param {Look} look
 * @param {() => import("../../server/job.js").Table} own The part as it is now.
 * @param {(key: string) => (value: unknown) => unknown} set
 */
export function ruleRows(look, own, set) {
  return SORTS.flatMap(([key, label, found]) => {
    const rules = () => rulesOf(own()[key]);
    const all = Object.entries({ ...rules(), ...look[found] });
    const row = (/** @type {string[]} */ [name, target]) =>
      operationRow(`${label} ${name}`, target, look.operations, (text) =>
        set(key)({ ...rules(), [name]: text }),
      );
    return key === "colour" && all.length < 2 ? [] : all.flatMap(row);
  });
}

/**
 * A drawing's refusal as a question, if it waits for the operations of some layers.
 * @param {Look} look
 * @param {() => import("../../server/job.js").Table} own The part as it is now.
 * @param {(key: string) => (value: unknown) => unknown} set
 */
export function layerQuestion({ layers, refusal }, own, set) {
  const rules = (refusal?.remedies ?? [])
    .filter(({ setting }) => setting === "layer")
    .map(({ value }) => value ?? "");
  const waiting = Object.keys(layers).filter(
    (layer) => !layers[layer] && rules.includes(`${layer}=ignore`),
  );
  if (!refusal || refusal.others || waiting.length === 0) return null;
  const row = (/** @type {string} */ layer) => {
    const give = (/** @type {string} */ words, /** @type {string} */ target) =>
      action(
        words,
        () => set("layer")({ ...rulesOf(own().layer), [layer]: target }),
        {
          "aria-label": `${words}: layer ${layer}`,
        },
      );
    const start = `${layer}=pocket:`;
    const depths = rules
      .filter((rule) => rule.startsWith(start))
      .map((rule) => rule.slice(start.length));
    return h(
      "div",
      { class: "row roles" },
      h("span", {}, `Layer ${layer}`),
      depths.map((depth) =>
        give(`Pocket, ${length(lengthOf(depth))} deep`, `pocket:${depth}`),
      ),
      give("Mark it", "mark"),
      give("Cut it through", "cut"),
      give("Leave it out", "ignore"),
    );
  };
  const help =
    "say what is to be done with each. Other depths and operations are under “Units, layers and more”";
  const box = trouble({ message: matter(refusal), help });
  box.append(...waiting.map(row));
  return box;
}

/** Makes a part's rules its machine's, with the job's own operations that they name. @param {import("../../server/job.js").Job} job @param {() => import("../../server/job.js").Table} own */
export function rememberButton(job, own) {
  const name = job.machine?.name;
  if (!name || !SORTS.some(([key]) => own()[key])) return null;
  const said = h("div", { role: "status" });
  const remember = async () => {
    const file = await MachineFile.open(name);
    const add = (/** @type {string} */ key, /** @type {string[]} */ more) => {
      const nameOf = (/** @type {string} */ text) =>
        text.split(key === "operation" ? "=" : /=(?=[^=]*$)/)[0];
      const kept = (file.state.machine.settings[key] ?? []).filter(
        (text) => !more.map(nameOf).includes(nameOf(text)),
      );
      return (
        more.length > 0 &&
        file.change({ setting: { name: key, texts: [...kept, ...more] } })
      );
    };
    const targets = SORTS.flatMap(([key]) =>
      Object.values(rulesOf(own()[key])),
    ).map((target) => target.split(":")[0]);
    await add(
      "operation",
      listed(job.document.operation).filter((text) =>
        targets.includes(text.split("=")[0]),
      ),
    );
    for (const [key] of SORTS) await add(key, listed(own()[key]));
    fill(said, `✓ ${name} uses these for every drawing`);
  };
  const tell = (
    /** @type {import("../../messages/messages.js").Diagnostic} */ error,
  ) => fill(said, trouble(error));
  return h(
    "div",
    { class: "row" },
    action(`Remember for ${name}`, () => remember().catch(tell)),
    said,
  );
}
