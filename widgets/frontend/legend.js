// A legend, whose entries highlight their curves: while pointed at or focused, or until pressed again.
import { addHtml, addSvg } from "./dom.js";
import { Mark } from "./mark.js";

/** @import { PlotSpec, Point, Style } from "./types.js" */

const SAMPLE = { left: 0, top: 0, width: 22, height: 16 };
const THICKEST = 8;

/**
 * @param {Element} parent
 * @param {Style} style
 */
function addSample(parent, { stroke, marker, fill }) {
  const svg = addSvg(parent, "svg", { width: SAMPLE.width, height: SAMPLE.height, "aria-hidden": "true" });
  const style = {
    fill,
    stroke: stroke && { ...stroke, width: Math.min(stroke.width, THICKEST), cap: "butt" },
    marker: marker && { ...marker, at: [1] },
  };
  /** @type {Point[]} */
  const points = fill
    ? [
        [0, 3],
        [22, 3],
        [22, 13],
        [0, 13],
      ]
    : [
        [0, 8],
        [11, 8],
        [22, 8],
      ];
  new Mark(svg).draw(style, points, SAMPLE);
}

/**
 * @param {Element} parent
 * @param {PlotSpec} spec
 * @param {(label: string | null) => void} highlight
 */
export function addLegend(parent, spec, highlight) {
  const legend = addHtml(parent, "div", "legend");
  if (spec.title) addHtml(legend, "b", "").textContent = spec.title;
  const settle = () => highlight(legend.querySelector('[aria-pressed="true"]')?.textContent ?? null);
  for (const { label, style } of spec.legend) {
    const entry = addHtml(legend, "button", "", { type: "button", "aria-pressed": "false" });
    addSample(entry, style);
    entry.append(label);
    entry.addEventListener("pointerenter", () => highlight(label));
    entry.addEventListener("focus", () => highlight(label));
    entry.addEventListener("pointerleave", settle);
    entry.addEventListener("blur", settle);
    entry.addEventListener("click", () => {
      const pressed = entry.getAttribute("aria-pressed") !== "true";
      for (const each of legend.querySelectorAll("button"))
        each.setAttribute("aria-pressed", `${pressed && each === entry}`);
      settle();
    });
  }
  return legend;
}
