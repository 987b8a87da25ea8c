// The entry point for anywidget: joins a figure and a readout to the widget's model.
import { addHtml, setHtml } from "./dom.js";
import { Figure } from "./figure.js";
import { keepControlsNamed } from "./labels.js";
import { changeDetector, Parts } from "./parts.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, handler: (...given: any[]) => void) => void} on
 */

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  // The model keeps one change in flight and merges the rest, so the kernel works on a drag's latest position only.
  const figure = new Figure(el, new Parts(name => model.get(name)), report => {
    model.set("pointer", report);
    model.save_changes();
  });
  const readout = addHtml(el, "div", "readout");
  const [answered, reworded] = [changeDetector(), changeDetector()];
  const update = () => {
    const { html, stale } = model.get("readout");
    figure.update(answered(model.get("answer")));
    if (reworded(html)) setHtml(readout, html); // escaped in readout.py
    el.classList.toggle("lstheory-stale", stale);
    el.dataset.revision = model.get("revision");
  };
  el.classList.add("lstheory-view");
  model.on("change:revision", update);
  update();

  // The panel around this view can be found only once the view is on the page.
  let stopNaming = () => {};
  const arrival = new ResizeObserver(() => {
    const panel = el.closest(".lstheory-panel");
    if (!panel) return;
    arrival.disconnect();
    stopNaming = keepControlsNamed(panel);
    const onInput = (/** @type {Event} */ event) => {
      if (!(event instanceof PointerEvent) || event.buttons) figure.player.giveWay();
    };
    for (const kind of ["keydown", "pointermove"])
      panel.addEventListener(kind, onInput, { capture: true, passive: true });
  });
  arrival.observe(el);
  return () => {
    arrival.disconnect();
    stopNaming();
    figure.close();
  };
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
