// ipywidgets leaves its sliders and rows of buttons without names that a screen reader can find.
import { setAttributes } from "./dom.js";

/** @param {Element} panel */
function nameControls(panel) {
  for (const control of panel.querySelectorAll(".widget-slider, .widget-toggle-buttons")) {
    const name = control.querySelector(".widget-label")?.textContent ?? "";
    const [handle, box] = [".noUi-handle", ".widget-readout"].map(part => control.querySelector(part));
    if (box) setAttributes(box, { role: "textbox", "aria-label": `Value of ${name}` });
    if (handle) setAttributes(handle, { "aria-label": name, "aria-valuetext": box?.textContent ?? "" });
    else setAttributes(control, { role: "group", "aria-label": name });
    for (const button of control.querySelectorAll("button")) {
      setAttributes(button, { "aria-pressed": `${button.classList.contains("mod-active")}` });
    }
  }
}

/**
 * Name a panel's controls, now and whenever they change.
 * @param {Element} panel
 * @returns {() => void} Stops that.
 */
export function keepControlsNamed(panel) {
  const controls = panel.querySelector(".lstheory-controls") ?? panel;
  const watcher = new MutationObserver(() => nameControls(controls));
  watcher.observe(controls, { subtree: true, childList: true, attributeFilter: ["class"] });
  nameControls(controls);
  return () => watcher.disconnect();
}
