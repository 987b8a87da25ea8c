// The plant, posed at one instant of the run that the kernel has computed.
import { addHtml, addSvg, pointerIn, setText, themed, written } from "./dom.js";
import { Layer } from "./layer.js";
import { changeDetector, interpolated, sampleAt } from "./parts.js";
import { along, SHAPES } from "./shapes.js";

/** @import { Grip, Grips } from "./grips.js" */
/** @import { Parts } from "./parts.js" */
/** @import { Camera, Pose } from "./shapes.js" */
/** @import { MechanismSpec, Point, ShapeSpec, Timeline } from "./types.js" */

/** How near to a grip the pointer takes hold of it, in pixels. */
const GRASP = 22;

export class Mechanism {
  /** @type {HTMLElement[]} The actors' names in the legend. */
  #names = [];
  /** @type {(Grip & { at: Point })[]} */
  #grips = [];
  #redesigned = changeDetector();
  /** @type {number | null} The view holds still under the hand. */
  #heldPan = null;

  /**
   * @param {Element} column
   * @param {Parts} parts
   * @param {Grips} grips
   * @param {() => void} onGrab
   */
  constructor(column, parts, grips, onGrab) {
    this.parts = parts;
    this.onGrab = onGrab;
    this.legend = addHtml(column, "div", "legend");
    this.host = addHtml(column, "div", "mechanism");
    this.layer = new Layer(this.host, { role: "img" });
    this.note = addHtml(this.host, "div", "note");
    this.host.addEventListener("pointerdown", event => {
      const grip = this.#gripNear(event);
      if (grip) grips.begin(grip, event);
    });
    this.host.addEventListener("pointermove", event => {
      this.host.style.cursor = this.#gripNear(event) ? "grab" : "";
    });
    // Only a touch that starts on a grip does not scroll the page.
    const holdPage = (/** @type {TouchEvent} */ event) => this.#gripNear(event.touches[0]) && event.preventDefault();
    this.host.addEventListener("touchstart", holdPage, { passive: false });
  }

  release() {
    this.#heldPan = null;
  }

  /** @param {number} time */
  show(time) {
    const { layer, parts } = this;
    /** @type {[MechanismSpec, Timeline]} */
    const [spec, { notes, peaks }] = [parts.get("mechanism"), parts.get("timeline")];
    if (this.#redesigned(spec)) this.#label(spec);
    const pen = layer.begin();
    if (!layer.size[0]) return;
    const pans = parts.array("pan");
    const pan = this.#heldPan ?? (pans.length ? interpolated(pans, sampleAt(parts.array("times"), time)) : 0);
    const camera = this.#camera(spec.view, pan);
    const [ink, arrow] = [layer.colour("ink"), layer.colour("input")];
    /** @type {string[]} */
    const sizes = [];
    this.#grips = [];
    spec.actors.forEach(({ label, colour, times, shapes }, k) => {
      const sample = sampleAt(parts.array(times), time);
      const palette = { body: layer.colour(colour.slice(1, 7)), ink, arrow, ghost: k > 0 };
      const places = shapes.map(shape => {
        const [pose, peak] = [this.#pose(shape, sample, camera), peaks[shape.index]];
        pen.save();
        SHAPES[shape.kind](pen, shape, { ...pose, size: pose.size / (peak || 1) }, camera, palette);
        pen.restore();
        if (shape.kind === "grip") this.#addGrip(shape, pose, camera, pan, time);
        if (peak)
          sizes.push(typeof shape.pose.size === "string" ? sizeOf(shape, pose.size, peak) : `arrow: ${shape.text}`);
        return pose.x;
      });
      // A ghost that has left the view is pointed to.
      setText(
        this.#names[k],
        label + (places.every(x => x < 0) ? " ←" : places.every(x => x > camera.width) ? " →" : ""),
      );
    });
    pen.fillStyle = layer.colour("input-text");
    for (const [k, line] of sizes.entries()) pen.fillText(line, 0, 12 + 16 * k);
    const note = notes.find(([from, to]) => from <= time && time <= to)?.[2] ?? "";
    setText(this.note, note);
    this.note.toggleAttribute("hidden", !note);
  }

  /** @param {MechanismSpec} spec */
  #label({ description, actors }) {
    const [main, ...ghosts] = actors.map(({ label }) => label);
    const faint = ghosts.length ? ` A faint copy shows: ${ghosts.join(", ")}.` : "";
    this.layer.canvas.setAttribute("aria-label", `${description}${main ? ` (${main})` : ""}.${faint}`);
    this.legend.replaceChildren();
    this.#names = actors.map(({ label, colour }, k) => {
      const entry = Object.assign(addHtml(this.legend, "span", ""), { hidden: !label });
      const style = `stroke: ${themed(colour)}; stroke-width: 4; stroke-dasharray: ${k ? "5 3" : "none"}`;
      addSvg(addSvg(entry, "svg", { width: 22, height: 16, "aria-hidden": "true" }), "path", { d: "M0,8H22", style });
      return addHtml(entry, "span", "");
    });
  }

  /**
   * @param {number[]} view
   * @param {number} pan
   * @returns {Camera}
   */
  #camera([left, right, bottom, top], pan) {
    const [width, height] = this.layer.size;
    const scale = Math.min(width / (right - left), height / (top - bottom));
    const origin = width / 2 - ((left + right) / 2 + pan) * scale;
    return { scale, width, origin, level: height / 2 + ((bottom + top) / 2) * scale };
  }

  /**
   * @param {ShapeSpec} shape
   * @param {number} sample
   * @param {Camera} camera
   * @returns {Pose}
   */
  #pose({ pose }, sample, { origin, level, scale }) {
    const [x, y, angle, size, stretch] = [pose.x, pose.y, pose.angle, pose.size, pose.stretch ?? 1].map(value =>
      typeof value === "string" ? interpolated(this.parts.array(value), sample) : (value ?? 0),
    );
    return { x: origin + x * scale, y: level - y * scale, angle, size, stretch };
  }

  /**
   * @param {ShapeSpec} shape
   * @param {Pose} pose
   * @param {Camera} camera
   * @param {number} pan
   * @param {number} time
   */
  #addGrip({ index, length }, { x, y, angle }, { scale, origin, level, width }, pan, time) {
    /** @type {(point: Point) => Point} */
    const locate = ([across, down]) => [
      (Math.min(Math.max(across, 10), width - 10) - origin) / scale,
      (level - down) / scale,
    ];
    const grasp = () => {
      this.#heldPan = pan;
      this.onGrab();
      return { grip: { shape: index, time }, locate };
    };
    this.#grips.push({ host: this.host, at: along(x, y, angle, length * scale), grasp });
  }

  /** @param {{ clientX: number, clientY: number }} pointer */
  #gripNear(pointer) {
    const [x, y] = pointerIn(this.host, pointer);
    return this.#grips.find(({ at }) => Math.hypot(at[0] - x, at[1] - y) < GRASP);
  }
}

/**
 * Write an arrow's size to a fixed number of places, so that it does not flicker.
 * @param {ShapeSpec} shape
 * @param {number} size
 * @param {number} peak
 */
function sizeOf({ text, unit }, size, peak) {
  const places = Math.max(2 - Math.floor(Math.log10(peak)), 1);
  const number =
    places > 6
      ? written(size, 3)
      : size
          .toFixed(places)
          .replace(/^-(?=[0.]*$)/, "")
          .replace("-", "−");
  return `${text} = ${number} ${unit}`;
}
