// The kinds of control round the editor's sheet. They are made once and then kept up to date, so that none loses the focus or a click.
import { button, h, showDialog } from "../../../report/viewer/dom.js";

/** @typedef {import("../../../report/viewer/dom.js").Child} Child */

export class Controls {
  /** @type {(() => void)[]} */
  #updates = [];

  /** @param {() => unknown} update It is called after every change. */
  follow(update) {
    this.#updates.push(update);
  }

  update() {
    this.#updates.forEach((own) => own());
  }

  /** @param {HTMLButtonElement} control @param {() => unknown} isUsable */
  usable(control, isUsable) {
    this.follow(() => (control.disabled = !isUsable()));
    return control;
  }

  /** Its keys are those of the page only while it shows. @template {HTMLElement} Own @param {Own} element @param {() => unknown} isShown */
  shown(element, isShown) {
    const keyed = [element, ...element.querySelectorAll("button")].flatMap(
      (own) => (own.dataset.key ? [{ own, key: own.dataset.key }] : []),
    );
    this.follow(() => {
      element.hidden = !isShown();
      for (const { own, key } of keyed)
        if (element.hidden) delete own.dataset.key;
        else own.dataset.key = key;
    });
    return element;
  }

  /** A button that stays down. @param {string} label @param {() => unknown} isOn @param {(isOn: boolean) => unknown} set @param {Record<string, unknown>} [attributes] */
  toggle(label, isOn, set, attributes) {
    const own = button(label, () => set(!isOn()), attributes);
    this.follow(() => (own.ariaPressed = String(Boolean(isOn()))));
    return own;
  }

  /** It is hidden while it says nothing. @param {keyof HTMLElementTagNameMap} tag @param {() => string | false} words @param {Record<string, unknown>} [attributes] */
  text(tag, words, attributes) {
    const own = h(tag, attributes);
    this.follow(() => {
      const now = words() || "";
      if (own.textContent !== now) own.textContent = now;
      own.hidden = !now;
    });
    return own;
  }

  /** Its children are made again only when `state` gives other JSON. @template {HTMLElement} Own @param {Own} element @param {() => unknown} state @param {() => (Node | false)[]} make */
  redrawn(element, state, make) {
    let last = "";
    this.follow(() => {
      const now = JSON.stringify([state()]);
      if (now !== last)
        element.replaceChildren(...make().filter((own) => own !== false));
      last = now;
    });
    return element;
  }
}

/** Asks for one of several things. @param {string} title @param {[Child[], () => unknown][]} choices Each with what it does. @param {Child} [after] */
export function pickOne(title, choices, after) {
  const row = (/** @type {(typeof choices)[0]} */ [words, act]) => {
    const click = () => {
      if (!dialog.open) return;
      dialog.close();
      return act();
    };
    return h("button", { type: "button", class: "sheet", click }, words);
  };
  const dialog = showDialog(
    { class: "pick-one", "aria-label": title },
    h("h2", {}, title),
    h("div", { class: "list" }, choices.map(row)),
    after,
    button("Cancel", () => dialog.close()),
  );
}
