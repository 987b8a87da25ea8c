// The picture and the readout of a panel. The picture is a backdrop, under one tile for each moving axes,
// under a grip for each point that can be dragged. Places are shares of the picture's width and height.
const percent = share => `${100 * share}%`;

// A data URL is ready at once. A blob URL makes a round trip through the browser's main process.
const load = (image, jpeg) => (image.src = `data:image/jpeg;base64,${jpeg}`);

function add(parent, tag, className) {
  return Object.assign(parent.appendChild(document.createElement(tag)), { className });
}

// The model keeps one change in flight and merges the rest, so the kernel works on the latest position only.
function followDrags(model, picture) {
  let drag = null;
  const shares = event => {
    const box = picture.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  };
  const report = held => {
    model.set("pointer", { ...drag.point, held });
    model.save_changes();
  };
  picture.addEventListener("pointerdown", event => {
    if (!event.target.grip || drag || event.button) return;
    const [handle, point, left, top] = event.target.grip;
    const [x, y] = shares(event);
    // The offset keeps a point that is grasped off centre from jumping.
    drag = { id: event.pointerId, offset: [left - x, top - y], point: { handle, point, left, top } };
    picture.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  picture.addEventListener("pointermove", event => {
    if (drag?.id !== event.pointerId) return;
    [drag.point.left, drag.point.top] = shares(event).map((share, k) => share + drag.offset[k]);
    drag.moved = true;
    report(true);
  });
  const release = event => {
    if (drag?.id !== event.pointerId) return;
    if (drag.moved) report(false);
    drag = null;
  };
  picture.addEventListener("pointerup", release);
  picture.addEventListener("pointercancel", release);
}

function render({ model, el }) {
  const picture = add(el, "div", "lstheory-picture");
  const readout = add(el, "div", "lstheory-readout");
  const backdrop = Object.assign(add(picture, "img", ""), { alt: model.get("description") });
  const tileImages = [];
  const gripMarks = [];

  const showTiles = tiles => {
    tileImages.splice(tiles.length).forEach(image => image.remove());
    tiles.forEach(({ place, jpeg }, k) => {
      const image = (tileImages[k] ??= Object.assign(add(picture, "img", "lstheory-tile"), { alt: "" }));
      ["left", "top", "width", "height"].forEach((side, i) => (image.style[side] = percent(place[i])));
      load(image, jpeg);
    });
  };
  // A spare grip is hidden, and not removed, which would end a touch that began on it.
  const showGrips = grips => {
    gripMarks.forEach((mark, k) => (mark.hidden = k >= grips.length));
    grips.forEach((grip, k) => {
      const mark = (gripMarks[k] ??= Object.assign(add(picture, "div", "lstheory-grip"), { title: "Drag me" }));
      mark.grip = grip;
      Object.assign(mark.style, { left: percent(grip[2]), top: percent(grip[3]) });
    });
  };
  const showBackdrop = () => model.get("backdrop") && load(backdrop, model.get("backdrop"));
  const showContent = () => {
    const { tiles, grips, html, stale } = model.get("content");
    showTiles(tiles);
    showGrips(grips);
    readout.innerHTML = html; // escaped in readout.py
    el.classList.toggle("lstheory-stale", stale);
  };
  model.on("change:backdrop", showBackdrop);
  model.on("change:content", showContent);
  followDrags(model, picture);
  showBackdrop();
  showContent();
}

// Here and not in render, so that a panel that is shown twice saves one file.
function initialize({ model }) {
  model.on("msg:custom", ({ name, type }, [content]) => {
    const href = URL.createObjectURL(new Blob([content], { type }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

export default { initialize, render };
