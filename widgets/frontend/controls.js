// What ipywidgets' controls lack: names for a screen reader, exact typed values, and Enter in a text area.
import { setAttributes } from "./dom.js";

/** @import { Send } from "./types.js" */
/** @typedef {Record<string, [number, string]>} Exact By a slider's position: where its handle is, and its value. */

/** @param {Element} control */
function nameControl(control) {
  const name = control.querySelector(".widget-label")?.textContent ?? "";
  const [handle, box] = [".noUi-handle", ".widget-readout"].map(part => control.querySelector(part));
  if (box) setAttributes(box, { role: "textbox", "aria-label": `Value of ${name}` });
  if (handle) setAttributes(handle, { "aria-label": name, "aria-valuetext": box?.textContent ?? "" });
  else if (control.matches(".widget-toggle-buttons")) setAttributes(control, { role: "group", "aria-label": name });
  for (const button of control.querySelectorAll("button")) {
    setAttributes(button, { "aria-pressed": `${button.classList.contains("mod-active")}` });
  }
}

export class Controls {
  /** @type {WeakMap<Element, { own: string, exact: string }>} The text that ipywidgets wrote, and ours over it. */
  #replaced = new WeakMap();
  /** @type {{ box: Element, before: string } | null} */
  #editing = null;

  /**
   * @param {Element} panel
   * @param {() => Exact} exact
   * @param {Send} send
   */
  constructor(panel, exact, send) {
    this.grid = panel.querySelector(".lstheory-controls") ?? panel;
    this.exact = exact;
    this.send = send;
    this.watcher = new MutationObserver(() => this.update());
    this.watcher.observe(this.grid, { subtree: true, childList: true, attributeFilter: ["class"] });
    // These run first, and keep from ipywidgets what it would round, or fail to read.
    for (const kind of ["beforeinput", "keydown", "blur", "focusout"]) {
      panel.addEventListener(kind, event => this.#onEdit(event), { capture: true });
    }
    panel.addEventListener("focusin", ({ target }) => {
      // Shift+Enter would run the cell.
      if (target instanceof HTMLTextAreaElement) target.dataset.lmSuppressShortcuts = "true";
    });
    this.update();
  }

  update() {
    const exact = this.exact();
    for (const [k, control] of [...this.grid.children].entries()) {
      const box = control.querySelector(".widget-readout");
      if (box && box !== this.#editing?.box) this.#showValue(control, box, exact[k]);
      nameControl(control);
    }
  }

  /**
   * @param {Element} control
   * @param {Element} box
   * @param {[number, string] | undefined} exact
   */
  #showValue(control, box, exact) {
    const [shown, replaced] = [box.textContent ?? "", this.#replaced.get(box)];
    const own = replaced?.exact === shown ? replaced.own : shown;
    const { noUiSlider: slider } = /** @type {any} */ (control.querySelector(".slider"));
    // Once the handle has moved on, the value that the kernel last gave is out of date.
    const text = exact && Math.abs(slider.get(true) - exact[0]) < slider.options.step / 2 ? exact[1] : own;
    this.#replaced.set(box, { own, exact: text });
    if (text !== shown) box.textContent = text;
  }

  /** @param {Event} event */
  #onEdit(event) {
    const { target: box, type } = event;
    const isEnter = event instanceof KeyboardEvent && event.key === "Enter" && !event.isComposing;
    if (!(box instanceof HTMLElement)) return;
    const form = box.closest(".lstheory-boxes");
    if (form && isEnter && !event.shiftKey && !box.matches("button")) {
      event.preventDefault();
      const boxes = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("textarea, input"));
      this.send({ boxes: [...boxes].map(({ value }) => value) });
    }
    if (!box.matches(".widget-readout")) return;
    if (type === "beforeinput") this.#editing ??= { box, before: box.textContent ?? "" };
    else if (isEnter || type !== "keydown") {
      event.preventDefault();
      event.stopPropagation();
      if (!this.#editing) return;
      const typed = [...this.grid.children].findIndex(control => control.contains(box));
      this.send({ typed, text: box.textContent });
      [box.textContent, this.#editing] = [this.#editing.before, null];
    }
  }
}
