// Reading the kernel's parts. A part that has not changed is the very same object as before.
/** @import { Values } from "./types.js" */

const NO_VALUES = new Float32Array();

export class Parts {
  /** @type {WeakMap<DataView, Values>} */
  #decoded = new WeakMap();

  /** @param {(name: string) => any} get */
  constructor(get) {
    this.get = get;
  }

  /**
   * @param {string} name
   * @returns {Values}
   */
  array(name) {
    const part = this.get(name);
    if (!part) return NO_VALUES;
    if (typeof part === "string") return this.array(part);
    const [bytes, Type] = Array.isArray(part) ? [part[0], Float64Array] : [part, Float32Array];
    // Copied, since the bytes may lie at an odd place in their message.
    const values =
      this.#decoded.get(bytes) ?? new Type(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength));
    this.#decoded.set(bytes, values);
    return values;
  }
}

/** Return a function that tells whether its arguments differ from those of its last call. */
export function changeDetector() {
  /** @type {unknown[] | null} */
  let last = null;
  return (/** @type {unknown[]} */ ...now) => {
    const changed = !last || now.some((value, k) => value !== last?.[k]);
    last = now;
    return changed;
  };
}

/**
 * Find an instant among the samples, as an index with a fraction.
 * @param {Values} times
 * @param {number} time
 */
export function sampleAt(times, time) {
  let [low, high] = [0, times.length - 1];
  if (high < 1 || time >= times[high]) return Math.max(high, 0);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low + Math.max(0, (time - times[low]) / (times[high] - times[low]));
}

/**
 * @param {Values} values
 * @param {number} sample
 */
export function interpolated(values, sample) {
  const k = Math.floor(sample);
  return k === sample ? values[k] : values[k] + (sample - k) * (values[k + 1] - values[k]);
}
