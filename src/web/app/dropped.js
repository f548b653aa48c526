// What there is to say of the files that were just dropped, with the ways to read them differently.
import { button, h } from "../../report/viewer/dom.js";
import { askForColumns } from "./columns.js";
import { field, valueOf } from "./forms.js";
import { listed, put } from "./job.js";
import { announce, notes, trouble } from "./messages.js";

/** @typedef {import("./job.js").Job} Job */

const LIST = /\.(csv|tsv|txt|xlsx|xlsm|xls|ods)$/i;
const ZIP = /\.zip$/i;

/**
 * One for each list, and for each other file that has an error or a warning.
 * @param {Job} job
 * @param {() => void} draw
 */
export function droppedCards(job, draw) {
  const all = job.dropped;
  const card = (/** @type {import("./job.js").Dropped} */ dropped) => {
    const { file, error, warnings = [] } = dropped;
    const isList = LIST.test(file.name);
    const hasRows = isList || ZIP.test(file.name);
    const readAgain = async () => {
      if (hasRows) await job.removeRowsOf(file.name);
      await job.add([file]);
      const [again] = job.dropped;
      const others = all.filter((own) => hasRows || own.error);
      job.dropped = [again, ...others.filter((own) => own !== dropped)];
      draw();
    };
    const mender = job.mender(undefined, readAgain);
    const columns = () =>
      askForColumns(job, file.name, readAgain).catch(announce);
    return (
      Boolean(isList || error || warnings.length) &&
      h(
        "section",
        { class: "card wide" },
        h("h2", {}, file.name),
        error ? trouble(error, mender) : notes(warnings, mender),
        hasRows &&
          h("div", { class: "row" }, button("Choose its columns", columns)),
      )
    );
  };
  return all.map(card);
}

/** @param {Job} job @param {() => void} draw */
export function namePatternField(job, draw) {
  const patterns = listed(job.setting("file-names"));
  const pattern = field("Pattern", patterns.join("; "), undefined, {
    placeholder: "{name}_{material}_{thickness}_x{quantity}",
    hint: "That one reads 41000_AL5052_2mm_x6.dxf. A * stands for anything",
    size: 40,
  });
  const apply = () => {
    const typed = valueOf(pattern).split(/\s*;\s*/);
    const own = typed[0] && typed.filter(Boolean);
    return job
      .change((document) => put(document, "file-names", own))
      .then(draw, announce);
  };
  return h(
    "details",
    { open: patterns.length > 0 },
    h("summary", {}, "Read quantities from file names"),
    pattern,
    button("Read the names", apply),
  );
}
