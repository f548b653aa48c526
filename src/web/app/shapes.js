// Parts that have no drawing, and are given by a few sizes.
import { field } from "./forms.js";

/**
 * The fields of a part's card.
 * @param {import("./job.js").Job} job
 * @param {() => import("./job.js").Table} own
 * @param {(key: string) => (value: unknown) => Promise<unknown>} set
 */
export function shapeFields(job, own, set) {
  return [
    field("Name", own().name, set("name")),
    field("Shape", own().shape, set("shape")),
  ];
}
