// What the pages must know of a machine's process, to ask only what suits it and in its own words.

/** Whether it cuts from edge to edge. @param {string} [process] */
export function isStraight(process) {
  return process === "saw" || process === "glass";
}

/** Whether its tool goes down into the sheet. @param {string} [process] */
export function hasDepth(process) {
  return process === "router" || process === "knife";
}

/** Whether it pierces, and cuts through in one pass. So it is taken to be while no machine is chosen. @param {string} [process] */
export function isBeam(process) {
  return !isStraight(process) && !hasDepth(process);
}

/** What the rows of its chart are for. @param {string} [process] */
export function consumableTitle(process) {
  if (process === "router") return "Bit";
  if (process === "glass") return "Wheel";
  return isBeam(process) ? "Consumable" : "Blade";
}
