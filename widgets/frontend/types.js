/**
 * What the kernel sends: named parts, each replaced as a whole. Lengths are in CSS pixels, and colours are #rrggbbaa.
 *
 * - `plots`: a `PlotSpec` for each axes, and `extent0`, `extent1`, …: its `Extent`.
 * - `style<key>`, `x<key>` and `y<key>`: a mark's `Style`, and its points.
 * - `handles`: the marks that can be dragged, as `Located`.
 * - `timeline`, `times`, `cursor`, `mechanism` and `pan`: the animation, if there is one.
 * - `picture` and `description`: a JPEG in base 64, in place of the marks, if the browser cannot draw them.
 * - `revision` counts the messages, and `answer` the runs of the panel's update.
 * - `exact`: the sliders that hold a value between their steps. See controls.js.
 * - `values`, `plant` and `pin`: the user's work, if it has `changed`. `identity` says where to keep it. See work.js.
 * - `readout`: the HTML under the plots, and whether all the rest is `stale`.
 *
 * An array is float32 bytes, or float64 bytes in a list, or the name of another part that has the same values.
 */

/** @typedef {Float32Array | Float64Array} Values */
/** @typedef {[number, number]} Point */
/** @typedef {{ left: number, top: number, width: number, height: number }} Box */

/** @typedef {{ colour: string, width: number, dashes: number[], cap: string }} Stroke */
/** @typedef {{ outline: string, fill: string, edge: string, width: number, every?: Point, at?: number[] }} Marker */
/**
 * @typedef {object} Style
 * @property {Stroke} [stroke]
 * @property {Marker} [marker]
 * @property {string} [fill] Only a closed region has one.
 * @property {number} [steps] For a staircase: how far towards the next point each value is held.
 */
/**
 * @typedef {object} MarkSpec
 * @property {string} key
 * @property {string} label
 * @property {boolean} pinned
 * @property {string} relative The letters of the coordinates that are shares of the plot, and not data.
 * @property {boolean} background Whether it lies under the grid.
 */
/**
 * @typedef {object} AxisSpec
 * @property {"linear" | "log" | "symlog"} scale
 * @property {string} label
 * @property {boolean} grid
 * @property {boolean} numbered
 * @property {number} base
 * @property {number} threshold For symlog: the end of the linear range.
 * @property {number} linear For symlog: the length of that range, in decades.
 */
/**
 * @typedef {object} PlotSpec
 * @property {AxisSpec} x
 * @property {AxisSpec} y
 * @property {string} title
 * @property {string} face
 * @property {{ label: string, style: Style }[]} legend
 * @property {MarkSpec[]} marks
 * @property {number} column
 * @property {number} width As a share of the figure's.
 */
/** @typedef {{ limits: Point, ticks: [number, string][] }} AxisRange */
/**
 * @typedef {object} Extent
 * @property {AxisRange} x
 * @property {AxisRange} y
 * @property {number | null} shape With equal scales, the height over the width.
 * @property {number[]} box In a picture: the left, bottom, width and height, as shares of it.
 */
/** @typedef {{ plot: number, key: string }} Located */

/**
 * @typedef {object} Timeline
 * @property {Point | null} span
 * @property {[number, number, string][]} notes From when to when each sentence holds.
 * @property {Record<string, number>} peaks The size at which each arrow is longest, by the index of its shape.
 */
/**
 * @typedef {object} ShapeSpec
 * @property {"outline" | "ground" | "text" | "force" | "torque" | "grip"} kind
 * @property {number} index
 * @property {Record<string, number | string>} pose Each is a constant, or the name of an array over time.
 * @property {string} path
 * @property {string} paint
 * @property {string} text
 * @property {string} unit
 * @property {number} length
 * @property {number} step
 */
/** @typedef {{ label: string, colour: string, times: string, shapes: ShapeSpec[] }} ActorSpec */
/** @typedef {{ description: string, view: number[], actors: ActorSpec[] }} MechanismSpec */

/** @typedef {{ drag: number, grip: object, x: number, y: number, held: boolean }} DragReport */
/** @typedef {(request: object) => void} Send A request to `Panel._on_request`. */

export {};
