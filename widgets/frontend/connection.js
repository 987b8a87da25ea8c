// Whether the kernel is there to answer. Without it, what a panel shows may not belong to its controls.

/** @import { Send } from "./types.js" */
/**
 * The parts of JupyterLab's widget manager that are used. Another front end may lack them, and then only an
 * unanswered request shows a fault.
 * @typedef {{ kernel?: any, get_model?: (id: string) => Promise<any> }} Manager
 */

/** Milliseconds: between checks, before asking whether the kernel is there, for its answer, and between reconnections. */
const [CHECK, QUIET, ANSWER, RETRY] = [250, 400, 1000, 4000];

/** @param {boolean} inNotebook */
const sentences = inNotebook => ({
  live: "",
  saved: "This is a saved picture. Run its cell, with Shift+Enter, to bring it to life.",
  ended: `The kernel has stopped, so this panel is out of date. ${inNotebook ? "Run its cell again" : "Reload the page"}.`,
  disconnected:
    "The connection is lost, so this panel is out of date. Check the network, and that lstheory is running.",
  waiting:
    "The kernel has not answered, so this panel is out of date. Wait for any running cell, or check the network.",
});

/** @type {WeakMap<object, number>} When each kernel was last connected, or told to reconnect. */
const lastTried = Reflect.get(globalThis, "lstheoryReconnections") ?? new WeakMap();
Reflect.set(globalThis, "lstheoryReconnections", lastTried); // each panel loads this module anew

/**
 * A model waits for the reply to one change before it sends the next, and a lost reply would silence it for good.
 * @param {any} model
 */
function stopWaiting(model) {
  if (model?._pending_msgs > 0) model._handle_status({ content: { execution_state: "idle" } });
  for (const child of model?.get("children") ?? []) stopWaiting(child);
}

export class Connection {
  /** @type {keyof ReturnType<typeof sentences>} */
  state = "live";
  /** @type {any} The panel's own model. */
  #model = null;
  #hasEnded = false;
  #heard = 0;
  /** When the user first did something that is not yet known to have arrived, and when the kernel was asked. */
  #touched = 0;
  #asked = 0;

  /**
   * @param {Manager | undefined} manager
   * @param {string} id Of the panel's model.
   * @param {boolean} inNotebook
   * @param {Send} send
   * @param {(state: string, sentence: string) => void} show
   */
  constructor(manager, id, inNotebook, send, show) {
    this.manager = manager;
    this.kernel = manager?.kernel;
    this.send = send;
    this.show = () => show(this.state, sentences(inNotebook)[this.state]);
    this.onStatus = (/** @type {unknown} */ _, /** @type {string} */ status) => {
      this.#hasEnded ||= ["restarting", "autorestarting", "dead", "terminating"].includes(status);
    };
    this.kernel?.statusChanged?.connect(this.onStatus);
    this.timer = setInterval(() => this.#check(), CHECK);
    this.ready = Promise.resolve(manager?.get_model?.(id)).then(model => {
      this.#model = model;
      this.#check();
    });
  }

  /** The user has done something that the kernel should answer. */
  touch() {
    this.#touched ||= performance.now();
  }

  /** The kernel has sent something. */
  hear() {
    [this.#heard, this.#asked] = [performance.now(), 0];
    if (this.state === "waiting") this.#check();
  }

  close() {
    clearInterval(this.timer);
    this.kernel?.statusChanged?.disconnect(this.onStatus);
  }

  #check() {
    const state = this.#diagnose(performance.now());
    if (state === this.state) return;
    this.state = state;
    this.show();
  }

  /**
   * @param {number} now
   * @returns {Connection["state"]}
   */
  #diagnose(now) {
    const { kernel } = this;
    if (this.#model && !this.#model.comm) return "saved";
    if (this.#hasEnded || this.#model?.comm_live === false || this.manager?.kernel !== kernel || kernel?.isDisposed) {
      return "ended";
    }
    if (kernel?.connectionStatus && kernel.connectionStatus !== "connected") {
      // Left alone, JupyterLab tries ever more seldom, and gives up after a few minutes.
      if (this.state !== "disconnected" || now - (lastTried.get(kernel) ?? 0) > RETRY) {
        const isTrying = kernel._ws?.readyState === WebSocket.CONNECTING;
        if (this.state === "disconnected" && !isTrying) kernel.reconnect().catch(() => {});
        lastTried.set(kernel, now);
      }
      return "disconnected";
    }
    if (this.state === "disconnected") {
      stopWaiting(this.#model);
      // Messages may have been lost both ways, so the kernel sends its whole state.
      this.#asked = now - 2 * ANSWER;
      setTimeout(() => this.send({ resend: true }), QUIET);
    } else if (this.#touched && !this.#asked && now - Math.max(this.#touched, this.#heard) > QUIET) {
      [this.#touched, this.#asked] = [0, now];
      this.send({});
    }
    return this.#asked && now - this.#asked > ANSWER ? "waiting" : "live";
  }
}
