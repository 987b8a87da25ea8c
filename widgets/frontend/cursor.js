// The time cursor: a line across each time plot, and a dot on each trajectory.
import { Layer } from "./layer.js";
import { interpolated, sampleAt } from "./parts.js";

/** @import { Parts } from "./parts.js" */
/** @import { Area } from "./plot.js" */
/** @import { Located } from "./types.js" */

export class Cursor {
  /**
   * @param {(Area | null)[]} areas
   * @param {Parts} parts
   */
  constructor(areas, parts) {
    this.parts = parts;
    const { plots, paths } = this.#places;
    const crossed = areas
      .filter(area => area !== null)
      .filter(({ index }) => plots.includes(index) || paths.some(({ plot }) => plot === index));
    this.overlays = crossed.map(area => ({ area, layer: new Layer(area.host) }));
  }

  /** @returns {{ plots: number[], paths: Located[] }} */
  get #places() {
    return this.parts.get("cursor") ?? { plots: [], paths: [] };
  }

  /** @param {number | null} time With none, the cursor is hidden. */
  show(time) {
    const { plots, paths } = this.#places;
    for (const { area, layer } of this.overlays) {
      const pen = layer.begin();
      if (time === null) continue;
      Object.assign(pen, { fillStyle: layer.colour("ink"), strokeStyle: layer.colour("ink"), lineWidth: 2.5 });
      const sample = sampleAt(this.parts.array("times"), time);
      for (const { key } of paths.filter(({ plot }) => plot === area.index)) {
        const [x, y] = ["x", "y"].map(letter => interpolated(this.parts.array(letter + key), sample));
        const at = area.place(x, y);
        pen.beginPath();
        if (at) pen.arc(...at, 5, 0, 2 * Math.PI);
        pen.stroke();
      }
      const top = plots.includes(area.index) && area.place(time, area.extent.y.limits[1]);
      pen.globalAlpha = 0.55;
      if (top) pen.fillRect(top[0] - 0.75, top[1], 1.5, area.box.height);
    }
  }
}
