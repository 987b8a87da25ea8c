// The plant, posed at one instant of the run that the kernel has computed.
import { addHtml, addSvg, setText, themed, written } from "./dom.js";
import { changeDetector, interpolated, sampleAt } from "./parts.js";
import { along, SHAPES } from "./shapes.js";

/** @import { Grip, Grips } from "./grips.js" */
/** @import { Parts } from "./parts.js" */
/** @import { Camera, Poser } from "./shapes.js" */
/** @import { ActorSpec, MechanismSpec, Point, ShapeSpec, Timeline } from "./types.js" */

export class Mechanism {
  /** @type {Point} Set by the layout. */
  size = [0, 0];
  /** @type {{ actor: ActorSpec, posers: Poser[], name: HTMLElement }[]} */
  #actors = [];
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
    this.grips = grips;
    this.onGrab = onGrab;
    this.key = addHtml(column, "div", "legend");
    this.host = addHtml(column, "div", "mechanism");
    this.svg = addSvg(this.host, "svg", { role: "img" });
    this.values = addHtml(this.host, "div", "values");
    this.note = addHtml(this.host, "div", "note");
  }

  release() {
    this.#heldPan = null;
  }

  /** @param {number} time */
  show(time) {
    /** @type {MechanismSpec} */
    const spec = this.parts.get("mechanism");
    if (this.#redesigned(spec)) this.#build(spec);
    if (!this.size[0]) return;
    /** @type {Timeline} */
    const { notes, peaks } = this.parts.get("timeline");
    const pans = this.parts.array("pan");
    const pan = this.#heldPan ?? (pans.length ? interpolated(pans, sampleAt(this.parts.array("times"), time)) : 0);
    const camera = this.#camera(spec.view, pan);
    /** @type {Grip[]} */
    const grips = [];
    /** @type {string[]} */
    const values = [];
    for (const { actor, posers, name } of this.#actors) {
      const sample = sampleAt(this.parts.array(actor.times), time);
      /** @type {number[]} */
      const places = [];
      actor.shapes.forEach((shape, k) => {
        const read = (/** @type {string} */ name, otherwise = 0) => {
          const value = shape.pose[name] ?? otherwise;
          return typeof value === "string" ? interpolated(this.parts.array(value), sample) : value;
        };
        const [x, y] = [camera.origin + read("x") * camera.scale, camera.level - read("y") * camera.scale];
        const [angle, size, peak] = [read("angle"), read("size"), peaks[shape.index]];
        places.push(x);
        posers[k]({ x, y, angle, stretch: read("stretch", 1), size: size / (peak || 1) }, camera);
        if (shape.kind === "grip")
          grips.push(this.#grip(shape, along(x, y, angle, shape.length * camera.scale), camera, pan, time));
        else if (peak && typeof shape.pose.size === "string") values.push(sizeOf(shape, size, peak));
        else if (peak) values.push(`arrow: ${shape.text}`);
      });
      // A ghost that has left the view is pointed to.
      const side = places.every(x => x < 0) ? " ←" : places.every(x => x > camera.width) ? " →" : "";
      setText(name, actor.label + side);
    }
    this.grips.show("grab", grips);
    setText(this.values, values.join("\n"));
    const note = notes.find(([from, to]) => from <= time && time <= to)?.[2] ?? "";
    setText(this.note, note);
    this.note.hidden = !note;
  }

  /** @param {MechanismSpec} spec */
  #build({ description, actors }) {
    this.svg.replaceChildren();
    this.key.replaceChildren();
    const [main, ...ghosts] = actors.map(({ label }) => label);
    const faint = ghosts.length ? ` A faint copy shows: ${ghosts.join(", ")}.` : "";
    this.svg.setAttribute("aria-label", `${description}${main ? ` (${main})` : ""}.${faint}`);
    this.#actors = actors.map((actor, k) => {
      const style = `color: ${themed(actor.colour)}`;
      const group = addSvg(this.svg, "g", { style, class: k ? "lstheory-ghost" : "lstheory-actor" });
      const entry = addHtml(this.key, "span", "");
      const sample = addSvg(entry, "svg", { width: 22, height: 16, style, class: group.classList[0] });
      addSvg(sample, "path", { d: "M1,8H21", class: "lstheory-line" });
      entry.hidden = !actor.label;
      const name = addHtml(entry, "span", "");
      return { actor, name, posers: actor.shapes.map(shape => SHAPES[shape.kind](group, shape)) };
    });
  }

  /**
   * @param {number[]} view
   * @param {number} pan
   * @returns {Camera}
   */
  #camera([left, right, bottom, top], pan) {
    const [width, height] = this.size;
    const scale = Math.min(width / (right - left), height / (top - bottom));
    const origin = width / 2 - ((left + right) / 2 + pan) * scale;
    return { scale, width, origin, level: height / 2 + ((bottom + top) / 2) * scale };
  }

  /**
   * @param {ShapeSpec} shape
   * @param {Point} at
   * @param {Camera} camera
   * @param {number} pan
   * @param {number} time
   * @returns {Grip}
   */
  #grip(shape, at, { scale, origin, level, width }, pan, time) {
    const grasp = () => {
      this.#heldPan = pan;
      this.onGrab();
      /** @type {(point: Point) => Point} */
      const locate = ([x, y]) => [(Math.min(Math.max(x, 10), width - 10) - origin) / scale, (level - y) / scale];
      return { grip: { shape: shape.index, time }, locate };
    };
    return { host: this.host, at: at[0] >= 0 && at[0] <= width ? at : null, grasp };
  }
}

/**
 * Write an arrow's size to a fixed number of places, so that it does not flicker.
 * @param {ShapeSpec} shape
 * @param {number} size
 * @param {number} peak
 */
function sizeOf({ text, unit }, size, peak) {
  const places = 2 - Math.floor(Math.log10(peak || 1));
  const number = places > 6 ? written(size, 3) : Math.abs(size).toFixed(Math.max(places, 1));
  return `${text} = ${places <= 6 && size < 0 && Number(number) ? "−" : ""}${number} ${unit}`;
}
