// A canvas for what changes at every frame. Any change to an element would make the browser go over the whole
// notebook again, which in a long chapter takes longer than a frame.
import { addHtml } from "./dom.js";

/** @import { Point } from "./types.js" */

export const FONT = "12px system-ui, sans-serif";

export class Layer {
  /** @type {Map<string, string>} */
  #colours = new Map();
  /** @type {Point} */
  #size = [0, 0];
  #density = 0;

  /**
   * @param {HTMLElement} host
   * @param {Record<string, string>} [attributes]
   */
  constructor(host, attributes = { "aria-hidden": "true" }) {
    this.canvas = addHtml(host, "canvas", "layer", attributes);
  }

  /** Measure again at the next frame, after a change of size, zoom or theme. */
  refresh() {
    this.#density = 0;
    this.#colours.clear();
  }

  /** In CSS pixels. */
  get size() {
    return this.#size;
  }

  /** Wipe the layer, and return its pen. */
  begin() {
    const { canvas } = this;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    if (!this.#density) {
      this.#size = [canvas.offsetWidth, canvas.offsetHeight];
      // It has a pixel for each of the screen's, on a page that is enlarged or pinched too.
      const enlarged = canvas.getBoundingClientRect().width / canvas.offsetWidth || 1;
      this.#density = Math.min(devicePixelRatio * enlarged * (visualViewport?.scale ?? 1), 8);
      [canvas.width, canvas.height] = this.#size.map(side => Math.round(side * this.#density));
      Object.assign(pen, { font: FONT, lineJoin: "round" });
    }
    pen.setTransform(this.#density, 0, 0, this.#density, 0, 0);
    pen.clearRect(0, 0, this.#size[0] + 1, this.#size[1] + 1);
    return Object.assign(pen, { globalAlpha: 1 });
  }

  /** @param {string} name One of the style sheet's colours, or six hexadecimal digits, which a theme may replace. */
  colour(name) {
    const known = this.#colours.get(name) ?? getComputedStyle(this.canvas).getPropertyValue(`--lstheory-${name}`);
    this.#colours.set(name, known);
    return known || `#${name}`;
  }
}

/**
 * Call back whenever layers need refreshing, other than for a change of their own size.
 * @param {() => void} refresh
 * @returns {() => void} Stops that.
 */
export function onNewAppearance(refresh) {
  const theme = new MutationObserver(refresh);
  theme.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  const sources = [window, visualViewport];
  for (const source of sources) source?.addEventListener("resize", refresh);
  return () => {
    theme.disconnect();
    for (const source of sources) source?.removeEventListener("resize", refresh);
  };
}
