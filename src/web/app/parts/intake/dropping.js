// Files and whole folders on their way into a job, whether they are dropped or chosen.
import { button, h } from "../../../../report/viewer/dom.js";
import { count } from "../../../../report/viewer/units.js";
import { Refusal, contentOf } from "../../server/api.js";

/** @typedef {{path: string, file: File}} Dropped Its path starts with the folder that was dropped, if one was. */
/** @typedef {(dropped: Dropped[]) => unknown} Take */

/** The server names the other files of a drop, and needs nothing of what they hold. */
const READ = /\.(dxf|dwg|svg|pdf|ai|csv|tsv|txt|xlsx|xlsm|xls|ods|zip|toml)$/i;
const MOST_FILES = 5000;
/** Each read waits for the browser, and holds a file open. */
const READ_AT_ONCE = 50;
const MOST_MEGABYTES = 490;
/** A link can lead back into its own folder. */
const DEEPEST = 20;

/** What the pickers of a page do with their files. @type {WeakMap<Element, Take>} */
const takers = new WeakMap();

/** @param {string} message */
function tooMuch(message) {
  return new Refusal({ message, help: "drop a smaller folder" });
}

/** In the order of their paths, unless they are too many. @param {Dropped[]} dropped */
function checked(dropped) {
  if (dropped.length > MOST_FILES)
    throw tooMuch(`more than ${MOST_FILES} files were dropped at once`);
  const read = dropped.filter(({ path }) => READ.test(path));
  const bytes = read.reduce((all, { file }) => all + file.size, 0);
  if (bytes > MOST_MEGABYTES << 20)
    throw tooMuch(`the files have over ${MOST_MEGABYTES} MB together`);
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const hasFolders = dropped.some(({ path }) => path.includes("/"));
  return hasFolders
    ? dropped.toSorted((a, b) => compare(a.path, b.path))
    : dropped;
}

/** @param {FileSystemEntry} entry @param {Dropped[]} found */
async function walk(entry, found) {
  const path = entry.fullPath.replace(/^\//, "");
  if (found.length > MOST_FILES) return;
  if (path.split("/").length > DEEPEST)
    throw tooMuch(`${entry.name} lies more than ${DEEPEST} folders deep`);
  const unreadable = () => {
    const help = "check that you may open it, and drop it again";
    throw new Refusal({ message: `${path} cannot be read`, help });
  };
  if (entry.isFile) {
    const own = /** @type {FileSystemFileEntry} */ (entry);
    const file = new Promise((done, fail) => own.file(done, fail));
    found.push({ path, file: await file.catch(unreadable) });
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  // A browser gives a folder's entries a hundred at a time.
  for (;;) {
    /** @type {Promise<FileSystemEntry[]>} */
    const next = new Promise((done, fail) => reader.readEntries(done, fail));
    const entries = await next.catch(unreadable);
    if (entries.length === 0) return;
    for (const inner of entries) await walk(inner, found);
  }
}

/** The items are gone once the event is over, so they are taken before anything is awaited. @param {DataTransfer} transfer */
async function filesOf(transfer) {
  const items = [...transfer.items]
    .filter((item) => item.kind === "file")
    .map((item) => ({
      entry: item.webkitGetAsEntry(),
      file: item.getAsFile(),
    }));
  /** @type {Dropped[]} */
  const found = [];
  for (const { entry, file } of items)
    if (entry?.isDirectory) await walk(entry, found);
    else if (file) found.push({ path: file.name, file });
  if (found.length === 0)
    throw new Refusal({
      message: "the folder is empty",
      help: "drop one with drawings in it",
    });
  return checked(found);
}

/** Hands a drop to the page that this file input is on, if that takes folders. @param {Element} input @param {DataTransfer} transfer */
export function handOver(input, transfer) {
  const take = takers.get(input);
  if (take) filesOf(transfer).then(take);
  return Boolean(take);
}

/**
 * "Choose files" and "Choose a folder". What is dropped on their page goes to `take` too.
 * @param {Take} take
 * @param {Record<string, unknown>} [attributes] Of the first button.
 */
export function filePickers(take, attributes) {
  /** @param {string} label @param {boolean} isForFolder */
  const inputFor = (label, isForFolder) => {
    const picked = async () => {
      const files = [...(input.files ?? [])];
      const pathOf = (/** @type {File} */ file) =>
        file.webkitRelativePath || file.name;
      input.value = "";
      if (files.length > 0)
        await take(
          checked(files.map((file) => ({ path: pathOf(file), file }))),
        );
    };
    const input = h("input", {
      type: "file",
      multiple: true,
      webkitdirectory: isForFolder,
      hidden: true,
      "aria-label": label,
      change: picked,
    });
    takers.set(input, take);
    return input;
  };
  const files = inputFor("Choose files", false);
  const folder = inputFor("Choose a folder", true);
  return [
    button("Choose files", () => files.click(), {
      "data-key": "o",
      ...attributes,
    }),
    files,
    button("Choose a folder", () => folder.click(), { "data-key": "Shift+o" }),
    folder,
  ];
}

/** For a new job: that of the folder, or of the first file. @param {Dropped[]} dropped */
export function nameFor([{ path }]) {
  return path.includes("/") ? path.split("/")[0] : path.replace(/\.[^.]*$/, "");
}

/** All go in one request, and so are one step of the undo list. @param {import("../rows.js").PartRows} rows @param {Dropped[]} dropped */
export async function addFiles(rows, dropped) {
  if (dropped.length === 0) return;
  const isAlone = dropped.length === 1;
  const read = (/** @type {Dropped} */ { path, file }) => {
    const named = (
      /** @type {Error & {help?: string}} */ { message, help },
    ) => {
      throw new Refusal({ message: `${path}: ${message}`, help });
    };
    return isAlone || READ.test(path)
      ? contentOf(file).catch(named)
      : new Blob();
  };
  const contents = [];
  for (let first = 0; first < dropped.length; first += READ_AT_ONCE) {
    const some = dropped.slice(first, first + READ_AT_ONCE);
    contents.push(...(await Promise.all(some.map(read))));
  }
  const sizes = contents.map(({ size }) => size);
  const files = dropped.map(({ path }, place) => [path, sizes[place]]);
  // On the front page, the new job's unit may not be the page's.
  const inches = rows.job.saving.standing.about?.inches;
  const manifest = JSON.stringify({ files, inches });
  const what = isAlone ? dropped[0].file.name : count(dropped.length, "file");
  await rows.write(
    "drop",
    `Add ${what}`,
    new Blob([manifest, "\n", ...contents]),
  );
}
