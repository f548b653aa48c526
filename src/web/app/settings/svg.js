// The few shapes that the pictures of settings are made of. Their y grows downwards.

export const WIDTH = 260;
export const HEIGHT = 160;

/** @param {string} tag @param {string} kind Its class. @param {Record<string, string | number>} attributes */
export function shape(tag, kind, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries({ class: kind, ...attributes }))
    element.setAttribute(name, String(value));
  return element;
}

/** @param {string} kind @param {string} d @param {number} [width] */
export function path(kind, d, width) {
  return shape("path", kind, width ? { d, "stroke-width": width } : { d });
}

/** @param {string} kind @param {number} x @param {number} y @param {number} width @param {number} height */
export function box(kind, x, y, width, height) {
  return path(kind, `M${x} ${y}h${width}v${height}h${-width}z`);
}

/** @param {string} kind @param {number} cx @param {number} cy @param {number} r */
export function disc(kind, cx, cy, r) {
  return shape("circle", kind, { cx, cy, r });
}

/** Centred on x. @param {string} text @param {number} x @param {number} y */
export function label(text, x, y) {
  const element = shape("text", "", { x, y });
  element.textContent = text;
  return element;
}

/** @param {string} kind @param {number} x @param {number} y Its tail. @param {number} dx @param {number} dy */
export function arrow(kind, x, y, dx, dy) {
  const angle = Math.atan2(dy, dx);
  const barb = (/** @type {number} */ turn) =>
    `M${x + dx} ${y + dy}l${-7 * Math.cos(angle + turn)} ${-7 * Math.sin(angle + turn)}`;
  return path(kind, `M${x} ${y}l${dx} ${dy}${barb(0.5)}${barb(-0.5)}`);
}
