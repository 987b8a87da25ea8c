// The shapes of a mechanism. Each is made once, and is then given its pose at every frame.
import { addSvg, setAttributes, setText, written } from "./dom.js";

/** @import { ShapeSpec } from "./types.js" */
/** @typedef {{ x: number, y: number, angle: number, stretch: number, size: number }} Pose In pixels and radians. */
/** @typedef {{ scale: number, width: number, origin: number, level: number }} Camera `origin` and `level` place 0, 0. */
/** @typedef {(pose: Pose, camera: Camera) => void} Poser An arrow's `size` is a share of its longest. */

const HEAD = 9;
const WIDEST_ARC = 0.8 * Math.PI;

/**
 * @param {number} x
 * @param {number} y
 * @param {number} angle Clockwise from upright.
 * @param {number} distance
 * @returns {[number, number]}
 */
export function along(x, y, angle, distance) {
  return [x + distance * Math.sin(angle), y - distance * Math.cos(angle)];
}

/**
 * @param {[number, number]} tip
 * @param {number} angle
 * @param {number} length Of the whole arrow. A short one has a small head.
 */
function arrowHead(tip, angle, length) {
  const [left, right] = [-0.45, 0.45].map(side => along(...tip, angle + side, -Math.min(HEAD, length)));
  return `M${left}L${tip}L${right}`;
}

/** @type {Record<string, (parent: SVGElement, shape: ShapeSpec) => Poser>} */
export const SHAPES = {
  outline(parent, { path, paint, index }) {
    const element = addSvg(parent, "path", { d: path, class: `lstheory-${paint}`, "data-shape": index });
    return ({ x, y, angle, stretch }, { scale }) => {
      const turn = (180 * angle) / Math.PI;
      setAttributes(element, { transform: `translate(${x},${y}) rotate(${turn}) scale(${scale * stretch},${-scale})` });
    };
  },

  text(parent, { text }) {
    const element = addSvg(parent, "text", { "text-anchor": "middle" }, text);
    return ({ x, y }) => setAttributes(element, { x, y: y + 4 });
  },

  ground(parent, { step, unit }) {
    const line = addSvg(parent, "path", { class: "lstheory-frame" });
    const labels = Array.from({ length: 24 }, () => addSvg(parent, "text", { "text-anchor": "middle" }));
    return (_, { scale, width, origin, level }) => {
      const stride = step * Math.ceil(Math.max(36, width / labels.length) / (scale * step));
      const first = Math.ceil((16 - origin) / (scale * stride));
      let path = `M0,${level}H${width}`;
      labels.forEach((label, k) => {
        const value = (first + k) * stride;
        const x = origin + value * scale;
        const inView = x < width - 16;
        setText(label, inView ? `${written(value)} ${unit}` : "");
        if (!inView) return;
        setAttributes(label, { x, y: level + 18 });
        path += `M${x},${level}v5`;
      });
      setAttributes(line, { d: path });
    };
  },

  force(parent, { length }) {
    const element = addSvg(parent, "path", { class: "lstheory-arrow" });
    return ({ x, y, angle, size }, { scale }) => {
      const [direction, reach] = [size < 0 ? angle + Math.PI : angle, Math.abs(size) * length * scale];
      const tip = along(x, y, direction, reach);
      setAttributes(element, { d: reach < 1 ? "" : `M${x},${y}L${tip}${arrowHead(tip, direction, reach)}` });
    };
  },

  torque(parent, { length }) {
    const element = addSvg(parent, "path", { class: "lstheory-arrow" });
    return ({ x, y, size }, { scale }) => {
      const [radius, half] = [length * scale, size * WIDEST_ARC];
      const [tail, tip, reach] = [along(x, y, -half, radius), along(x, y, half, radius), 2 * Math.abs(half) * radius];
      const arc = `M${tail}A${radius},${radius} 0 ${Number(Math.abs(half) > Math.PI / 2)} ${Number(size > 0)} ${tip}`;
      // The head follows the chord of the arc that it covers.
      const heading = half + Math.sign(size) * (Math.PI / 2 - Math.min(HEAD, reach) / (2 * radius));
      setAttributes(element, { d: reach < 1 ? "" : arc + arrowHead(tip, heading, reach) });
    };
  },

  grip: () => () => {},
};
