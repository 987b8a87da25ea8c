/**
 * Time the next key press until the frame that shows its answer. The clock runs in the page, so the driver adds nothing.
 * @param {HTMLElement & { stopwatch: Promise<number> }} box
 */
export function startStopwatch(box) {
  box.stopwatch = new Promise(resolve => {
    let pressed = 0;
    const onPress = (/** @type {Event} */ event) => {
      pressed = event.timeStamp;
    };
    box.addEventListener("keydown", onPress, { capture: true, once: true });

    const onFrame = () => {
      if (![...box.querySelectorAll("img")].every(image => image.complete)) return requestAnimationFrame(onFrame);
      // A message that is posted during a frame arrives once that frame has been laid out and painted.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(performance.now() - pressed);
      port2.postMessage(null);
    };
    const context = CanvasRenderingContext2D.prototype;
    const { drawImage } = context;
    const onAnswer = () => {
      watcher.disconnect();
      context.drawImage = drawImage;
      requestAnimationFrame(onFrame);
    };

    // The answer is a panel's new revision, a drawing on a canvas, a new image, or for the floor a new text.
    context.drawImage = /** @this {CanvasRenderingContext2D} */ function (/** @type {unknown[]} */ ...given) {
      Reflect.apply(drawImage, this, given);
      if (pressed && box.contains(this.canvas)) onAnswer();
    };
    const panel = box.querySelector(".lstheory-view");
    const shown = () =>
      [...box.querySelectorAll("img, .answer")].map(part => part.getAttribute("src") ?? part.textContent);
    const before = shown();
    const watcher = new MutationObserver(() => {
      if (pressed && (panel || shown().some((part, k) => part !== before[k]))) onAnswer();
    });
    if (panel) watcher.observe(panel, { attributeFilter: ["data-revision"] });
    else watcher.observe(box, { subtree: true, childList: true, characterData: true, attributeFilter: ["src"] });
  });
}
