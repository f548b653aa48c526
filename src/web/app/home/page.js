// The front page: a new job, and the earlier ones.
import { fill, h } from "../../../report/viewer/dom.js";
import { action, field, valueOf } from "../fields/forms.js";
import { fileName } from "../fields/sizes.js";
import { chosenInches } from "../frame/header.js";
import { scrolling } from "../frame/layout.js";
import { newMachineCard } from "../machines/list.js";
import { addFiles, filePickers, nameFor } from "../parts/intake/dropping.js";
import { PartRows } from "../parts/rows.js";
import { call } from "../server/api.js";
import { Job } from "../server/job.js";
import { reload } from "../server/shop.js";
import { jobList } from "./job_list.js";

const OTHER_SAMPLES = [
  { sample: "laser", job: "Box", title: "a box for a laser" },
  { sample: "router", job: "Cabinet", title: "a cabinet for a router" },
  { sample: "saw", job: "Kitchen", title: "panels for a saw" },
];

/** @param {HTMLElement} page @param {import("../server/shop.js").Shop} shop @param {(job: Job) => void} onMade */
export async function homePage(page, shop, onMade) {
  const jobs = await call("GET", "jobs");
  const name = field("Name of the job", "", undefined, {
    placeholder: "after the first file",
  });
  /** @param {string} usual @param {import("../parts/intake/dropping.js").Dropped[]} files @param {string} [sample] */
  const start = async (usual, files, sample) => {
    fill(busy, "Reading…");
    const job = new Job(
      await call("POST", "jobs", {
        name: valueOf(name) || usual,
        sample,
        inches: chosenInches(),
      }),
      shop,
    );
    await job.load();
    await addFiles(new PartRows(job), files);
    onMade(job);
    job.go("parts");
  };
  const busy = h(
    "p",
    { role: "status" },
    "DXF, DWG, SVG, PDF or AI drawings, a cut list or workbook, a folder, a ZIP, or a job file",
  );
  const choose = filePickers((files) => start(nameFor(files), files), {
    class: "primary",
  });
  const others = [
    action("Start empty", () => start("Job", []), { "data-key": "n" }),
    action("Try the sample", () => start("Sample", [], "plasma")),
  ];
  const samples = h(
    "p",
    { class: "samples" },
    "The sample is of steel plate. There are also",
    OTHER_SAMPLES.map(({ sample, job, title }) =>
      action(title, () => start(job, [], sample)),
    ),
  );
  const earlier = jobs.length > 0 && jobList(jobs, shop);
  const foreign = h(
    "a",
    { class: "button", href: "#/program" },
    "Dry-run a program from elsewhere",
  );
  const place = h(
    "small",
    { title: shop.folder },
    `Jobs are kept in the folder “${fileName(shop.folder)}”`,
  );
  const fresh = h(
    "section",
    { class: jobs.length ? "drop low" : "drop" },
    h("h2", {}, "Drop files here to start a job"),
    busy,
    h("div", { class: "row" }, name, choose, others, foreign),
    samples,
  );
  const isFirstRun = !shop.machines.length && !shop.usual_post && !jobs.length;
  const welcome =
    isFirstRun && newMachineCard(shop, "First, your machine", reload);
  const kind = jobs.length ? "narrow broad" : "narrow";
  fill(page, scrolling(kind, welcome, fresh, earlier, place));
}
