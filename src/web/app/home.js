// The front page: a new job, and the earlier ones.
import { button, fill, h } from "../../report/viewer/dom.js";
import { count, unit } from "../../report/viewer/units.js";
import { call } from "./api.js";
import { field, filePicker, shown, valueOf } from "./forms.js";
import { Job, linkTo } from "./job.js";
import { newMachineCard } from "./machines.js";
import { reload } from "./shop.js";

/** @param {{name: string, changed: number, document: import("./job.js").Table | null}} saved */
function row({ name, changed, document }) {
  const stock = [
    document?.material,
    document?.thickness &&
      shown(document.thickness).replace(/\d$/, `$& ${unit()}`),
    document?.machine && `on ${document.machine}`,
  ]
    .filter(Boolean)
    .join(" ");
  return h(
    "a",
    { class: "button", href: linkTo(name, "parts") },
    h("strong", {}, name),
    h(
      "span",
      {},
      document ? count(document.part?.length ?? 0, "item") : "cannot be read",
    ),
    h("span", {}, stock),
    h(
      "span",
      {},
      new Date(1000 * changed).toLocaleString(undefined, {
        dateStyle: "medium",
        timeStyle: "short",
      }),
    ),
  );
}

/** @param {HTMLElement} page @param {import("./shop.js").Shop} shop @param {(job: Job) => void} onMade */
export async function homePage(page, shop, onMade) {
  const jobs = await call("GET", "jobs");
  const name = field("Name of the job", "", undefined, {
    placeholder: "after the first file",
  });
  /** @param {string} usual @param {File[]} files @param {boolean} [isSample] */
  const start = async (usual, files, isSample = false) => {
    fill(busy, "Reading…");
    const job = new Job(
      await call("POST", "jobs", {
        name: valueOf(name) || usual,
        is_sample: isSample,
      }),
      shop,
    );
    await job.load();
    await job.add(files);
    onMade(job);
    job.go("parts");
  };
  const busy = h(
    "p",
    { role: "status" },
    "DXF, DWG, SVG, PDF or AI drawings, a cut list or workbook, a ZIP, or a job file",
  );
  const choose = filePicker(
    "Choose files",
    (files) => files[0] && start(files[0].name.replace(/\.[^.]*$/, ""), files),
    { class: "primary", "data-key": "o" },
  );
  const others = [
    button("Start empty", () => start("Job", []), { "data-key": "n" }),
    button("Try the sample", () => start("Sample", [], true)),
  ];
  const earlier = jobs.length > 0 && [
    h("h2", {}, "Earlier jobs"),
    h("div", { class: "jobs" }, jobs.map(row)),
  ];
  const foreign = h(
    "div",
    { class: "row" },
    h(
      "a",
      { class: "button", href: "#/program" },
      "Dry-run a program from elsewhere",
    ),
    h("small", {}, `Jobs are kept in ${shop.folder}`),
  );
  const fresh = h(
    "section",
    { class: "drop" },
    h("h2", {}, "Drop files here to start a job"),
    busy,
    h("div", { class: "row" }, name, choose, others),
  );
  const isFirstRun = !shop.machines.length && !shop.usual_post && !jobs.length;
  const welcome =
    isFirstRun && newMachineCard(shop, "First, your machine", reload);
  fill(
    page,
    h(
      "div",
      { class: "page" },
      h("div", { class: "narrow" }, welcome, fresh, earlier, foreign),
    ),
  );
}
