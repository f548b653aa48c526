// The fields of a part's card that say what it is, how it is nested and how it is cut.
import { h } from "../../../../report/viewer/dom.js";
import {
  choice,
  field,
  lengthField,
  sideField,
  tick,
} from "../../fields/forms.js";
import { ownOrderFields } from "../../orders/card.js";
import { shapeFields } from "../shapes.js";
import { TURNINGS, turningOf } from "../table/columns.js";
import { bandFields } from "../../pictures/panels.js";
import { settingsByName } from "../../settings/words.js";
import { readingFields } from "./reading_fields.js";

/** @typedef {import("../../server/job.js").Table} Table */
/** @typedef {import("./reading_fields.js").Setter} Setter */

const LEADS = [["", "as the job"], ["auto"], ["line"], ["arc"], ["none"]];
const AS_JOB = { placeholder: "as the job" };

/** @param {import("../../server/job.js").Job} job @param {() => Table} own @param {Setter} set */
export function ownFields(job, own, set) {
  const row = own();
  if (row.file) return h("div", { class: "fields" }, readingFields(row, set));
  if (row.shape)
    return h("div", { class: "fields" }, shapeFields(job, own, set));
  const sides = h(
    "div",
    { class: "fields" },
    field("Name", row.name, set("name")),
    sideField("Length", row.width, set("width")),
    sideField("Width", row.height, set("height")),
  );
  return h("div", {}, sides, bandFields(row, set));
}

/** @param {Table} row @param {Setter} set @param {(column: string) => import("../../fields/forms.js").Save} setCell */
export function nestingFields(row, set, setCell) {
  return h(
    "div",
    { class: "fields" },
    ownOrderFields(row, set),
    choice("May turn", turningOf(row), TURNINGS, setCell("rotations")),
    field("Priority", row.priority, setCell("priority"), {
      placeholder: "1 is first",
    }),
    field("Own material", row.material, set("material"), AS_JOB),
    lengthField("Own thickness", row.thickness, set("thickness"), AS_JOB),
    tick("Only fill spare room", row.filler, set("filler")),
  );
}

/** Only those show that suit the process, or are set all the same. @param {Table} row @param {Setter} set @param {string} [process] */
export function cuttingFields(row, set, process) {
  const fields = {
    kerf: lengthField("Own kerf", row.kerf, set("kerf"), AS_JOB),
    tabs: lengthField("Own tabs", row.tabs, set("tabs"), {
      placeholder: "a width, or no",
    }),
    "tab-count": field(
      "Own number of tabs",
      row["tab-count"],
      set("tab-count"),
      AS_JOB,
    ),
    lead: choice("Own leads", row.lead, LEADS, set("lead")),
    "lead-length": lengthField(
      "Own lead length",
      row["lead-length"],
      set("lead-length"),
      AS_JOB,
    ),
  };
  for (const [name, own] of Object.entries(fields)) {
    const suits =
      !process || settingsByName.get(name)?.processes.includes(process);
    own.hidden = !suits && row[name] === undefined;
  }
  return h("div", { class: "fields" }, Object.values(fields));
}
