// The card that copies a job's programs to the folder or stick that its machine takes them from.
import { fill, h } from "../../../report/viewer/dom.js";
import { moment } from "../../../report/viewer/units.js";
import { action, field, valueOf } from "../fields/forms.js";
import { MachineFile } from "../server/machine.js";
import { notes, trouble } from "../messages/messages.js";
import { reload } from "../server/shop.js";

/** @typedef {import("../server/job.js").Job} Job */

/** @typedef {import("../messages/messages.js").Diagnostic} Diagnostic */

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

/**
 * @param {Job} job
 * @param {HTMLElement} said Gets the outcome.
 * @param {string} [path] The folder of a restart. With none, it is the job's programs.
 */
export function sendButton(job, said, path = "") {
  const tell = (/** @type {{folder: string, warnings: Diagnostic[]}} */ sent) =>
    fill(said, `✓ The programs are in ${sent.folder}`, notes(sent.warnings));
  const send = () =>
    job
      .write("POST", `send?${new URLSearchParams({ path })}`)
      .then(tell, (error) => fill(said, trouble(error)));
  const key = !path && "s";
  return action("Send to machine", send, { class: "primary", "data-key": key });
}

/** @param {{when: number, is_current: boolean} | null} sent */
function sentWords(sent) {
  if (!sent) return "These programs have not been sent yet.";
  if (sent.is_current)
    return `✓ These programs were sent ${moment(sent.when)}.`;
  return trouble({
    message: `the machine has other programs of this job, sent ${moment(sent.when)}`,
    help: "send these before you cut",
  });
}

/** @param {Job} job */
export async function sendingCard(job) {
  const folder = job.setting("send-to");
  if (!folder) return job.machine && folderForm(job.machine.name);
  const sent = await job.call("GET", "send");
  const said = h("div", { role: "status" }, sentWords(sent));
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("p", { class: "own" }, `The machine takes its programs from ${folder}`),
      sendButton(job, said),
    ),
    said,
  );
}
