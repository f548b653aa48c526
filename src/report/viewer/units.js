// Lengths and times in words. Everything inside is in millimetres and seconds.

/** In millimetres. */
export const INCH = 25.4;

export const units = { inches: false };

/** @param {boolean} inches @param {number} millimetres */
function bareIn(inches, millimetres) {
  return String(
    Number(inches ? (millimetres / INCH).toFixed(4) : millimetres.toFixed(2)),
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

/** Sizes of stock are given no finer than a millimetre or a tenth of an inch. */
export function roughStep() {
  return units.inches ? INCH / 10 : 1;
}

/** Rounded up to such a step. @param {number} millimetres */
export function roughLength(millimetres) {
  return length(roughStep() * Math.ceil(millimetres / roughStep() - 1e-6));
}

/** No finer than a machine can keep it, and with no unit after it. @param {number} millimetres A minute. */
export function bareFeed(millimetres) {
  return String(
    Number(
      units.inches ? (millimetres / INCH).toFixed(1) : millimetres.toFixed(0),
    ),
  );
}

/** @param {number} millimetres A minute. */
export function feedWords(millimetres) {
  return `${bareFeed(millimetres)} ${unit()}/min`;
}

/** @param {number} share */
export function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/** @param {number} millimetres */
export function distance(millimetres) {
  return units.inches
    ? `${(millimetres / (12 * INCH)).toFixed(1)} ft`
    : `${(millimetres / 1000).toFixed(2)} m`;
}

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.round(seconds);
  const hours = Math.floor(whole / 3600);
  const minutes = Math.floor(whole / 60) % 60;
  const padded = (/** @type {number} */ own) => String(own).padStart(2, "0");
  const start = hours ? `${hours}:${padded(minutes)}` : minutes;
  return `${start}:${padded(whole % 60)}`;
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
