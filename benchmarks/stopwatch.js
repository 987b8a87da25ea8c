// Times a key press until the frame that shows its answer. The clock runs in the page, so the driver adds nothing.
box => {
  box.stopwatch = new Promise(resolve => {
    const drawImage = CanvasRenderingContext2D.prototype.drawImage;
    let pressed = null;
    const stop = () => {
      watcher.disconnect();
      box.removeEventListener("load", onImage, true);
      CanvasRenderingContext2D.prototype.drawImage = drawImage;
      requestAnimationFrame(() => resolve(performance.now() - pressed));
    };
    box.addEventListener("keydown", event => (pressed = event.timeStamp), { capture: true, once: true });

    // An image counts once it is decoded, a canvas once it is drawn on, and text once it has changed.
    const onImage = event => pressed && event.target.decode().then(stop);
    box.addEventListener("load", onImage, true);
    CanvasRenderingContext2D.prototype.drawImage = function (...given) {
      drawImage.apply(this, given);
      if (pressed && box.contains(this.canvas)) stop();
    };
    const watcher = new MutationObserver(() => pressed && stop());
    const text = box.querySelector(".answer");
    if (text) watcher.observe(text, { childList: true, characterData: true, subtree: true });
  });
}
