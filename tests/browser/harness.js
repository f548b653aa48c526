// A browser and a kerfline of their own. KERFLINE names the program, and CHROMIUM the browser if it is not on the path.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "playwright-core";

const program = resolve(process.env.KERFLINE ?? "target/debug/kerfline");

/** The one that the variable names, or else the first of these on the path. */
export function findBrowser(variable, names) {
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
  if (!process.env[variable] && !found)
    throw new Error(`install ${names[0]}, or name it in ${variable}`);
  return process.env[variable] ?? found;
}

/** With SOURCE_PAGES set, scripts and styles come from `src`, so a change to them needs no build. */
function serveFromSource(page) {
  const source = ({ pathname }) =>
    join("src", pathname === "/" ? "web/app/index.html" : pathname);
  return page.route(
    (url) => /^\/($|web\/app\/|report\/viewer\/)/.test(url.pathname),
    (route) => route.fulfill({ path: source(new URL(route.request().url())) }),
  );
}

export async function openShop() {
  const folder = mkdtempSync(join(tmpdir(), "kerfline-"));
  const options = {
    cwd: folder,
    env: { ...process.env, KERFLINE_CONFIG: join(folder, "config") },
  };
  const browser = await chromium.launch({
    executablePath: findBrowser("CHROMIUM", [
      "chromium",
      "chromium-browser",
      "google-chrome",
    ]),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const [servers, problems] = [[], []];
  return {
    folder,
    /** Errors in pages, and requests to anywhere but this machine. */
    problems,
    run: (...words) =>
      execFileSync(program, words, {
        ...options,
        encoding: "utf8",
        stdio: "pipe",
        maxBuffer: 1 << 28,
      }),
    async serve(port = "0") {
      servers.push(
        spawn(program, ["serve", "--port", port], {
          ...options,
          stdio: ["ignore", "pipe", "inherit"],
        }),
      );
      return /http:\S+/.exec(await once(servers.at(-1).stdout, "data"))[0];
    },
    /** Kills the last server, as a crash would. */
    async stop() {
      const server = servers.pop();
      server.kill("SIGKILL");
      await once(server, "exit");
    },
    /** A new job with just these keys. Gives its routes. */
    async job(address, name, keys) {
      await fetch(`${address}app/jobs`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ name }),
      });
      const routes = routesOf(address, name);
      const document = { format: 1, out: "programs", ...keys };
      const { refusal } = await routes.write("PUT", "", {
        document,
        name: "Set up",
      });
      if (refusal) throw new Error(refusal.message);
      return routes;
    },
    async page(address, more) {
      const page = await browser.newPage({
        viewport: { width: 1366, height: 768 },
        ...more,
      });
      page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
      page.on("pageerror", (error) => problems.push(error.stack));
      page.on(
        "console",
        (message) =>
          message.type() === "error" &&
          !/status of 40[09]/.test(message.text()) &&
          problems.push(message.text()),
      );
      page.on(
        "request",
        (request) =>
          !/^(http:..127.0.0.1|file:|blob:|data:)/.test(request.url()) &&
          problems.push(request.url()),
      );
      if (process.env.SOURCE_PAGES) await serveFromSource(page);
      await page.goto(address);
      return page;
    },
    async close() {
      await browser.close();
      await Promise.all(
        servers
          .filter((server) => server.kill())
          .map((server) => once(server, "exit")),
      );
      rmSync(folder, { recursive: true });
    },
  };
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** A dialog's fields stay in the page for a moment after it has closed. */
export async function closeDialog(page) {
  const dialog = await page.getByRole("dialog").last().elementHandle();
  await press(page, "Close");
  await page.waitForFunction((own) => !own.isConnected, dialog);
}

export function frame(page) {
  return page.evaluate(
    () =>
      new Promise((done) =>
        requestAnimationFrame(() => requestAnimationFrame(done)),
      ),
  );
}

/** Where a point of the drawing is on the page. */
export async function onPage(page, [x, y]) {
  const canvas = page.locator("canvas[data-view]").last();
  await frame(page);
  const [box, view] = [
    await canvas.boundingBox(),
    await canvas.getAttribute("data-view"),
  ];
  const [left, bottom, scale] = view.split(",").map(Number);
  return [box.x + left + x * scale, box.y + bottom - y * scale];
}

export async function tap(page, point) {
  await page.mouse.click(...(await onPage(page, point)));
}

export async function drag(page, from, to) {
  await page.mouse.move(...(await onPage(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await onPage(page, to)), { steps: 4 });
  await page.mouse.up();
}

/** Saves a screenshot if SCREENSHOTS names a folder. */
export async function shoot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  mkdirSync(process.env.SCREENSHOTS, { recursive: true });
  await frame(page);
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

/** Types into a field and leaves it, which saves it. */
export async function enter(field, text) {
  await field.fill(text);
  await field.blur();
}

/** A job's routes, as a page that has just been loaded calls them. */
export function routesOf(address, name) {
  const path = `${address}app/jobs/${encodeURIComponent(name)}`;
  const read = async (route) => (await fetch(path + route)).json();
  const revision = async () => (await read("/standing")).revision;
  /** Gives its answer or its refusal. */
  const write = async (method, route, body, seen) => {
    const isRaw = typeof body === "string";
    const response = await fetch(path + route, {
      method,
      headers: {
        "Content-Type": isRaw ? "text/plain" : "application/json",
        "Kerfline-Revision": seen ?? (await revision()),
      },
      body: isRaw ? body : JSON.stringify(body),
    });
    const said = await response.json();
    return response.ok ? said : { refusal: said, status: response.status };
  };
  return {
    read,
    write,
    revision,
    async change(more) {
      const document = { ...(await read("")).document, ...more };
      return write("PUT", "", { document, name: "Change" });
    },
    async nest() {
      await write("POST", "/search");
      for (let state; (state = await read("/search")); await sleep(20))
        if (state.message) throw new Error(state.message);
    },
    async resultAddress(result) {
      const query = { path: result, revision: await revision() };
      return `${path}/result?${new URLSearchParams(query)}`;
    },
  };
}
