// One line or region of a plot, or its sample in a legend.
import { addSvg, themed } from "./dom.js";
import { curvePath, markerPath, regionPath, staircase } from "./paths.js";

/** @import { Box, Point, Style } from "./types.js" */

export class Mark {
  /** @type {Style} */
  style = {};
  /** @type {Point[]} In pixels. */
  points = [];

  /** @param {Element} parent */
  constructor(parent) {
    this.group = addSvg(parent, "g", { class: "lstheory-mark" });
    this.line = addSvg(this.group, "path");
    this.markers = addSvg(this.group, "path");
  }

  /**
   * @param {Style} style
   * @param {Point[]} points
   * @param {Box} box
   */
  draw(style, points, box) {
    const { stroke, marker, fill, steps } = style;
    if (style !== this.style) this.#paint(style);
    [this.style, this.points] = [style, points];
    const corners = steps === undefined ? points : staircase(points, steps);
    this.line.setAttribute("d", fill ? regionPath(points) : stroke ? curvePath(corners, box) : "");
    if (marker) this.markers.setAttribute("d", markerPath(points, marker, box));
  }

  /** @param {Style} style */
  #paint({ stroke, marker, fill }) {
    Object.assign(this.line.style, {
      fill: fill ? themed(fill) : "none",
      stroke: stroke ? themed(stroke.colour) : "none",
      strokeWidth: stroke?.width ?? "",
      strokeDasharray: stroke?.dashes.join(" ") ?? "",
      strokeLinecap: stroke?.cap ?? "",
    });
    if (!marker) this.markers.removeAttribute("d");
    else
      Object.assign(this.markers.style, {
        fill: themed(marker.fill),
        stroke: themed(marker.edge),
        strokeWidth: marker.width,
      });
  }
}
