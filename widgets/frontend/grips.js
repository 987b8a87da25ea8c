// Points that the pointer can drag. The kernel decides where they go.
import { addHtml, placeAt, pointerIn } from "./dom.js";

/** @import { DragReport, Point } from "./types.js" */
/**
 * @typedef {object} Grip
 * @property {HTMLElement} host
 * @property {Point | null} at In the host's pixels, or null if it is out of view.
 * @property {() => { grip: object, locate: (point: Point) => Point }} grasp Names it, and says how to report places.
 */

export class Grips {
  /** @type {{ element: HTMLElement, grip: Grip }[]} */
  #shown = [];
  /** @type {{ pointer: number, move: (event: PointerEvent) => void, release: () => void } | null} */
  #drag = null;

  /**
   * @param {HTMLElement} root It keeps the pointer during a drag, since a grip may be replaced.
   * @param {(report: DragReport) => void} report
   */
  constructor(root, report) {
    this.root = root;
    this.report = report;
    /** Called when any drag ends. */
    this.onRelease = () => {};
    root.addEventListener("pointermove", event => this.#drag?.pointer === event.pointerId && this.#drag.move(event));
    for (const ending of /** @type {const} */ (["pointerup", "pointercancel"])) {
      root.addEventListener(ending, event => this.#drag?.pointer === event.pointerId && this.#drag.release());
    }
  }

  /** @param {Grip[]} grips Those of the plots, which get an element each. */
  show(grips) {
    // A spare one is hidden and not removed, which would end a touch that began on it.
    for (const { element } of this.#shown.slice(grips.length)) placeAt(element, null);
    grips.forEach((grip, k) => {
      if (this.#shown[k]?.element.parentElement !== grip.host) {
        this.#shown[k]?.element.remove();
        this.#shown[k] = { grip, element: addHtml(grip.host, "div", "grip", { title: "Drag me" }) };
        this.#shown[k].element.addEventListener("pointerdown", event => this.begin(this.#shown[k].grip, event));
      }
      this.#shown[k].grip = grip;
      placeAt(this.#shown[k].element, grip.at);
    });
  }

  /**
   * @param {Grip} grip
   * @param {PointerEvent} start
   */
  begin({ host, at, grasp }, start) {
    if (this.#drag || start.button || !at) return;
    const { grip, locate } = grasp();
    const [startX, startY] = pointerIn(host, start);
    /** @type {DragReport | undefined} */
    let last;
    this.#drag = {
      pointer: start.pointerId,
      move: event => {
        // The offset keeps a point that is grasped off centre from jumping.
        const [across, down] = pointerIn(host, event);
        const [x, y] = locate([at[0] + across - startX, at[1] + down - startY]);
        if (!Number.isFinite(x + y)) return;
        last = { drag: performance.timeOrigin + start.timeStamp, grip, x, y, held: true };
        this.report(last);
      },
      release: () => {
        this.#drag = null;
        if (last) this.report({ ...last, held: false });
        this.onRelease();
      },
    };
    this.root.setPointerCapture(start.pointerId);
    start.preventDefault();
  }
}
