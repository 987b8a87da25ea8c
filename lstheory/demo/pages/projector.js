// Enlarges the panel until it fills the window. A narrow window gets the panel's stacked layout, and scrolls.
const stage = /** @type {HTMLElement} */ (document.getElementById("stage"));
const MARGIN = 8;
/** The width of a panel in a notebook, and the least and the greatest height of its plots. */
const NATURAL_WIDTH = 900;
const PLOT_HEIGHT = [220, 460];
let dragging = false;

/**
 * @param {number} width
 * @param {number} plots
 */
function heightAt(width, plots) {
  stage.style.width = `${width}px`;
  stage.style.setProperty("--lstheory-height", `${plots}px`);
  return stage.offsetHeight;
}

function fit() {
  if (dragging || !stage.offsetHeight) return; // a slider must not move from under the hand
  const across = /** @type {HTMLElement} */ (stage.parentElement).clientWidth - 2 * MARGIN;
  const down = innerHeight - stage.offsetTop - MARGIN;
  const [least, greatest] = PLOT_HEIGHT;
  const natural = Math.min(across, NATURAL_WIDTH);
  const scale = Math.min(across / natural, Math.max(down / heightAt(natural, least), 1));
  const spare = down / scale - heightAt(across / scale, least);
  const plotRows = heightAt(across / scale, least + 1) - heightAt(across / scale, least);
  heightAt(across / scale, Math.floor(Math.min(least + Math.max(spare, 0) / Math.max(plotRows, 1), greatest)));
  const before = stage.style.transform;
  stage.style.transform = `scale(${scale})`;
  if (stage.style.transform !== before) dispatchEvent(new Event("resize")); // so that canvases stay sharp
}

function release() {
  dragging = false;
  requestAnimationFrame(fit); // after the click that this release makes
}

const sizes = new ResizeObserver(() => requestAnimationFrame(fit));
sizes.observe(stage);
sizes.observe(/** @type {HTMLElement} */ (document.getElementById("still"))); // the stage moves up when this goes
addEventListener("resize", fit);
addEventListener(
  "pointerdown",
  () => {
    dragging = true;
  },
  true,
);
addEventListener("pointerup", release, true);
addEventListener("pointercancel", release, true);
