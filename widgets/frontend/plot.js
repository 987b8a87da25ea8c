// One axes, drawn as SVG at whatever size the page gives it.
import { addHtml, addSvg, setAttributes, themed } from "./dom.js";
import { bottomMargin, Frame } from "./frame.js";
import { Mark } from "./mark.js";
import { changeDetector } from "./parts.js";
import { isInside } from "./paths.js";
import { makeScale } from "./scale.js";

/** @import { Parts } from "./parts.js" */
/** @import { Scale } from "./scale.js" */
/** @import { Box, Extent, PlotSpec, Point } from "./types.js" */

const TOP = 6;
const RIGHT = 10;

/** A rectangle with scales. By itself it draws nothing, and lies over a whole picture to carry grips and cursors. */
export class Area {
  /** @type {Point} Set by the layout. */
  size = [0, 0];
  /** @type {Box} */
  box = { left: 0, top: 0, width: 0, height: 0 };

  /**
   * @param {Element} parent
   * @param {PlotSpec} spec
   * @param {number} index
   * @param {Parts} parts
   */
  constructor(parent, spec, index, parts) {
    this.spec = spec;
    this.index = index;
    this.parts = parts;
    this.host = addHtml(parent, "div", "plot", { "data-plot": index });
    this.scales = this.fit(this.box);
  }

  /** @returns {Extent} */
  get extent() {
    return this.parts.get(`extent${this.index}`);
  }

  /**
   * @param {Box} box
   * @returns {{ x: Scale, y: Scale }}
   */
  fit(box) {
    this.box = box;
    this.scales = {
      x: makeScale(this.spec.x, this.extent.x.limits, box.left, box.width),
      y: makeScale(this.spec.y, this.extent.y.limits, box.top + box.height, -box.height),
    };
    return this.scales;
  }

  /** @param {number} _margin */
  draw(_margin) {
    const [[left, bottom, width, height], [across, down]] = [this.extent.box, this.size];
    this.fit({ left: left * across, top: (1 - bottom - height) * down, width: width * across, height: height * down });
  }

  /**
   * Where a point of the data is, or null if it is out of view.
   * @param {number} x
   * @param {number} y
   * @returns {Point | null}
   */
  place(x, y) {
    /** @type {Point} */
    const point = [this.scales.x.pixel(x), this.scales.y.pixel(y)];
    return isInside(point, this.box) ? point : null;
  }
}

export class Plot extends Area {
  #reframed = changeDetector();

  /**
   * @param {Element} parent
   * @param {PlotSpec} spec
   * @param {number} index
   * @param {Parts} parts
   */
  constructor(parent, spec, index, parts) {
    super(parent, spec, index, parts);
    this.svg = addSvg(this.host, "svg", { role: "img", tabindex: 0, "aria-label": spec.y.label || "Plot" });
    // A nested SVG cuts off what leaves it, and needs no id, as a clip path would.
    this.window = addSvg(this.svg, "svg", { class: "lstheory-window", "aria-hidden": "true" });
    this.face = addSvg(this.window, "rect", { style: `fill: ${themed(spec.face)}` });
    const [under, between, over] = [0, 1, 2].map(() => addSvg(this.window, "g"));
    this.frame = new Frame(this.svg, between, spec);
    this.marks = spec.marks.map(about => {
      const mark = new Mark(about.background ? under : over);
      mark.group.dataset.key = about.key;
      return { about, mark, changed: changeDetector() };
    });
  }

  /** @param {number} margin The room for the labels on the left, which plots in one column share. */
  draw(margin) {
    const [width, height] = this.size;
    if (!width || !height) return;
    if (this.#reframed(this.extent, margin, width, height)) this.#drawFrame(margin);
    const { left, top, width: across, height: down } = this.box;
    for (const { about, mark, changed } of this.marks) {
      const [xs, ys] = ["x", "y"].map(letter => this.parts.array(letter + about.key));
      const style = this.parts.get(`style${about.key}`);
      if (!changed(xs, ys, style, this.scales)) continue;
      /** @type {((value: number) => number)[]} */
      const [toX, toY] = [
        about.relative.includes("x") ? share => left + share * across : this.scales.x.pixel,
        about.relative.includes("y") ? share => top + (1 - share) * down : this.scales.y.pixel,
      ];
      const points = Array.from(xs, (x, k) => /** @type {Point} */ ([toX(x), toY(ys[k])]));
      mark.draw(style, points, this.box);
    }
  }

  /** @param {number} margin */
  #drawFrame(margin) {
    const [{ extent }, [whole, height]] = [this, this.size];
    const across = whole - margin - RIGHT;
    const down = height - TOP - bottomMargin(this.spec, extent, across);
    const width = Math.max(extent.shape ? Math.min(across, down / extent.shape) : across, 1);
    const tall = Math.max(extent.shape ? width * extent.shape : down, 1);
    const box = { left: margin + Math.round((across - width) / 2), top: TOP, width, height: tall };
    const area = { x: box.left, y: box.top, width, height: tall };
    setAttributes(this.window, { ...area, viewBox: Object.values(area).join(" ") });
    setAttributes(this.face, area);
    this.frame.draw(extent, box, this.fit(box), { left: margin, width: whole, height });
    // In a single column, a plot with equal scales takes just the height that it needs.
    const fitted = extent.shape && Math.min(Math.max(across * extent.shape, 60), 300) + height - down;
    if (fitted) this.host.style.setProperty("--lstheory-fitted", `${Math.round(fitted)}px`);
  }

  /** @param {string | null} label Fade all but the marks with this label, if the plot has any. */
  highlight(label) {
    const some = this.marks.some(({ about }) => about.label === label);
    for (const { about, mark } of this.marks) {
      mark.group.classList.toggle("lstheory-faded", some && about.label !== label && !about.background);
    }
  }
}
