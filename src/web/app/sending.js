// The card that copies a job's programs to the folder or stick that its machine takes them from.
import { fill, h } from "../../report/viewer/dom.js";
import { action, field, valueOf } from "./forms.js";
import { MachineFile } from "./machine.js";
import { notes, trouble } from "./messages.js";
import { reload } from "./shop.js";

/** @typedef {import("./job.js").Job} Job */

/** For a machine that has no such folder yet. @param {string} machine */
function folderForm(machine) {
  const folder = field(`Folder or stick that ${machine} reads`, "", undefined, {
    placeholder: "as in E:\\",
  });
  const said = h("div");
  const keep = async () => {
    const texts = [valueOf(folder)].filter(Boolean);
    try {
      const file = await MachineFile.open(machine);
      await file.change({ setting: { name: "send-to", texts } });
      reload();
    } catch (error) {
      fill(said, trouble(error));
    }
  };
  return h(
    "details",
    { class: "card" },
    h("summary", {}, "Send programs straight to the machine"),
    h("div", { class: "row" }, folder, action("Keep this folder", keep)),
    said,
  );
}

/** @param {Job} job */
export function sendingCard(job) {
  const folder = job.setting("send-to");
  if (!folder) return job.machine && folderForm(job.machine.name);
  const said = h("div", { role: "status" });
  const send = () =>
    job.write("POST", "send").then(
      (sent) =>
        fill(
          said,
          `✓ The programs are in ${sent.folder}`,
          notes(sent.warnings),
        ),
      (error) => fill(said, trouble(error)),
    );
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("p", { class: "own" }, `The machine takes its programs from ${folder}`),
      action("Send to machine", send, { class: "primary", "data-key": "s" }),
    ),
    said,
  );
}
