// The frame of the app. The address says which page shows, so a reload comes back to it.
import { button, fill, h, showKeys, toggle } from "../../report/viewer/dom.js";
import { units } from "../../report/viewer/units.js";
import { announce, trouble } from "./messages.js";
import { cutPage } from "./cut.js";
import { dryRunPage, uploadPage } from "./dry_run.js";
import { homePage } from "./home.js";
import { Job, STEPS, linkTo } from "./job.js";
import { MachineFile } from "./machine.js";
import { machinePage } from "./machine_page.js";
import { machinesPage } from "./machines.js";
import { nestPage } from "./nest.js";
import { ordersPage } from "./orders.js";
import { partsPage } from "./parts.js";
import { rackPage } from "./rack.js";
import { mendJob } from "./remedies.js";
import { setupPage } from "./setup.js";
import { readShop } from "./shop.js";

const TITLES = ["Parts", "Machine and stock", "Nest", "Dry run", "Cut"];
const PAGES = [partsPage, setupPage, nestPage, dryRunPage, cutPage];

const header = h("header", { class: "bar" });
let main = h("main");
/** @type {Job | undefined} */
let job;
/** Whether the shop has machines, and all of them are in inches. */
let hasOnlyInches = false;

/**
 * @param {string | undefined} name
 * @param {string | undefined} step Only a job has one.
 * @param {boolean} [inches] The unit of the page's machine. With none, the operator chooses it.
 */
function drawHeader(name, step, inches) {
  const chosen = localStorage.getItem("inches") ?? String(hasOnlyInches);
  units.inches = inches ?? chosen === "true";
  const setInches = (/** @type {boolean} */ isOn) => {
    localStorage.setItem("inches", String(isOn));
    show();
  };
  const link = (/** @type {string} */ own, /** @type {number} */ i) => {
    const state = {
      "aria-label": TITLES[i],
      "aria-current": own === step && "step",
      "data-key": i + 1,
      "data-number": i + 1,
    };
    return button(
      TITLES[i],
      () => (location.hash = linkTo(name ?? "", own)),
      state,
    );
  };
  fill(
    header,
    h(
      "a",
      { class: "brand", href: "#/", title: "All jobs" },
      h("img", { src: "/web/app/icon.svg", alt: "" }),
      "Jobs",
    ),
    h("h1", { title: name }, name ?? "kerfline"),
    step && h("nav", { "aria-label": "Steps" }, STEPS.map(link)),
    h("a", { class: "button", href: "#/orders" }, "Orders"),
    h("a", { class: "button", href: "#/machines" }, "Machines"),
    h("a", { class: "button", href: "#/rack" }, "Rack"),
    inches === undefined &&
      toggle("Inches", units.inches, setInches, { "data-key": "i" }),
    button("Keys", showKeys, { "data-key": "?" }),
  );
}

async function show() {
  const page = h("main");
  main.replaceWith((main = page));
  document.querySelector(".toast")?.remove();
  mendJob();
  try {
    const [, place, name, step] = location.hash
      .split("/")
      .map(decodeURIComponent);
    drawHeader(
      name,
      step,
      job?.name === name && step ? job.machine?.inches : undefined,
    );
    document.title = name ? `${name} - kerfline` : "kerfline";
    await job?.saved;
    const known = await readShop();
    const { machines } = known;
    const wasSo = hasOnlyInches;
    hasOnlyInches = machines.length > 0 && machines.every((own) => own.inches);
    if (wasSo !== hasOnlyInches && page === main) drawHeader(name, step);
    if (place === "job") {
      const own = (job = job?.name === name ? job : new Job(name, known));
      await own.load();
      if (page !== main) return;
      mendJob(own);
      drawHeader(name, step ?? STEPS[0], own.machine?.inches);
      await PAGES[Math.max(0, STEPS.indexOf(step))](page, own);
    } else if (place === "machine") {
      const file = await MachineFile.open(name);
      if (page !== main) return;
      drawHeader(name, undefined, file.state.machine?.inches ?? false);
      machinePage(page, file, known);
    } else if (place === "machines") machinesPage(page, known);
    else if (place === "orders") await ordersPage(page, known);
    else if (place === "rack") await rackPage(page, known);
    else if (place === "program") uploadPage(page, known);
    else await homePage(page, known, (made) => (job = made));
  } catch (error) {
    fill(page, h("div", { class: "page" }, trouble(error)));
  }
}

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
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change"));
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  announce(event.reason);
});
addEventListener("hashchange", show);
document.body.append(header, main);
show();
