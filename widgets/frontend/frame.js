// A plot's background, grid, axis lines, ticks and labels.
import { addSvg, setAttributes, setText } from "./dom.js";
import { FONT } from "./layer.js";

/** @import { Scale } from "./scale.js" */
/** @import { Box, Extent, PlotSpec } from "./types.js" */

const TICK = 4;
const LINE = 14;
const LABEL_GAP = 5;
const ruler = document.createElement("canvas").getContext("2d");

/** @type {Map<string, number>} */
const widths = new Map();

/** @param {string} label The width of its longest line, in the plots' type. */
export function labelWidth(label) {
  if (!widths.has(label) && ruler) {
    ruler.font = FONT;
    widths.set(label, Math.max(...label.split("\n").map(line => ruler.measureText(line).width)));
  }
  return widths.get(label) ?? 0;
}

/**
 * The room that the labels need to the left of a plot.
 * @param {Extent} extent
 */
export function leftMargin(extent) {
  return Math.ceil(LINE + 2 * LABEL_GAP + TICK + Math.max(18, ...extent.y.ticks.map(([, label]) => labelWidth(label))));
}

/**
 * Write the labels along x. Names that would touch go on two rows, since none can be left out as a number can.
 * @param {Extent} extent
 * @param {number} width
 * @returns {[number, string][]}
 */
function staggered({ x: { ticks, limits } }, width) {
  const crowded = ticks.slice(1).some(([value, label], k) => {
    const distance = Math.abs((width * (value - ticks[k][0])) / (limits[1] - limits[0]));
    return isName(label) && distance < (labelWidth(label) + labelWidth(ticks[k][1])) / 2 + 4;
  });
  const drop = "\n".repeat(crowded ? linesOf(ticks) : 0);
  return ticks.map(([value, label], k) => [value, k % 2 ? drop + label : label]);
}

/** @param {string} label */
export const isName = label => /^\s*\p{L}/u.test(label);

/** @param {[number, string][]} ticks */
const linesOf = ticks => Math.max(1, ...ticks.map(([, label]) => label.split("\n").length));

/**
 * The room that the labels need below a plot of this width.
 * @param {PlotSpec} spec
 * @param {Extent} extent
 * @param {number} width
 */
export function bottomMargin(spec, extent, width) {
  const lines = Math.max(linesOf(staggered(extent, width)) + (spec.x.label ? 1 : 0), 2);
  return 2 * TICK + (spec.x.numbered ? LINE * lines + 2 : 0);
}

/**
 * Keep every label, or every second or third if they would touch. Zero is kept if it is there.
 * @param {[number, string][]} ticks
 * @param {Scale} scale
 * @param {(label: string) => number} size
 */
function legible(ticks, scale, size) {
  const zero = Math.max(
    0,
    ticks.findIndex(([value]) => !value),
  );
  for (let stride = 1; ; stride++) {
    const kept = ticks.filter((_, k) => (k - zero) % stride === 0);
    const apart = kept.slice(1).every(([value, label], k) => {
      const distance = Math.abs(scale.pixel(value) - scale.pixel(kept[k][0]));
      return distance >= (size(label) + size(kept[k][1])) / 2 + 2;
    });
    if (apart) return kept;
  }
}

export class Frame {
  /** @type {SVGTextElement[]} */
  #labels = [];

  /**
   * @param {SVGElement} svg
   * @param {SVGElement} layer Where the grid goes, among the marks.
   * @param {PlotSpec} spec
   */
  constructor(svg, layer, spec) {
    this.spec = spec;
    this.grid = addSvg(layer, "path", { class: "lstheory-grid" });
    this.lines = addSvg(svg, "path", { class: "lstheory-axis" });
    this.numbers = addSvg(svg, "g", { class: "lstheory-ticks" });
    this.names = [spec.x, spec.y].map(({ label }) => addSvg(svg, "text", { "text-anchor": "middle" }, label));
  }

  /**
   * @param {Extent} extent
   * @param {Box} box
   * @param {{ x: Scale, y: Scale }} scales
   * @param {{ left: number, width: number, height: number }} room The margin on the left, and the whole SVG's size.
   */
  draw(extent, { left, top, width, height }, { x, y }, room) {
    const bottom = top + height;
    const across = extent.x.ticks.map(([value]) => x.pixel(value).toFixed(1));
    const up = extent.y.ticks.map(([value]) => y.pixel(value).toFixed(1));
    const grid = [
      ...(this.spec.x.grid ? across.map(at => `M${at},${top}v${height}`) : []),
      ...(this.spec.y.grid ? up.map(at => `M${left},${at}h${width}`) : []),
    ];
    const ticks = [...across.map(at => `M${at},${bottom}v${TICK}`), ...up.map(at => `M${left},${at}h${-TICK}`)];
    this.grid.setAttribute("d", grid.join(""));
    this.lines.setAttribute("d", `M${left},${top}V${bottom}h${width}${ticks.join("")}`);

    /** @type {[string, number, number, string][]} */
    const labels = [];
    const named = extent.x.ticks.some(([, label]) => isName(label));
    const below = named ? staggered(extent, width) : legible(extent.x.ticks, x, labelWidth);
    for (const [value, label] of this.spec.x.numbered ? below : []) {
      const at = Math.min(x.pixel(value), room.width - labelWidth(label) / 2);
      for (const [k, line] of label.split("\n").entries())
        labels.push([line, at, bottom + 2 + LINE * (k + 1), "middle"]);
    }
    for (const [value, label] of this.spec.y.numbered ? legible(extent.y.ticks, y, () => LINE - 2) : []) {
      labels.push([label, left - TICK - 2, y.pixel(value) + 4, "end"]);
    }
    this.#number(labels);

    // A long name is centred as nearly as the room allows.
    const within = (/** @type {number} */ middle, /** @type {string} */ name, /** @type {number} */ end) =>
      Math.max(Math.min(middle, end - labelWidth(name) / 2), labelWidth(name) / 2);
    const xName = within(left + width / 2, this.spec.x.label, room.width);
    const yName = within(top + height / 2, this.spec.y.label, room.height);
    setAttributes(this.names[0], { x: xName, y: bottom + bottomMargin(this.spec, extent, width) - TICK });
    setAttributes(this.names[1], { transform: `translate(${left - room.left + LINE - 2},${yName}) rotate(-90)` });
  }

  /** @param {[string, number, number, string][]} labels */
  #number(labels) {
    while (this.#labels.length < labels.length) this.#labels.push(addSvg(this.numbers, "text"));
    this.#labels.forEach((element, k) => {
      const [words, x, y, anchor] = labels[k] ?? ["", 0, 0, "end"];
      setText(element, words);
      setAttributes(element, { x: x.toFixed(1), y: y.toFixed(1), "text-anchor": anchor });
    });
  }
}
