// Calls to the server.

export class Refusal extends Error {
  /**
   * @param {import("../messages/messages.js").Diagnostic} said
   * @param {"" | "unanswered" | "stale"} [why] Unless it is the request itself that is at fault.
   */
  constructor(said, why = "") {
    super(said.message);
    Object.assign(this, said);
    this.why = why;
  }
}

const CONFLICT = 409;
const MOST_MEGABYTES = 64;

/** Anything but a good answer is a refusal. @param {string} address @param {RequestInit} [request] */
export async function fetched(address, request) {
  const response = await fetch(address, request).catch(() => {
    const said = {
      message: "kerfline does not answer",
      help: "start it again",
    };
    throw new Refusal(said, "unanswered");
  });
  if (response.ok) return response;
  const why = response.status === CONFLICT ? "stale" : "";
  if (response.headers.get("Content-Type") === "application/json")
    throw new Refusal(await response.json(), why);
  const message = await response.text();
  throw new Refusal({ message, help: "load this page again" }, why);
}

/**
 * @param {string} method
 * @param {string} path Under /app/.
 * @param {unknown} [body] A file, or else what is sent as JSON.
 * @param {string} [revision] Of the job, for a change to it.
 * @returns {Promise<any>}
 */
export async function call(method, path, body, revision) {
  const isRaw = body instanceof Blob || body instanceof FormData;
  const headers = new Headers();
  if (!isRaw) headers.set("Content-Type", "application/json");
  if (revision) headers.set("Kerfline-Revision", revision);
  const sent = isRaw ? body : JSON.stringify(body);
  const request = { method, headers, body: sent };
  return (await fetched(`/app/${path}`, request)).json();
}

/** What a file holds, ready to be sent. @param {File} file */
export async function contentOf(file) {
  if (file.size > MOST_MEGABYTES << 20)
    throw new Refusal({
      message: `it has over ${MOST_MEGABYTES} MB`,
      help: "save it in several smaller files",
    });
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Refusal({
      message: "it cannot be read as a file",
      help: "if it is a folder, drop the files that are in it",
    });
  });
  return new Blob([bytes]);
}

/** @param {string} path @param {File} file */
export async function upload(path, file) {
  return call("POST", path, await contentOf(file));
}
