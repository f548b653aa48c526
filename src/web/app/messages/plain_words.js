// Messages are written for the command line too. This says in the app's words what they say of commands, files and keys.
import { length, units } from "../../../report/viewer/units.js";
import { optionTitle, settingsByName } from "../settings/words.js";
import { fileName } from "../fields/sizes.js";

/** @typedef {[RegExp, string | ((...found: string[]) => string)]} Phrase What a message says, and what the app says in its place. */

/** The folders of the jobs and of the shop's own files, which no message names. @type {string[]} */
export const ownFolders = [];

/** @type {Phrase[]} */
const COMMANDS = [
  [/ with `kerfline cut`/g, ""],
  [
    /give it to `kerfline cut` by its own name/g,
    "drop it on the job by itself",
  ],
  [/see what `kerfline posts` says of .*/g, "choose another controller"],
  [/, which `kerfline posts` lists|; `kerfline posts` lists them/g, ""],
  [
    /`kerfline posts` lists the options/g,
    "clear it among the controller's options",
  ],
  [/in the app, or with `kerfline machine add`/g, "on the page Machines"],
  [/`kerfline machine add` sets one up/g, "set one up on the page Machines"],
  [/, or give the path of a machine's file/g, ""],
  [/with `kerfline stock add[^`]*`/g, "on the page Rack"],
  [
    /use `kerfline stock add` and `remove`/g,
    "change the stock on the page Rack",
  ],
  [/see `kerfline stock list`/g, "see the page Rack"],
  [/; `kerfline (stock export|check)` writes (an example|it)/g, ""],
  [/give one that `kerfline nest` has written/g, "nest the job again"],
  [/ from `kerfline (inspect|nest)`/g, " of another kind"],
  [/use the command line for it/g, "split it, or save it with less in it"],
];

/** @type {Phrase[]} */
const SYNTAX = [
  [/(?<=if the size is wrong, )set “[^”]*”$/g, "correct it in the step Parts"],
  [/(Pasted rows[ (\d)]*)\.txt/g, "$1"],
  [/add `output-units = "mm"`/g, "set “Unit of the programs” to millimetres"],
  [
    /add the line `unit = "mm"` or .*/g,
    "save it from kerfline, which names its unit in it",
  ],
  [
    /add a line such as `post = .*/g,
    "set the machine up again on the page Machines",
  ],
  [
    /start it with the line `format = \d+`/g,
    "use a file that kerfline has saved",
  ],
  [
    /docs\/jobs\.md describes job files/g,
    "drop the drawings and the list in its place",
  ],
  [/; as that holds for all drawings, a mixed job needs .*/g, ""],
  [/, as in `(hole|disc d)=\d+`/g, ""],
  [/ NAME=mark or NAME=ignore/g, " to mark or to leave out"],
  [/ NAME=pocket:DEPTH/g, " as a pocket"],
  [/ (NAME|X,Y)=ignore/g, " to leave out"],
  [/ NAME=cut/g, " to cut"],
  [/ MISSING=OTHER/g, ""],
  [
    /“Controller option” (\w+)=(\d*)/g,
    (_, name, value) =>
      `controller option “${optionTitle(name)}”${value && ` to ${value}`}`,
  ],
  [/the option (\w+_\w+)/g, (_, name) => `the option “${optionTitle(name)}”`],
  [/or =(yes|no)/g, "or to $1"],
  [/in place of ignore, mark/g, "instead, mark"],
  [/pocket:DEPTH/g, "pocket"],
  [/(?<=”), as in (\d+x\d+|[\w"]+=|job-17).*?(?=, or (?!")|$)/g, ""],
  [/, as in 2500x1250@180/g, ""],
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
  [/in cuts\.html/g, "on the cut list"],
  [/the layout\.json beside it/g, "its nest"],
  [
    /docs\/charts\.md describes cut charts/g,
    "export this machine's chart, to see the form that one has",
  ],
  [/: (see )?docs\/posts\.md.*/g, ""],
  [/; then :COUNT and @PRICE if wanted/g, ""],
  [/use those of labels\.html/g, "print the labels"],
  [/^`([\w-]+)` is (?=["\d]|outside)/g, (_, key) => `“${keyTitle(key)}” is `],
  [/`([a-z-]+)`/g, (_, key) => `“${key.replaceAll("-", " ")}”`],
  [/`([^`]*)`/g, "“$1”"],
  [/\b(the|its|no|that) post\b/g, "$1 controller"],
];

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

/** One sentence of a message. @param {string} sentence */
export function plainly(sentence) {
  let text = ownFolders.reduce(withoutFolder, sentence);
  const phrases = [...COMMANDS, ...SYNTAX, ...(units.inches ? INCHES : [])];
  for (const [said, words] of phrases)
    text = text.replace(said, /** @type {string} */ (words));
  return text;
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
