// The numbers, the sentence and the listings under the plots.
import { addHtml, setHtml } from "./dom.js";
import { changeDetector } from "./parts.js";

/** @param {Element} button */
async function copyListing(button) {
  const listing = /** @type {Element} */ (button.nextElementSibling);
  getSelection()?.selectAllChildren(listing);
  try {
    await navigator.clipboard.writeText(listing.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    // A page that is not on this computer, and has no HTTPS, may use only the older way.
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
}

/**
 * @param {Element} parent
 * @returns {(html: string) => void} Shows HTML that readout.py has escaped.
 */
export function addReadout(parent) {
  const [readout, reworded] = [addHtml(parent, "div", "readout"), changeDetector()];
  readout.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.matches(".lstheory-copy")) copyListing(target);
  });
  return html => reworded(html) && setHtml(readout, html);
}
