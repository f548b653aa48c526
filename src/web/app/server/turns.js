// Work that must be done one piece after another, as each change rests on the answer to the one before.

export class Turns {
  /** Settles once all work so far has ended, whether it has failed or not. @type {Promise<unknown>} */
  settled = Promise.resolve();

  /**
   * @template T
   * @param {() => T | Promise<T>} work
   */
  take(work) {
    const done = this.settled.then(work);
    this.settled = done.catch(() => {});
    return done;
  }
}
