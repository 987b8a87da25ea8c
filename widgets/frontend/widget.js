// The entry point for anywidget: joins a figure, a readout and the panel's controls to the widget's model.
import { Connection } from "./connection.js";
import { Controls } from "./controls.js";
import { addHtml, setText } from "./dom.js";
import { Figure } from "./figure.js";
import { changeDetector, Parts } from "./parts.js";
import { addReadout } from "./readout.js";
import { keepInAddress, keepInStorage } from "./work.js";

/** @import { Manager } from "./connection.js" */
/** @import { Keeper } from "./work.js" */
/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(content: object) => void} send
 * @property {(event: string, handler: (...given: any[]) => void) => void} on
 * @property {Manager} [widget_manager]
 */

/** Milliseconds without a change, after which the work is stored. */
const PAUSE = 300;

class PanelView {
  /** @type {Controls | null} */
  #controls = null;
  /** @type {Keeper} */
  #keep = () => {};
  #keeping = 0;
  #answered = changeDetector();

  /**
   * @param {Model} model
   * @param {HTMLElement} el
   */
  constructor(model, el) {
    this.model = model;
    this.el = el;
    el.classList.add("lstheory-view");
    const status = addHtml(el, "div", "status", { role: "status" });
    this.offer = addHtml(el, "div", "offer");
    // The model keeps one change in flight and merges the rest, so the kernel works on a drag's latest position only.
    this.figure = new Figure(el, new Parts(name => model.get(name)), report => {
      model.set("pointer", report);
      model.save_changes();
      this.connection.touch();
    });
    this.showReadout = addReadout(el);
    const { model: id, place } = model.get("identity");
    const send = (/** @type {object} */ request) => model.send(request);
    /** @type {Connection} */
    this.connection = new Connection(model.widget_manager, id, Boolean(place), send, (state, sentence) => {
      el.dataset.connection = state;
      setText(status, sentence);
      this.#disableIfGone();
    });
    this.connection.ready.then(() => {
      if (this.connection.state === "saved") return;
      if ("lstheoryLecture" in document.body.dataset) this.#keep = keepInAddress(this.#request);
      else if (place) this.#keep = keepInStorage(this.offer, place, id, this.#request);
    });
    // The panel around this view can be found only once the view is on the page.
    this.arrival = new ResizeObserver(() => this.#joinPanel());
    this.arrival.observe(el);
    addEventListener("pagehide", this.#storeWork);
    model.on("change:revision", () => {
      this.connection.hear();
      this.#update();
      clearTimeout(this.#keeping);
      this.#keeping = setTimeout(this.#storeWork, PAUSE);
    });
    this.#update();
  }

  close() {
    this.#storeWork();
    removeEventListener("pagehide", this.#storeWork);
    this.arrival.disconnect();
    this.#controls?.watcher.disconnect();
    this.connection.close();
    this.figure.close();
  }

  #request = (/** @type {object} */ request) => {
    this.model.send(request);
    this.connection.touch();
  };

  #storeWork = () => {
    if (!this.#keeping) return;
    clearTimeout(this.#keeping);
    this.#keeping = 0;
    const [values, plant, pin] = ["values", "plant", "pin"].map(name => this.model.get(name));
    this.#keep(this.model.get("changed") ? { version: this.model.get("identity").version, values, plant, pin } : null);
  };

  #update() {
    const { el, model } = this;
    const { html, stale } = model.get("readout");
    this.figure.update(this.#answered(model.get("answer")));
    this.showReadout(html);
    this.#controls?.update();
    el.classList.toggle("lstheory-stale", stale);
    el.dataset.revision = model.get("revision");
  }

  #joinPanel() {
    const panel = this.el.closest(".lstheory-panel");
    if (!panel) return;
    this.arrival.disconnect();
    this.#controls = new Controls(panel, () => this.model.get("exact"), this.#request);
    const onInput = (/** @type {Event} */ event) => {
      if (event.type === "pointermove" && !(event instanceof PointerEvent && event.buttons)) return;
      if (this.el.contains(/** @type {Node} */ (event.target))) return; // playing and reading need no kernel
      this.figure.player.giveWay();
      this.connection.touch();
    };
    for (const kind of ["keydown", "pointermove", "pointerup", "change"]) {
      panel.addEventListener(kind, onInput, { capture: true, passive: true });
    }
    this.#disableIfGone();
  }

  /** With no kernel to come back, the controls stay at the values that the picture is for. */
  #disableIfGone() {
    const gone = ["saved", "ended"].includes(this.connection.state);
    for (const part of this.el.closest(".lstheory-panel")?.children ?? []) {
      if (!part.contains(this.el)) part.toggleAttribute("inert", gone);
    }
    if (gone) this.offer.replaceChildren();
  }
}

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  const view = new PanelView(model, el);
  return () => view.close();
}

/**
 * Here and not in `render`, so that a panel that is shown twice saves one file.
 * @param {{ model: Model }} context
 */
function initialize({ model }) {
  model.on("msg:custom", ({ name, type }, [content]) => {
    const href = URL.createObjectURL(new Blob([content], { type }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

export default { initialize, render };
