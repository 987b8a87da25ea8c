// The time cursor: a line across each time plot, and a dot on each trajectory.
import { addHtml, placeAt } from "./dom.js";
import { interpolated, sampleAt } from "./parts.js";

/** @import { Parts } from "./parts.js" */
/** @import { Area } from "./plot.js" */
/** @import { Located } from "./types.js" */

/**
 * They are elements over the plots, so that moving them repaints no curve.
 * @param {(Area | null)[]} areas
 * @param {Parts} parts
 * @returns {(time: number | null) => void} Puts the cursor at an instant, or hides it.
 */
export function addCursor(areas, parts) {
  /** @type {{ plots: number[], paths: Located[] }} */
  const { plots, paths } = parts.get("cursor");
  const over = (/** @type {number} */ index, /** @type {string} */ name) => {
    const area = areas[index];
    return area ? [{ area, element: addHtml(area.host, "div", name) }] : [];
  };
  const lines = plots.flatMap(index => over(index, "cursor"));
  const dots = paths.flatMap(({ plot }, k) => over(plot, "tracer").map(dot => ({ ...dot, k })));
  return time => {
    for (const { area, element } of lines) {
      const top = time === null ? null : area.place(time, area.extent.y.limits[1]);
      element.style.height = `${area.box.height}px`;
      placeAt(element, top);
    }
    const sample = time === null ? Number.NaN : sampleAt(parts.array("times"), time);
    for (const { area, element, k } of dots) {
      const { key } = parts.get("cursor").paths[k];
      const [x, y] = ["x", "y"].map(letter => interpolated(parts.array(letter + key), sample));
      placeAt(element, area.place(x, y));
    }
  };
}
