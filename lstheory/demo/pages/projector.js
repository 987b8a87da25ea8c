// Enlarges the panel until it fills the window. One that is too tall even at its own size scrolls.
const stage = document.getElementById("stage");
const MARGIN = 8;
let dragging = false;

function fit() {
  if (dragging || !stage.offsetHeight) return; // a slider must not move from under the hand
  const across = (document.body.clientWidth - 2 * MARGIN) / stage.offsetWidth;
  const down = (innerHeight - stage.offsetTop - MARGIN) / stage.offsetHeight;
  const scale = Math.min(across, Math.max(down, 1));
  const offCentre = Math.min(document.body.clientWidth - stage.offsetWidth, 0) / 2;
  stage.style.transform = `translateX(${offCentre}px) scale(${scale})`;
}

function release() {
  dragging = false;
  requestAnimationFrame(fit); // after the click that this release makes
}

const sizes = new ResizeObserver(fit);
sizes.observe(stage);
sizes.observe(document.getElementById("still")); // the stage moves up when this goes
addEventListener("resize", fit);
addEventListener("pointerdown", () => (dragging = true), true);
addEventListener("pointerup", release, true);
addEventListener("pointercancel", release, true);
