// The page of one machine: its table, its calibration, its chart and every other setting.
import { button, fill, h } from "../../report/viewer/dom.js";
import { call } from "./api.js";
import { calibrationCard } from "./calibration.js";
import { chartCard } from "./chart.js";
import { choice, tick } from "./forms.js";
import { put } from "./job.js";
import { openMachine } from "./machines.js";
import { operationCards } from "./operation_cards.js";
import { trouble } from "./messages.js";
import {
  moreCard,
  optionFields,
  optionsIn,
  settingField,
} from "./setting_fields.js";
import { reload, settingOf, settingsOf } from "./shop.js";

/** @typedef {import("./machine.js").MachineFile} MachineFile */
/** @typedef {import("./shop.js").Shop} Shop */

/** The settings that most shops change, each with its label and its hint. @type {Record<string, string[]>} */
const MAIN = {
  table: ["Table", "Its travel, as X x Y"],
  sheet: [
    "Usual sheets",
    "Each as length x width, with :count and @price if wanted",
  ],
  "keep-out": [
    "Clamps",
    "Each as x,y,length x width, from the sheet's lower left corner",
  ],
  "rapid-feed": ["Rapids a minute", "For the time estimate"],
  "hourly-rate": ["Hourly rate", "For the set-up sheet"],
  "send-to": ["Programs go to", "The machine's folder or stick, as in E:\\"],
};
const CORNERS = [
  ["", "as usual for the controller"],
  ...["lower-left", "upper-left", "lower-right", "upper-right"].map(
    (corner) => [corner],
  ),
];
/** These have fields of their own, are other names for settings, or belong to jobs or to the chart. */
const ELSEWHERE =
  "post around option origin trim swap-axes name units scale chart kerf feed pierce-delay pierce-height cut-height operation tool line".split(
    " ",
  );

/** @param {MachineFile} file @returns {import("./setting_fields.js").Holder} */
function holderOf(file) {
  return {
    get: (name) => settingOf(file.state.machine, name),
    set: (name) => (value) =>
      file.change({ setting: { name, texts: [value].flat().filter(Boolean) } }),
  };
}

/** @param {MachineFile} file @param {Shop} shop */
function tableCard(file, shop) {
  const { about, inches, process, settings } = file.state.machine;
  const holder = holderOf(file);
  const posts = shop.posts
    .filter((post) => post.about.process === process)
    .map((post) => [post.name, post.about.title]);
  const checked =
    about && `Checked: ${about.verified}. It has not run on a real machine.`;
  const setPost = (/** @type {string} */ name) =>
    file.change({ post: name }).then(reload);
  const setUnit = (/** @type {string} */ unit) =>
    file.change({ inches: unit === "in" }).then(reload);
  const fields = Object.entries(MAIN).flatMap(([name, [label, help]]) =>
    settingsOf(shop)
      .filter((own) => own.name === name)
      .map((own) => settingField(holder, { ...own, hint: help }, label)),
  );
  const origin = choice(
    "Origin",
    holder.get("origin"),
    CORNERS,
    holder.set("origin"),
    "The sheet's corner that is X0 Y0",
  );
  const saveOption = (/** @type {string} */ name, /** @type {string} */ text) =>
    file.change(() => {
      const options = optionsIn(file.state.machine.settings.option);
      put(options, name, text);
      return {
        setting: {
          name: "option",
          texts: Object.entries(options).map((pair) => pair.join("=")),
        },
      };
    });
  const unit = choice(
    "Unit",
    inches ? "in" : "mm",
    [
      ["mm", "millimetres"],
      ["in", "inches"],
    ],
    setUnit,
    "Of numbers, paper and programs",
  );
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Table"),
    choice("Controller", settings.post?.[0], posts, setPost, checked),
    h("div", { class: "fields roomy" }, unit, origin, fields),
    optionFields(about?.options ?? [], optionsIn(settings.option), saveOption),
  );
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
    button("Save its file", () => file.save("toml")),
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
  const { error, machine } = file.state;
  const cards = error
    ? [h("div", { class: "wide" }, trouble(error))]
    : [
        tableCard(file, shop),
        !["saw", "glass"].includes(machine.process ?? "") &&
          calibrationCard(file),
        chartCard(file, shop),
        ...operationCards(
          {
            own: (name) => file.state.machine.settings[name] ?? [],
            inherited: () => [],
            save: (name, texts) => file.change({ setting: { name, texts } }),
          },
          machine.process,
        ),
        moreCard(shop, holderOf(file), [...ELSEWHERE, ...Object.keys(MAIN)]),
      ];
  const place = h(
    "small",
    { class: "wide" },
    `It is kept in ${file.state.file}`,
  );
  fill(
    page,
    h(
      "div",
      { class: "page" },
      h("div", { class: "cards two" }, actions(file, shop), cards, place),
    ),
  );
}
