// The page of one machine: its table, its calibration, its chart and every other setting.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { choice, tick } from "../fields/forms.js";
import { scrolling } from "../frame/layout.js";
import { trouble } from "../messages/messages.js";
import { showWanted } from "../messages/remedies.js";
import { call } from "../server/api.js";
import { openMachine } from "../server/machine.js";
import { reload } from "../server/shop.js";
import { isWanted, settingsCard } from "../settings/card.js";
import { settingField } from "../settings/fields.js";
import { machineSettings } from "../settings/holders.js";
import { operationCards } from "../settings/operation_cards.js";
import { pictureFor } from "../settings/pictures.js";
import { isStraight } from "../settings/processes.js";
import { sheetRows } from "../settings/stock.js";
import { settingsByName } from "../settings/words.js";
import { calibrationCard } from "./calibration.js";
import { chartCard } from "./chart.js";

/** @typedef {import("../settings/holders.js").Holder} Holder */
/** @typedef {import("../server/machine.js").MachineFile} MachineFile */
/** @typedef {import("../server/shop.js").Shop} Shop */

/** The settings that most shops change, which stand on the first card. */
const MAIN = ["origin", "table", "send-to", "hourly-rate"];
/** These have cards of their own. */
const APART = [
  ...MAIN,
  "post",
  "option",
  "sheet",
  "keep-out",
  "operation",
  "tool",
];

/** @param {Holder} holder */
function sheetsCard(holder) {
  const clamps = settingsByName.get("keep-out");
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Usual sheets"),
    sheetRows(holder),
    clamps && isWanted(holder, clamps) && settingField(holder, clamps),
    pictureFor("table", holder, []),
  );
}

/** @param {MachineFile} file @param {Holder} holder @param {Shop} shop */
function tableCard(file, holder, shop) {
  const { about, inches, process, settings } = file.state.machine;
  const posts = shop.posts
    .filter((post) => post.about.process === process)
    .map((post) => [post.name, post.about.title]);
  const post = settings.post?.[0];
  if (about && posts.every(([name]) => name !== post))
    posts.push([post, `${about.title} (its own script)`]);
  const checked =
    about && `Checked: ${about.verified}. It has not run on a real machine.`;
  const setPost = (/** @type {string} */ name) =>
    file.change({ post: name }).then(reload);
  const setUnit = (/** @type {string} */ unit) =>
    file.change({ inches: unit === "in" }).then(reload);
  const units = [
    ["mm", "millimetres"],
    ["in", "inches"],
  ];
  const unit = choice(
    "Unit",
    inches ? "in" : "mm",
    units,
    setUnit,
    "Of numbers, paper and programs",
  );
  const fields = MAIN.flatMap((name) => settingsByName.get(name) ?? []).map(
    (setting) => settingField(holder, setting),
  );
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Table"),
    h(
      "div",
      { "data-setting": "post" },
      choice("Controller", post, posts, setPost, checked),
    ),
    h("div", { class: "setting-grid pairs" }, unit, fields),
  );
}

/** @param {MachineFile} file @param {Holder} holder @param {Shop} shop */
function otherSettings(file, holder, shop) {
  const memory = `${file.path}/open`;
  return settingsCard(holder, shop, {
    asks({ name, owner, asked }) {
      if (APART.includes(name) || !shop.of_machines.includes(name))
        return "apart";
      // A kerf or a feed belongs in the chart.
      return owner === "row" || asked === "if-set" ? "if-set" : "in-its-task";
    },
    options: file.state.machine.about?.options ?? [],
    open: JSON.parse(sessionStorage.getItem(memory) ?? "[]"),
    onFold: (open) => sessionStorage.setItem(memory, JSON.stringify(open)),
  });
}

/** @param {MachineFile} file @param {Shop} shop */
function machineCards(file, shop) {
  const holder = machineSettings(file, shop);
  return [
    tableCard(file, holder, shop),
    sheetsCard(holder),
    !isStraight(holder.process) && calibrationCard(file),
    chartCard(file, shop),
    otherSettings(file, holder, shop),
    ...operationCards(holder),
  ];
}

/** @param {MachineFile} file @param {Shop} shop */
function actions(file, shop) {
  const { name } = file;
  const undo = button("Undo the last change", () =>
    file.change("undo").then(reload),
  );
  const refresh = () => (undo.disabled = !file.state.can_undo);
  file.watchers.push(refresh);
  refresh();
  const copy = () => {
    const wanted = prompt("The name of the copy", `${name} 2`);
    return (
      wanted &&
      call("POST", "machines", { name: wanted, like: name }).then(openMachine)
    );
  };
  const remove = () =>
    confirm(`Remove ${name}, with its chart?`) &&
    call("DELETE", file.path).then(() => (location.hash = "#/machines"));
  const isUsual = tick(
    "For jobs that name no machine",
    shop.usual_machine === name,
    (isOn) => file.change({ "is-usual": isOn }),
  );
  const others = !file.state.error && [
    button("Copy", copy),
    button("Save its file", () => file.saveWhole()),
  ];
  return h(
    "div",
    { class: "row wide" },
    button("‹ Back", () => history.back()),
    h("div", { class: "own" }, isUsual),
    undo,
    others,
    button("Remove", remove),
  );
}

/** @param {HTMLElement} page @param {MachineFile} file @param {Shop} shop */
export function machinePage(page, file, shop) {
  const { error } = file.state;
  const cards = error
    ? [h("div", { class: "wide" }, trouble(error))]
    : machineCards(file, shop);
  fill(page, scrolling("cards two", actions(file, shop), cards));
  showWanted(page);
}
