// Making elements, and writing colours and numbers.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {string} name Its class, without the prefix that all ours have.
 * @param {Record<string, string | number>} [attributes]
 */
export function addHtml(parent, tag, name, attributes = {}) {
  const element = parent.appendChild(document.createElement(tag));
  if (name) element.className = `lstheory-${name}`;
  setAttributes(element, attributes);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {string} [words]
 */
export function addSvg(parent, tag, attributes = {}, words = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  setAttributes(element, attributes);
  if (words) element.textContent = words;
  return element;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}

/**
 * Change the text in place. A new node would make the page check its style rules again.
 * @param {Element} element
 * @param {string} words
 */
export function setText(element, words) {
  const node = element.firstChild ?? element.appendChild(document.createTextNode(""));
  if (node.nodeValue !== words) node.nodeValue = words;
}

/**
 * A fold is the same whether the reader has opened it or not.
 * @param {Node} a
 * @param {Node} b
 */
const isSameKind = (a, b) =>
  a.nodeName === "DETAILS" ? b.nodeName === "DETAILS" : a.cloneNode().isEqualNode(b.cloneNode());

/**
 * The same for markup, as far as its elements stay the same.
 * @param {Element} element
 * @param {string} html
 */
export function setHtml(element, html) {
  /** @type {(old: Node, wanted: Node) => void} */
  const update = (old, wanted) => {
    for (const [k, node] of [...wanted.childNodes].entries()) {
      const present = old.childNodes[k];
      if (!present) old.appendChild(node.cloneNode(true));
      else if (present.isEqualNode(node)) continue;
      else if (present instanceof Text && node instanceof Text) present.data = node.data;
      else if (isSameKind(present, node)) update(present, node);
      else present.replaceWith(node.cloneNode(true));
    }
    while (old.childNodes.length > wanted.childNodes.length) old.lastChild?.remove();
  };
  update(element, Object.assign(document.createElement("template"), { innerHTML: html }).content);
}

/**
 * A theme can replace any colour, through a variable that is named after it.
 * @param {string} colour
 */
export function themed(colour) {
  const [rgb, alpha] = [colour.slice(1, 7), Number.parseInt(colour.slice(7), 16) / 255];
  const solid = `var(--lstheory-${rgb}, #${rgb})`;
  if (!alpha) return "none";
  return alpha < 1 ? `color-mix(in srgb, ${solid} ${Math.round(100 * alpha)}%, transparent)` : solid;
}

/**
 * @param {number} value
 * @param {number} [digits]
 */
export function written(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const plain = !rounded || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}

/**
 * Where a pointer is in an element's own pixels, which a projector's page enlarges.
 * @param {HTMLElement} element
 * @param {{ clientX: number, clientY: number }} event
 * @returns {import("./types.js").Point}
 */
export function pointerIn(element, event) {
  const box = element.getBoundingClientRect();
  const zoom = box.width / element.offsetWidth;
  return [(event.clientX - box.left) / zoom, (event.clientY - box.top) / zoom];
}

/**
 * @param {HTMLElement} element
 * @param {import("./types.js").Point | null} point Where it goes, or null to hide it.
 */
export function placeAt(element, point) {
  element.style.visibility = point ? "" : "hidden";
  if (point) element.style.transform = `translate(${point[0].toFixed(1)}px, ${point[1].toFixed(1)}px)`;
}
