// A shape in words. A job holds it as in `ring od=200mm id=100mm`.
import { unit } from "../../../report/viewer/units.js";
import { shown } from "../fields/sizes.js";
import { call } from "../server/api.js";

/** Its kind, with its text or its first two sizes. @param {string} shape */
export function shapeName(shape) {
  const [kind] = shape.trim().split(/\s/);
  const title = kind.charAt(0).toUpperCase() + kind.slice(1);
  const text = /\btext=(?:"((?:[^"]|"")*)"|(\S+))/.exec(shape);
  if (text) return `${title} “${(text[1] ?? text[2]).replaceAll('""', '"')}”`;
  const lengths = [...shape.matchAll(/=(\S+(?:mm|in|"))(?=\s|$)/g)];
  const sizes = lengths.slice(0, 2).map(([, length]) => shown(length));
  return sizes.length ? `${title} ${sizes.join(" × ")} ${unit()}` : title;
}

/** All its values, as its form calls them. @param {string} shape */
export async function shapeValues(shape) {
  /** @type {{kinds: import("./shapes.js").Kind[], shape: import("./shapes.js").Shape | null}} */
  const read = await call("GET", `shapes?${new URLSearchParams({ shape })}`);
  const kind = read.kinds.find(({ name }) => name === read.shape?.kind);
  const words = kind?.fields.map(({ key, label, measure }) => {
    const value = read.shape?.values[key];
    if (!value) return "";
    if (measure === "length") return `${label}: ${shown(value)} ${unit()}`;
    return `${label}: ${value}${measure === "degrees" ? "°" : ""}`;
  });
  return (words ?? []).filter(Boolean).join(" · ");
}
