// SVG path data for curves, regions and markers, from points in pixels.
/** @import { Box, Marker, Point } from "./types.js" */

const OVERHANG = 60;
const FARTHEST = 1e5;

/** @param {number} x @param {number} y */
const pair = (x, y) => `${Math.round(100 * x) / 100},${Math.round(100 * y) / 100}`;

/** @param {Point} point */
const isFinitePoint = ([x, y]) => Number.isFinite(x + y);

/**
 * @param {Point} point
 * @param {Box} box
 * @param {number} [room]
 */
export function isInside([x, y], { left, top, width, height }, room = 1) {
  return x >= left - room && x <= left + width + room && y >= top - room && y <= top + height + room;
}

/**
 * Cut a segment to just outside the box, by Liang and Barsky's method. Dashing one that ran on would take for ever.
 * @param {Point} from
 * @param {Point} to
 * @param {Box} box
 * @returns {Point[] | null}
 */
function clipped(from, to, box) {
  let [enters, leaves] = [0, 1];
  const ranges = [
    [box.left, box.left + box.width],
    [box.top, box.top + box.height],
  ];
  for (const [k, [low, high]] of ranges.entries()) {
    const [a, b] = [low - OVERHANG, high + OVERHANG].map(edge => (edge - from[k]) / (to[k] - from[k]));
    [enters, leaves] = [Math.max(enters, Math.min(a, b)), Math.min(leaves, Math.max(a, b))];
  }
  if (!(enters < leaves)) return null;
  return [enters, leaves].map(share => [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
}

/**
 * The pen lifts at a point that is not finite.
 * @param {Point[]} points
 * @param {Box} box
 */
export function curvePath(points, box) {
  let path = "";
  let wasInside = false;
  points.forEach((point, k) => {
    const inside = isInside(point, box, OVERHANG);
    const joined = k > 0 && isFinitePoint(point) && isFinitePoint(points[k - 1]);
    const ends = joined && !(inside && wasInside) && clipped(points[k - 1], point, box);
    if (ends) path += `${wasInside ? "" : `M${pair(...ends[0])}`}L${pair(...(inside ? point : ends[1]))}`;
    else if (inside) path += (wasInside ? "L" : "M") + pair(point[0], point[1]);
    wasInside = inside;
  });
  return path;
}

/**
 * @param {Point[]} points
 * @param {number} held How far towards the next point each value is held.
 * @returns {Point[]}
 */
export function staircase(points, held) {
  return points.flatMap(([x, y], k) => {
    if (!k) return [[x, y]];
    const [lastX, lastY] = points[k - 1];
    const step = lastX + held * (x - lastX);
    return /** @type {Point[]} */ ([
      [step, lastY],
      [step, y],
      [x, y],
    ]);
  });
}

/** @param {Point[]} points */
export function regionPath(points) {
  const near = (/** @type {number} */ value) => Math.min(Math.max(value, -FARTHEST), FARTHEST);
  const corners = points.filter(isFinitePoint).map(([x, y]) => pair(near(x), near(y)));
  return corners.length ? `M${corners.join("L")}Z` : "";
}

/**
 * @param {Point[]} points
 * @param {Marker} marker
 * @param {Box} box
 */
export function markerPath(points, { outline, every: [first, stride] = [0, 1], at }, box) {
  const marked = at ? at.map(k => points.at(k)) : points.filter((_, k) => k >= first && (k - first) % stride === 0);
  return marked.map(point => (point && isInside(point, box, OVERHANG) ? `M${pair(...point)}${outline}` : "")).join("");
}
