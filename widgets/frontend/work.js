// Keeping a panel's plant, tuning and pin outside the kernel: in a lecture page's address, or in the browser's storage.
import { addHtml } from "./dom.js";

/** @import { Send } from "./types.js" */
/** @typedef {{ version: number, values: Record<string, unknown>, plant?: { name: string }, pin?: object }} Work */
/** @typedef {{ owner: string, time: number, work: Work }} Entry */
/** @typedef {(work: Work | null) => void} Keeper It is given null when the panel is as it started. */

const MOST_KEPT = 3;

/**
 * @param {Send} send
 * @returns {Keeper}
 */
export function keepInAddress(send) {
  const restore = () => {
    if (!location.hash) return;
    try {
      const pairs = [...new URLSearchParams(location.hash.slice(1))].map(([name, text]) => [name, JSON.parse(text)]);
      const { _version: version, _plant: plant, _pin: pin, ...values } = Object.fromEntries(pairs);
      send({ restore: { version, plant, pin, values } });
    } catch {
      send({ restore: null }); // the kernel says that it is damaged
    }
  };
  restore();
  addEventListener("hashchange", restore);
  return work => {
    const named = work ? { _version: work.version, ...work.values, _plant: work.plant, _pin: work.pin } : {};
    const pairs = Object.entries(named).filter(([, value]) => value !== undefined && value !== null);
    const hash = new URLSearchParams(pairs.map(([name, value]) => [name, JSON.stringify(value)]));
    history.replaceState(history.state, "", `${location.pathname}${location.search}${work ? `#${hash}` : ""}`);
  };
}

/**
 * Keep the last few panels that a cell has shown, and offer the earlier ones.
 * @param {Element} offer Where the offer goes.
 * @param {string} place The notebook, the cell and the title.
 * @param {string} owner What tells this panel from the cell's earlier ones.
 * @param {Send} send
 * @returns {Keeper}
 */
export function keepInStorage(offer, place, owner, send) {
  const key = `lstheory ${place}`;
  /** @returns {Entry[]} */
  const stored = () => {
    try {
      return [...JSON.parse(localStorage.getItem(key) ?? "[]")].filter(entry => entry?.work);
    } catch {
      return [];
    }
  };
  /** @type {(dropped: string[], ...added: Entry[]) => void} */
  const store = (dropped, ...added) => {
    const entries = [...added, ...stored().filter(entry => !dropped.includes(entry.owner))].slice(0, MOST_KEPT);
    try {
      if (entries.length) localStorage.setItem(key, JSON.stringify(entries));
      else localStorage.removeItem(key);
    } catch {
      offer.textContent =
        "This browser cannot keep your settings. Press Code, and copy the call that reopens the panel.";
    }
  };
  /** @type {(words: string, action: () => void) => void} */
  const addButton = (words, action) => {
    const button = Object.assign(addHtml(offer, "button", "", { type: "button" }), { textContent: words });
    button.addEventListener("click", () => {
      action();
      offer.replaceChildren();
    });
  };
  const earlier = stored().filter(entry => entry.owner !== owner);
  for (const { time, work } of earlier) {
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    addButton(`Restore your settings of ${when}${work.plant ? ` (${work.plant.name})` : ""}`, () =>
      send({ restore: work }),
    );
  }
  if (earlier.length) addButton("Discard", () => store(earlier.map(entry => entry.owner)));
  return work => {
    if (!work) return store([owner]);
    const repeated = stored().filter(entry => JSON.stringify(entry.work) === JSON.stringify(work));
    store([owner, ...repeated.map(entry => entry.owner)], { owner, time: Date.now(), work });
  };
}
