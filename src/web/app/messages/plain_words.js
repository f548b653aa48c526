// A message marks its words for the command line with `{cli:...}`. Those from a parser of values or from a post are bare strings,
// so what they say of keys and syntax is put into the app's words here.
import { length, units } from "../../../report/viewer/units.js";
import { optionTitle, settingsByName } from "../settings/words.js";
import { fileName } from "../fields/sizes.js";

/** @typedef {[RegExp, string | ((...found: string[]) => string)]} Phrase What a message says, and what the app says in its place. */

/** The folders of the jobs and of the shop's own files, which no message names. @type {string[]} */
export const ownFolders = [];

/** @type {Phrase[]} */
const SYNTAX = [
  [/(?<=if the size is wrong, )set “[^”]*”$/g, "correct it in the step Parts"],
  [/(Pasted rows[ (\d)]*)\.txt/g, "$1"],
  [/, as in `(hole|disc d)=\d+`/g, ""],
  [
    /“Controller option” (\w+)=(\d*)/g,
    (_, name, value) =>
      `controller option “${optionTitle(name)}”${value && ` to ${value}`}`,
  ],
  [/the option (\w+_\w+)/g, (_, name) => `the option “${optionTitle(name)}”`],
  [/or =(yes|no)/g, "or to $1"],
  [/pocket:DEPTH/g, "pocket"],
  [/(?<=”), as in (\d+x\d+|[\w"]+=|job-17).*?(?=, or (?!")|$)/g, ""],
  [
    /expected width=120.*/g,
    "expected a length as it is read, and as it should be",
  ],
  [/expected TITLE=KEY, where the key is one of/g, "a column can hold"],
  [/expected NAME=MATERIAL.*/g, "expected a name and a material"],
  [/expected NAME=VALUE/g, "expected a name and a value"],
  [/expected NAME= and then/g, "expected"],
  [/expected KEY=VALUE, and not/g, "expected one number, and not"],
  [/, as in [^;]*=[^;]*$/g, ""],
  [/side=on on/g, "a kerf on the line of"],
  [/the layout\.json beside it/g, "its nest"],
  [/; then :COUNT and @PRICE if wanted/g, ""],
  [/^`([\w-]+)` is (?=["\d]|outside)/g, (_, key) => `“${keyTitle(key)}” is `],
];

/** These could match a name too, so they pass over whatever is between double quotes. @type {Phrase[]} */
const TERMS = [
  [/`([a-z-]+)`/g, (_, key) => `“${key.replaceAll("-", " ")}”`],
  [/`([^`]*)`/g, "“$1”"],
  [/\b(the|its|no|that) post\b/g, "$1 controller"],
];
/** A name in double quotes, unless it stands between backticks. */
const QUOTED_OR_NOT = /"(?:[^"\\]|\\.)*"|(?:`[^`]*`|[^"])+/g;

/** @type {Phrase[]} */
const INCHES = [
  [/0\.25 to 0\.5 mm for vinyl/g, "0.01 to 0.02 in for vinyl"],
  [
    /expected millimetres, as in 1\.5, or inches, as in 0\.06in/g,
    "expected inches, as in 0.06 or 1/16, or millimetres, as in 1.5mm",
  ],
  [
    /expected (\S+) to (\S+) mm, not (-?[\d.]+)/g,
    (_, least, most, given) =>
      `expected ${inches(least)} to ${inches(most)}, not ${inches(given)}`,
  ],
  [
    /is (-?[\d.]+)$(?<=^“(?:Sheet size|Kerf|Thickness)” is \S+)/g,
    (_, given) => `is ${inches(given)}`,
  ],
  [
    /from (\S+) to (\S+); lengths are in millimetres/g,
    (_, least, most) => `from ${inches(least)} to ${inches(most)}`,
  ],
];

/** @param {string} millimetres */
function inches(millimetres) {
  return length(Number(millimetres));
}

/** A part's keys "name" and "order" are not the settings of those names. @param {string} key */
function keyTitle(key) {
  const setting = ["name", "order"].includes(key)
    ? undefined
    : settingsByName.get(key);
  return (
    setting?.title ?? key[0].toUpperCase() + key.slice(1).replaceAll("-", " ")
  );
}

/** @param {string} text @param {string} folder */
function withoutFolder(text, folder) {
  return text.replaceAll(`${folder}/`, "").replaceAll(`${folder}\\`, "");
}

/** @param {string} text @param {Phrase[]} phrases */
function reworded(text, phrases) {
  for (const [said, words] of phrases)
    text = text.replace(said, /** @type {string} */ (words));
  return text;
}

/** One sentence of a message. @param {string} sentence */
export function plainly(sentence) {
  const short = ownFolders.reduce(withoutFolder, sentence);
  const plain = reworded(short, SYNTAX).replace(QUOTED_OR_NOT, (stretch) =>
    stretch.startsWith('"') ? stretch : reworded(stretch, TERMS),
  );
  return units.inches ? reworded(plain, INCHES) : plain;
}

/** The files whose lines the operator has never seen. Pasted rows may have been given a line of titles. */
const UNSEEN_LINES = /^job\.toml$|^Pasted rows[ (\d)]*\.txt$|\.(dxf|svg)$/i;
const LIST = /\.(csv|tsv|txt|xls[xmb]?|ods)$/i;

/** Pasted rows are kept in a file, but are none to the operator. @param {string} name */
export function listTitle(name) {
  return name.replace(/^(Pasted rows[ (\d)]*)\.txt$/, "$1");
}

/** The files, lines, sheets and parts that hold what a message is about. @param {Record<string, string | number>[]} within */
export function placeWords(within) {
  const words = [];
  /** The one that the last holder was. */
  let file = "";
  for (const holder of within) {
    const [[kind, name]] = Object.entries(holder);
    const isHidden = kind === "line" && UNSEEN_LINES.test(file);
    const isRow = kind === "line" && LIST.test(file);
    file = kind === "file" ? fileName(String(name)) : "";
    if (isHidden || file === "job.toml") continue;
    if (typeof name === "number") words.push(`${isRow ? "row" : kind} ${name}`);
    else words.push(kind === "part" ? name : listTitle(fileWords(name)));
  }
  return words.map((own) => `${own}: `).join("");
}

/** @param {string} path */
function fileWords(path) {
  const machine = /[\\/]machines[\\/]([^\\/]+)\.toml$/.exec(path)?.[1];
  if (machine) return `The machine ${machine}`;
  const guest = /\.\.[\\/]([^\\/]+)[\\/]programs\b/.exec(path)?.[1];
  if (guest) return `The job ${guest}`;
  if (!/^([A-Za-z]:)?[\\/]/.test(path)) return path;
  const name = fileName(path);
  if (name === "machine.toml") return "The shop's defaults";
  return name === "rack.sqlite" ? "The rack" : name;
}
