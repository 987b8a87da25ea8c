// Drawing the shapes of a mechanism, each in a given pose.
import { written } from "./dom.js";

/** @import { Point, ShapeSpec } from "./types.js" */
/** @typedef {{ x: number, y: number, angle: number, stretch: number, size: number }} Pose In pixels and radians. */
/** @typedef {{ scale: number, width: number, origin: number, level: number }} Camera `origin` and `level` place 0, 0. */
/** @typedef {{ body: string, ink: string, arrow: string, ghost: boolean }} Palette */
/**
 * @callback Drawer
 * @param {CanvasRenderingContext2D} pen
 * @param {ShapeSpec} shape
 * @param {Pose} pose An arrow's `size` is a share of its longest.
 * @param {Camera} camera
 * @param {Palette} palette
 * @returns {void}
 */

const HEAD = 9;
const WIDEST_ARC = 0.8 * Math.PI;
const SCENERY = "#888";
/** @type {Record<string, { width: number, fill?: number, dashed?: boolean }>} */
const PAINTS = {
  tint: { width: 2, fill: 0.14, dashed: true },
  solid: { width: 2, fill: 1 },
  line: { width: 4, dashed: true },
  thin: { width: 1.5 },
  frame: { width: 1.2 },
};

/**
 * @param {number} x
 * @param {number} y
 * @param {number} angle Clockwise from upright.
 * @param {number} distance
 * @returns {Point}
 */
export function along(x, y, angle, distance) {
  return [x + distance * Math.sin(angle), y - distance * Math.cos(angle)];
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} shaft An SVG path that ends at the `tip`.
 * @param {Point} tip
 * @param {number} angle
 * @param {number} length A short arrow has a small head.
 * @param {string} colour
 */
function drawArrow(pen, shaft, tip, angle, length, colour) {
  if (length < 1) return;
  const [left, right] = [-0.45, 0.45].map(side => along(...tip, angle + side, -Math.min(HEAD, length)));
  Object.assign(pen, { strokeStyle: colour, lineWidth: 3, lineCap: "round" });
  pen.stroke(new Path2D(`${shaft}M${left}L${tip}L${right}`));
}

/** @type {Record<ShapeSpec["kind"], Drawer>} */
export const SHAPES = {
  outline(pen, { path, paint }, { x, y, angle, stretch }, { scale }, { body, ghost }) {
    const { width, fill = 0, dashed } = PAINTS[paint];
    const pose = new DOMMatrix().translateSelf(x, y).rotateSelf((180 * angle) / Math.PI);
    const posed = new Path2D();
    posed.addPath(new Path2D(path), pose.scaleSelf(scale * stretch, -scale));
    Object.assign(pen, { fillStyle: body, globalAlpha: ghost ? 0.35 * fill : fill });
    if (fill) pen.fill(posed);
    Object.assign(pen, { strokeStyle: paint === "frame" ? SCENERY : body, lineCap: ghost ? "butt" : "round" });
    Object.assign(pen, { lineWidth: ghost ? Math.min(width, 3) : width, globalAlpha: ghost ? 0.8 : 1 });
    if (ghost && dashed) pen.setLineDash([5, 3]);
    pen.stroke(posed);
  },

  text(pen, { text }, { x, y }, _, { ink }) {
    Object.assign(pen, { fillStyle: ink, textAlign: "center" }).fillText(text, x, y + 4);
  },

  ground(pen, { step, unit }, _, { scale, width, origin, level }, { ink }) {
    const stride = step * Math.ceil(40 / (scale * step));
    const first = Math.ceil((18 - origin) / (scale * stride));
    let path = `M0,${level}H${width}`;
    Object.assign(pen, { fillStyle: ink, textAlign: "center", strokeStyle: SCENERY, lineWidth: PAINTS.frame.width });
    for (let k = 0; k < width / 40; k++) {
      const x = origin + (first + k) * stride * scale;
      if (x > width - 18) break;
      pen.fillText(`${written((first + k) * stride)} ${unit}`.trim(), x, level + 18);
      path += `M${x},${level}v5`;
    }
    pen.stroke(new Path2D(path));
  },

  force(pen, { length }, { x, y, angle, size }, { scale }, { arrow }) {
    const [direction, reach] = [size < 0 ? angle + Math.PI : angle, Math.abs(size) * length * scale];
    const tip = along(x, y, direction, reach);
    drawArrow(pen, `M${x},${y}L${tip}`, tip, direction, reach, arrow);
  },

  torque(pen, { length }, { x, y, size }, { scale }, { arrow }) {
    const [radius, half] = [length * scale, size * WIDEST_ARC];
    const [tail, tip, reach] = [along(x, y, -half, radius), along(x, y, half, radius), 2 * Math.abs(half) * radius];
    const arc = `M${tail}A${radius},${radius} 0 ${Number(Math.abs(half) > Math.PI / 2)} ${Number(size > 0)} ${tip}`;
    // The head follows the chord of the arc that it covers.
    const heading = half + Math.sign(size) * (Math.PI / 2 - Math.min(HEAD, reach) / (2 * radius));
    drawArrow(pen, arc, tip, heading, reach, arrow);
  },

  grip(pen, { length }, { x, y, angle }, { scale }) {
    pen.beginPath();
    pen.arc(...along(x, y, angle, length * scale), 15, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: "#2b8fdb2b", globalCompositeOperation: "destination-over" }).fill();
  },
};
