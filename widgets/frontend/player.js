// The playback controls, and the clock that drives the mechanism and the cursor.
import { addHtml, addSvg, setAttributes, setText, written } from "./dom.js";
import { Layer } from "./layer.js";

/** @import { Point } from "./types.js" */

const ICONS = { Play: "M4,2L14,8L4,14z", Pause: "M3,2h4v12h-4zM9,2h4v12h-4z" };
const SPEEDS = [1, 0.5, 0.25, 0.1];
/** A run that lasts this many seconds plays in real time. Any other is sped up or slowed by a power of ten. */
const WATCHABLE = [1.5, 100];
/** Milliseconds without a change, after which the new run plays from its start. */
const SETTLED = 400;
/** The most milliseconds for which frames give way to an answer that is on its way. */
const PATIENCE = 60;
const STEPS = 1000;
/** The half width of the slider's thumb, and the width of the clock, as in the style sheet. */
const THUMB = 12;
const CLOCK = 66;

const motionIsWelcome = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Player {
  /** @type {Point | null} */
  #span = null;
  #time = 0;
  #playing = false;
  /** Whether a new run starts by itself. Pausing turns that off, and playing turns it on. */
  #automatic = motionIsWelcome();
  #held = false;
  #visible = false;
  #request = 0;
  #lastFrame = 0;
  #restart = 0;
  #lastDrawn = 0;
  /** Until when an answer from the kernel is expected. */
  #awaitedUntil = 0;

  /**
   * @param {Element} parent
   * @param {(time: number | null) => void} show
   */
  constructor(parent, show) {
    this.show = show;
    this.bar = addHtml(parent, "div", "player", { "data-lm-suppress-shortcuts": "true" });
    this.button = addHtml(this.bar, "button", "", { type: "button" });
    this.icon = addSvg(addSvg(this.button, "svg", { width: 16, height: 16, "aria-hidden": "true" }), "path");
    // The scrubber is drawn on a layer, under a transparent slider that takes the pointer and the keys.
    const track = addHtml(this.bar, "div", "track");
    this.layer = new Layer(track);
    this.scrubber = addHtml(track, "input", "", { type: "range", max: STEPS, step: "any", "aria-label": "Time" });
    for (const touch of ["focus", "keydown"]) this.scrubber.addEventListener(touch, () => this.#setScrubber());
    this.speed = addHtml(this.bar, "select", "", { "aria-label": "Playback speed" });
    for (const value of SPEEDS) addHtml(this.speed, "option", "", { value });
    this.button.addEventListener("click", () => {
      const [start, end] = this.#span ?? [0, 0];
      this.#automatic = !this.#playing && motionIsWelcome();
      this.#go(!this.#playing && this.#time >= end ? start : this.#time, !this.#playing);
    });
    this.scrubber.addEventListener("input", () => {
      const [start, end] = this.#span ?? [0, 0];
      this.#automatic = false;
      this.#go(start + ((end - start) * this.scrubber.valueAsNumber) / STEPS, false);
    });
  }

  /** @param {boolean} visible The clock stops while nobody can see it. */
  set visible(visible) {
    this.#visible = visible;
    this.#go(this.#time, this.#playing);
  }

  /** @param {Point | null} span The first and the last instant of a new run. */
  load(span) {
    const isNew = span?.[1] !== this.#span?.[1];
    this.#span = span;
    this.#awaitedUntil = 0;
    if (isNew) {
      for (const [k, share] of SPEEDS.entries())
        setText(this.speed.options[k], `${written(share * this.#rate)}× speed`);
    }
    clearTimeout(this.#restart);
    if (!span || this.#held || !this.#automatic) return this.#go(this.#time, this.#playing && !this.#automatic);
    // While a control is moving the clock runs on, or it would never leave the start.
    if (this.#playing) this.#restart = setTimeout(() => this.#automatic && this.#go(span[0], true), SETTLED);
    this.#go(this.#playing ? this.#time : span[0], true);
  }

  /** Leave the processor to the kernel, since a control has moved and the run on show is about to be replaced. */
  giveWay() {
    this.#awaitedUntil = performance.now() + PATIENCE;
  }

  /** Stop, since the mechanism has been grabbed. */
  hold() {
    this.#held = true;
    clearTimeout(this.#restart);
    this.#go(this.#time, false);
  }

  /** Go to the start, where the hand has put the mechanism. */
  rewindIfHeld() {
    if (this.#held) this.#time = this.#span?.[0] ?? 0;
  }

  release() {
    if (!this.#held) return;
    this.#held = false;
    this.#automatic = motionIsWelcome();
    this.#go(this.#time, this.#automatic);
  }

  redraw() {
    this.show(this.#span && this.#time);
    const pen = this.layer.begin();
    const [width, height] = this.layer.size;
    const length = width - CLOCK - 2 * THUMB;
    Object.assign(pen, { fillStyle: "#8886" }).fillRect(THUMB, height / 2 - 2, length, 4);
    pen.fillStyle = this.layer.colour("accent");
    pen.fillRect(THUMB, height / 2 - 2, this.#share * length, 4);
    pen.beginPath();
    pen.arc(THUMB + this.#share * length, height / 2, 8, 0, 2 * Math.PI);
    pen.fill();
    Object.assign(pen, { fillStyle: this.layer.colour("ink") }).fillText(
      this.#clock,
      width - CLOCK,
      height / 2 + 4,
      CLOCK,
    );
  }

  close() {
    clearTimeout(this.#restart);
    this.visible = false;
  }

  /** How much of the run has been played. */
  get #share() {
    const [start, end] = this.#span ?? [0, 0];
    return end > start ? (this.#time - start) / (end - start) : 0;
  }

  get #clock() {
    const [start, end] = this.#span ?? [0, 0];
    const places = Math.min(Math.max(2 - Math.floor(Math.log10(end - start || 1)), 0), 12);
    return `t = ${this.#time.toFixed(places)} s`;
  }

  #setScrubber() {
    this.scrubber.valueAsNumber = STEPS * this.#share;
    setAttributes(this.scrubber, { "aria-valuetext": this.#clock });
  }

  /** Seconds of the run for each second of playback, at full speed. */
  get #rate() {
    const length = this.#span ? this.#span[1] - this.#span[0] : 0;
    return !length || (length >= WATCHABLE[0] && length <= WATCHABLE[1]) ? 1 : 10 ** Math.floor(Math.log10(length / 3));
  }

  /**
   * @param {number} time
   * @param {boolean} playing
   */
  #go(time, playing) {
    const [start, end] = this.#span ?? [0, 0];
    this.#time = Math.min(Math.max(time, start), end);
    this.#playing = playing && this.#time < end;
    const action = this.#playing ? "Pause" : "Play";
    setAttributes(this.button, { "aria-label": action, title: action });
    setAttributes(this.icon, { d: ICONS[action] });
    if (!this.#playing) this.#setScrubber();
    if (!this.#playing || !this.#visible) {
      cancelAnimationFrame(this.#request);
      this.#request = this.#lastFrame = 0;
      this.redraw();
    } else if (!this.#request) this.#request = requestAnimationFrame(now => this.#tick(now));
  }

  /** @param {number} now */
  #tick(now) {
    // A hidden tab gets no frames, and must not skip ahead when it returns.
    const seconds = this.#lastFrame ? Math.min(now - this.#lastFrame, 250) / 1000 : 0;
    [this.#request, this.#lastFrame] = [0, now];
    this.#go(this.#time + seconds * this.#rate * Number(this.speed.value), true);
    if (this.#playing && !(now < this.#awaitedUntil && now - this.#lastDrawn < PATIENCE)) {
      this.#lastDrawn = now;
      this.redraw();
    }
  }
}
