// Times a key press until the frame that shows its answer. The clock runs in the page, so the driver adds nothing.
box => {
  box.stopwatch = new Promise(resolve => {
    let pressed = null;
    box.addEventListener("keydown", event => (pressed = event.timeStamp), { capture: true, once: true });

    const onFrame = () => {
      const loaded = [...box.querySelectorAll("img")].every(image => image.complete);
      loaded ? resolve(performance.now() - pressed) : requestAnimationFrame(onFrame);
    };
    const onAnswer = () => {
      watcher.disconnect();
      CanvasRenderingContext2D.prototype.drawImage = drawImage;
      requestAnimationFrame(onFrame);
    };

    // The answer is a drawing on a canvas, a new image, or for the floor a new text.
    const drawImage = CanvasRenderingContext2D.prototype.drawImage;
    CanvasRenderingContext2D.prototype.drawImage = function (...given) {
      drawImage.apply(this, given);
      if (pressed && box.contains(this.canvas)) onAnswer();
    };
    const shown = () =>
      [...box.querySelectorAll("img, .answer")].map(part => part.getAttribute("src") ?? part.textContent);
    const before = shown();
    const watcher = new MutationObserver(() => {
      if (pressed && shown().some((part, k) => part !== before[k])) onAnswer();
    });
    watcher.observe(box, { subtree: true, childList: true, characterData: true, attributeFilter: ["src"] });
  });
};
