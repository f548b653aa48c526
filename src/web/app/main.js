// The frame of the app. The address says which page shows, so a reload comes back to it.
import { fill, h } from "../../report/viewer/dom.js";
import { units } from "../../report/viewer/units.js";
import { hasUnsavedField } from "./fields/field_state.js";
import { drawHeader, prefersInches } from "./frame/header.js";
import { JobBar } from "./frame/job_bar.js";
import { homePage } from "./home/page.js";
import { announce, trouble } from "./messages/messages.js";
import { mendJob } from "./messages/remedies.js";
import { handOver } from "./parts/intake/dropping.js";
import { Job, STEPS } from "./server/job.js";
import { tabs } from "./server/saving.js";
import { readShop } from "./server/shop.js";

/**
 * A page's scripts are loaded when it is first shown, so that the front page opens at once.
 * @type {Record<string, () => Promise<(page: HTMLElement, job: Job) => Promise<unknown>>>}
 */
const JOB_PAGES = {
  parts: async () => (await import("./parts/page.js")).partsPage,
  setup: async () => (await import("./setup/page.js")).setupPage,
  nest: async () => (await import("./nest/page.js")).nestPage,
  "dry-run": async () => (await import("./dry_run/page.js")).dryRunPage,
  cut: async () => (await import("./cut/page.js")).cutPage,
  runs: async () => (await import("./runs/page.js")).runsPage,
};
/** @type {Record<string, () => Promise<(page: HTMLElement, shop: import("./server/shop.js").Shop) => unknown>>} */
const SHOP_PAGES = {
  machines: async () => (await import("./machines/list.js")).machinesPage,
  orders: async () => (await import("./orders/page.js")).ordersPage,
  rack: async () => (await import("./rack/page.js")).rackPage,
  program: async () => (await import("./dry_run/upload.js")).uploadPage,
};

const bar = h("div", { class: "bar" });
const header = h("header", {}, bar);
let main = h("main");
/** @type {Job | undefined} */
let job;
/** While one of its pages shows. @type {JobBar | undefined} */
let jobBar;

function addressed() {
  const [, place, name, step] = location.hash
    .split("/")
    .map(decodeURIComponent);
  return { place, name, step: place === "job" ? (step ?? STEPS[0]) : step };
}

/** A page that is stale takes no more input, as what it shows may not be so. */
function drawStanding() {
  jobBar?.draw();
  main.inert = Boolean(jobBar?.job.saving.staleness);
  if (main.inert)
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
}

/** @param {Job} [shown] */
function showBarOf(shown) {
  if (jobBar?.job === shown) return;
  jobBar = shown && new JobBar(shown);
  shown?.saving.addEventListener("change", drawStanding);
  fill(header, bar, jobBar?.element);
}

/** @param {HTMLElement} page @param {import("./server/shop.js").Shop} shop */
async function showJob(page, shop) {
  const { place, name, step } = addressed();
  const own = (job = job?.name === name ? job : new Job(name, shop));
  const loadPage = JOB_PAGES[Object.hasOwn(JOB_PAGES, step) ? step : STEPS[0]];
  const [drawPage] = await Promise.all([loadPage(), own.load()]);
  if (page !== main) return;
  mendJob(own);
  const { about } = own.saving.standing;
  units.inches = about?.inches ?? prefersInches(shop);
  const hasOwnUnit = Boolean(own.machine);
  drawHeader(bar, { place, name, step, job: own, hasOwnUnit });
  showBarOf(own);
  drawStanding();
  await drawPage(page, own);
}

/** @param {HTMLElement} page @param {import("./server/shop.js").Shop} shop */
async function showMachine(page, shop) {
  const { place, name } = addressed();
  const { MachineFile } = await import("./server/machine.js");
  const { machinePage } = await import("./machines/page.js");
  const file = await MachineFile.open(name);
  if (page !== main) return;
  units.inches = file.state.machine?.inches ?? false;
  drawHeader(bar, { place, name, hasOwnUnit: true });
  machinePage(page, file, shop);
}

/** @param {HTMLElement} page @param {import("./server/shop.js").Shop} shop */
async function showOther(page, shop) {
  const { place, name } = addressed();
  const drawPage =
    Object.hasOwn(SHOP_PAGES, place) && (await SHOP_PAGES[place]());
  if (page !== main) return;
  units.inches = prefersInches(shop);
  drawHeader(bar, { place, name, hasOwnUnit: false });
  if (drawPage) await drawPage(page, shop);
  else await homePage(page, shop, (made) => (job = made));
}

async function show() {
  const page = h("main");
  main.replaceWith((main = page));
  document.querySelector(".toast")?.remove();
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  mendJob();
  try {
    const { place, name } = addressed();
    document.title = name ? `${name} - kerfline` : "kerfline";
    await job?.saved;
    if (place !== "job" || name !== job?.name) showBarOf(undefined);
    const shop = await readShop();
    if (page !== main) return;
    if (place === "job") await showJob(page, shop);
    else if (place === "machine") await showMachine(page, shop);
    else await showOther(page, shop);
  } catch (error) {
    if (!bar.children.length) drawHeader(bar, { hasOwnUnit: true });
    fill(page, h("div", { class: "page" }, trouble(error)));
  }
}

/** A server that does not answer shows with the next change. */
function checkJob() {
  const showsNest = !["parts", "setup"].includes(addressed().step);
  jobBar?.job.saving.check(showsNest).catch(() => {});
}

tabs.addEventListener(
  "message",
  ({ data }) => data === job?.path && checkJob(),
);
addEventListener("focus", checkJob);
addEventListener("fieldchange", drawStanding);
addEventListener("beforeunload", (event) => {
  if (job?.saving.waiting || hasUnsavedField()) event.preventDefault();
});
// Files may be dropped anywhere, and go to the page if it takes them.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const input = main.querySelector("input[type=file]");
  if (!event.dataTransfer?.files.length) return;
  if (!(input instanceof HTMLInputElement))
    return announce({
      message: "this page takes no files",
      help: "drop them on the step Parts",
    });
  if (handOver(input, event.dataTransfer)) return;
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change"));
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  // The job's bar has said so.
  if (event.reason?.why !== "stale") announce(event.reason);
});
addEventListener("hashchange", show);
document.body.append(header, main);
show();
