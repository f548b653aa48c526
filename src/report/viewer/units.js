// Lengths and times in words. Everything inside is in millimetres and seconds.

export const units = { inches: false };

/** @param {boolean} inches @param {number} millimetres */
function bareIn(inches, millimetres) {
  return String(
    Number(inches ? (millimetres / 25.4).toFixed(4) : millimetres.toFixed(2)),
  );
}

/** @param {number} millimetres With no unit after it. */
export function bare(millimetres) {
  return bareIn(units.inches, millimetres);
}

export function unit(inches = units.inches) {
  return inches ? "in" : "mm";
}

/** Whatever the page's unit. @param {boolean} inches @param {number[]} lengths */
export function lengthIn(inches, ...lengths) {
  const numbers = lengths.map((own) => bareIn(inches, own));
  return `${numbers.join(" × ")} ${unit(inches)}`;
}

/** @param {number[]} lengths */
export function length(...lengths) {
  return lengthIn(units.inches, ...lengths);
}

/** Rounded up to a millimetre or a tenth of an inch. @param {number} millimetres */
export function roughLength(millimetres) {
  const step = units.inches ? 2.54 : 1;
  return length(step * Math.ceil(millimetres / step - 1e-6));
}

/** No finer than a machine can keep it, and with no unit after it. @param {number} millimetres A minute. */
export function bareFeed(millimetres) {
  return String(
    Number(
      units.inches ? (millimetres / 25.4).toFixed(1) : millimetres.toFixed(0),
    ),
  );
}

/** @param {number} millimetres */
export function distance(millimetres) {
  return units.inches
    ? `${(millimetres / 304.8).toFixed(1)} ft`
    : `${(millimetres / 1000).toFixed(2)} m`;
}

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.round(seconds);
  const [minutes, rest] = [Math.floor(whole / 60) % 60, whole % 60].map(
    (value) => String(value).padStart(2, "0"),
  );
  return whole < 3600
    ? `${Number(minutes)}:${rest}`
    : `${Math.floor(whole / 3600)}:${minutes}:${rest}`;
}

/** As the PC writes dates. @param {number} seconds Since 1970. */
export function moment(seconds) {
  return new Date(1000 * seconds).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
