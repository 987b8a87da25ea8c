// From values to pixels along one axis, and back.
/** @import { AxisSpec, Point } from "./types.js" */

/** @typedef {{ pixel: (value: number) => number, value: (pixel: number) => number }} Scale */

/**
 * @param {AxisSpec} axis
 * @returns {((value: number) => number)[]} The function that makes the axis linear, and its inverse.
 */
function warp({ scale, base, threshold, linear }) {
  // As in matplotlib, 0 lies far below the end of a log axis, so that a bar can rise from it.
  if (scale === "log") return [value => (value <= 0 ? -1000 : Math.log10(value)), place => 10 ** place];
  if (scale === "linear") return [value => value, place => place];
  return [
    value => {
      const size = Math.abs(value) / threshold;
      return Math.sign(value) * (size <= 1 ? size * linear : linear + Math.log(size) / Math.log(base));
    },
    place => {
      const size = Math.abs(place);
      return Math.sign(place) * threshold * (size <= linear ? size / linear : base ** (size - linear));
    },
  ];
}

/**
 * @param {AxisSpec} axis
 * @param {Point} limits
 * @param {number} start The pixel of the first limit.
 * @param {number} length How many pixels further on the second is.
 * @returns {Scale}
 */
export function makeScale(axis, limits, start, length) {
  const [forward, back] = warp(axis);
  const first = forward(limits[0]);
  const stretch = length / (forward(limits[1]) - first);
  return {
    pixel: value => start + (forward(value) - first) * stretch,
    value: pixel => back(first + (pixel - start) / stretch),
  };
}
