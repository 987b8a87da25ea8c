// Reading values off a plot, with the pointer, a finger or the arrow keys, and saying what it shows in words.
import { addHtml, placeAt, pointerIn, setAttributes, written } from "./dom.js";
import { isName } from "./frame.js";
import { isInside } from "./paths.js";

/** @import { Plot } from "./plot.js" */
/** @import { Point } from "./types.js" */
/** @typedef {{ name: string, samples: { at: Point, values: Point }[], lines: Point[][] }} Curve */

const REACH = 24;
const SNAP = 8;
const BAR = 12;
const KEYS = "The left and right arrows read along a curve, and up and down choose the curve.";

/**
 * @param {Point} a
 * @param {Point} b
 */
const distanceBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * @param {Point} point
 * @param {Point[]} segment
 * @returns {Point}
 */
function nearestOn([x, y], [[x0, y0], [x1, y1]]) {
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  const share = Math.min(Math.max(along, 0), 1);
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

/**
 * Write a value with the digits that the axis can tell apart, or by the name that it has there.
 * @param {Plot} plot
 * @param {"x" | "y"} axis
 * @param {number} value
 */
function onAxis({ spec, extent }, axis, value) {
  const [low, high] = extent[axis].limits;
  const name = extent[axis].ticks.find(([at, label]) => at === value && isName(label))?.[1];
  const isRounding = spec[axis].scale === "linear" && Math.abs(value) < 1e-12 * Math.abs(high - low);
  const extra = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / Math.abs(high - low));
  return name?.replace("\n", " ") ?? written(isRounding ? 0 : value, 4 + Math.min(Math.max(Math.round(extra), 0), 10));
}

export class Inspector {
  /** The curve and the sample that the arrow keys are at. */
  #chosen = [0, -1];

  /** @param {Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.dot = addHtml(plot.host, "div", "probe");
    this.tip = addHtml(plot.host, "div", "tip", { role: "status" });
    this.hide();
    const point = (/** @type {PointerEvent} */ event) => this.#point(pointerIn(plot.host, event));
    plot.svg.addEventListener("pointermove", event => event.buttons || point(event));
    plot.svg.addEventListener("pointerdown", point);
    plot.svg.addEventListener("pointerleave", event => event.pointerType === "touch" || this.hide());
    plot.svg.addEventListener("blur", () => this.hide());
    plot.svg.addEventListener("keydown", event => this.#step(event));
    setAttributes(plot.svg, { "aria-description": KEYS, "data-lm-suppress-shortcuts": "true" });
  }

  hide() {
    if (this.tip.hidden) return;
    placeAt(this.dot, null);
    this.tip.hidden = true;
  }

  /** Give the plot its text alternative. */
  describe() {
    const { spec, svg } = this.plot;
    const sentences = this.#curves().map(({ name, samples }) => {
      if (!name) return "";
      if (samples.length <= 4) {
        const places = samples.map(
          ({ values: [x, y] }) => `(${onAxis(this.plot, "x", x)}, ${onAxis(this.plot, "y", y)})`,
        );
        return ` ${name}: at ${places.join(", ")}.`;
      }
      const heights = samples.map(({ values }) => values[1]);
      const [first, last] = [heights[0], heights[heights.length - 1]].map(value => onAxis(this.plot, "y", value));
      const [low, high] = [Math.min, Math.max].map(pick =>
        onAxis(
          this.plot,
          "y",
          heights.reduce((a, b) => pick(a, b)),
        ),
      );
      return ` ${name}: starts at ${first}, ends at ${last}, lowest ${low}, highest ${high}.`;
    });
    svg.setAttribute(
      "aria-label",
      `Plot of ${spec.y.label}${spec.x.label && ` against ${spec.x.label}`}.${sentences.join("")}`,
    );
  }

  /** @returns {Curve[]} Those in view, the uppermost first. */
  #curves() {
    const { marks, parts, box } = this.plot;
    const drawn = marks.filter(
      ({ about, mark: { style } }) => !about.relative && !style.fill && (style.stroke || style.marker),
    );
    const curves = drawn.reverse().map(({ about, mark: { style, points } }) => {
      const [xs, ys] = ["x", "y"].map(letter => parts.array(letter + about.key));
      const isBar = (style.stroke?.width ?? 0) > BAR;
      const samples = points.map((at, k) => ({ at, values: /** @type {Point} */ ([xs[k], ys[k]]) }));
      const joined = style.stroke && !isBar && style.steps === undefined;
      return {
        name: about.pinned ? `${about.label} (pinned)`.trim() : about.label,
        samples: samples.filter(({ at, values }) => isInside(at, box) && !(isBar && !values[1])),
        lines: joined ? points.slice(1).map((end, k) => [points[k], end]) : [],
      };
    });
    return curves.filter(({ samples }) => samples.length);
  }

  /** @param {Point} pointer */
  #point(pointer) {
    const { scales, box } = this.plot;
    let least = REACH;
    this.hide();
    /** @type {(() => void) | undefined} */
    let show;
    for (const { name, samples, lines } of this.#curves()) {
      // A computed sample is preferred to a point between two.
      for (const { at, values } of samples) {
        const distance = distanceBetween(at, pointer) - SNAP;
        if (distance < least) [least, show] = [distance, () => this.#show(name, at, values)];
      }
      for (const at of lines.map(segment => nearestOn(pointer, segment))) {
        const distance = distanceBetween(at, pointer);
        if (distance < least && isInside(at, box)) {
          [least, show] = [distance, () => this.#show(name, at, [scales.x.value(at[0]), scales.y.value(at[1])])];
        }
      }
    }
    show?.();
  }

  /** @param {KeyboardEvent} event */
  #step(event) {
    const curves = this.#curves();
    const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (event.key === "Escape") this.hide();
    if (!move || !curves.length) return;
    event.preventDefault();
    const curve = (this.#chosen[0] + move[0] + curves.length) % curves.length;
    const { name, samples } = curves[curve];
    const stride = event.shiftKey ? 1 : Math.ceil(samples.length / 50);
    const sample = Math.min(
      Math.max(this.#chosen[1] < 0 ? 0 : this.#chosen[1] + stride * move[1], 0),
      samples.length - 1,
    );
    this.#chosen = [curve, sample];
    this.#show(name, samples[sample].at, samples[sample].values);
  }

  /**
   * @param {string} name
   * @param {Point} at
   * @param {Point} values
   */
  #show(name, at, [x, y]) {
    const { spec, size } = this.plot;
    const rows = [
      `${spec.x.label || "x"}: ${onAxis(this.plot, "x", x)}`,
      `${spec.y.label || "y"}: ${onAxis(this.plot, "y", y)}`,
    ];
    this.tip.textContent = [name, ...rows].filter(Boolean).join("\n");
    this.tip.hidden = false;
    const [width, height] = [this.tip.offsetWidth, this.tip.offsetHeight];
    const left = Math.max(Math.min(at[0] - width / 2, size[0] - width), 0);
    placeAt(this.tip, [left, at[1] - height - 10 < -20 ? at[1] + 14 : at[1] - height - 10]);
    placeAt(this.dot, at);
  }
}
