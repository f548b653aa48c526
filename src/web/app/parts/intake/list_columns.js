// The form in which the operator says what the columns of a customer's list hold.
import { button, fill, h, showDialog } from "../../../../report/viewer/dom.js";
import { action, choice, valueOf } from "../../fields/forms.js";
import { trouble } from "../../messages/messages.js";
import { Refusal, call } from "../../server/api.js";
import { listed } from "../../server/job.js";

/** @typedef {{title: string, meaning: string, is_known: boolean, samples: string[]}} Column What `preview.rs` writes. */

/** @param {string} key @param {string} name */
function inUnits(key, name) {
  return [
    [key, name],
    [`${key} (mm)`, `${name} in millimetres`],
    [`${key} (cm)`, `${name} in centimetres`],
    [`${key} (in)`, `${name} in inches`],
  ];
}

export const MEANINGS = [
  ["note", "Nothing that matters"],
  ["file", "Drawing"],
  ["name", "Name"],
  ["quantity", "Quantity"],
  ...inUnits("length", "Length"),
  ...inUnits("width", "Width"),
  ["material", "Material"],
  ...inUnits("thickness", "Thickness"),
  ["shape", "Shape"],
  ["grain", "Grain"],
  ["edge-bottom", "Edge band along the length, 1"],
  ["edge-top", "Edge band along the length, 2"],
  ["edge-left", "Edge band along the width, 1"],
  ["edge-right", "Edge band along the width, 2"],
  ["rotations", "May turn"],
  ["priority", "Priority"],
  ["customer", "Customer"],
  ["order", "Order"],
  ["due", "Due date"],
  ["enabled", "Whether to cut it"],
];

/**
 * A title that kerfline does not know is remembered for all jobs. One that it knows is changed for this job alone.
 * @param {import("../../server/job.js").Job} job
 * @param {string} name Of a file that has been dropped.
 * @param {() => Promise<void>} readAgain
 */
export async function askForColumns(job, name, readAgain) {
  /** @type {Column[]} */
  const columns = await job.call(
    "GET",
    `columns?${new URLSearchParams({ name })}`,
  );
  if (!columns.length)
    throw new Refusal({
      message: `${name} holds no list`,
      help: "set the quantities in the table",
    });
  const fields = columns.map(({ title, meaning, is_known, samples }) =>
    choice(
      title,
      meaning,
      is_known ? MEANINGS : [["", "Not known"], ...MEANINGS],
      undefined,
      samples.join(" · "),
    ),
  );
  const said = h("div");
  const save = async () => {
    const changed = columns
      .map((column, i) => ({ ...column, chosen: valueOf(fields[i]) }))
      .filter(({ meaning, chosen }) => chosen !== meaning);
    const lasting = changed.filter((column) => !column.is_known);
    const pairs = lasting.map(({ title, chosen }) => [title, chosen]);
    await call("PUT", "columns", Object.fromEntries(pairs));
    // The job's own rules would go before those that are remembered.
    const isChanged = (/** @type {string} */ rule) =>
      changed.some(({ title }) => rule.startsWith(`${oneLine(title)}=`));
    const rules = [
      ...listed(job.document.column).filter((rule) => !isChanged(rule)),
      ...changed
        .filter((column) => column.is_known)
        .map(({ title, chosen }) => `${oneLine(title)}=${chosen}`),
    ];
    await job.change((document) => {
      if (rules.length) document.column = rules;
      else delete document.column;
    }, `Choose the columns of ${name}`);
    await readAgain();
    dialog.close();
  };
  const dialog = showDialog(
    { class: "form broad" },
    h("h2", {}, `What do the columns of ${name} hold?`),
    h("small", {}, "New titles are remembered for the next list."),
    h("div", { class: "fields roomy" }, fields),
    said,
    h(
      "div",
      { class: "row" },
      action(
        "Read the list",
        () => save().catch((error) => fill(said, trouble(error))),
        { class: "primary" },
      ),
      button("Cancel", () => dialog.close()),
    ),
  );
}

/** @param {string} title */
function oneLine(title) {
  return title.replace(/\s+/g, " ");
}
