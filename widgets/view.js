// The picture and the readout of a panel. The picture is a backdrop, under one tile for each moving axes.
function render({ model, el }) {
  const picture = document.createElement("div");
  const readout = document.createElement("div");
  const backdrop = picture.appendChild(new Image());
  picture.className = "lstheory-picture";
  readout.className = "lstheory-readout";
  backdrop.alt = model.get("description");
  el.append(picture, readout);

  // A data URL is ready at once. A blob URL makes a round trip through the browser's main process.
  const load = (image, jpeg) => (image.src = `data:image/jpeg;base64,${jpeg}`);

  const newTile = place => {
    const tile = picture.appendChild(new Image());
    tile.alt = "";
    tile.className = "lstheory-tile";
    ["left", "top", "width", "height"].forEach((side, k) => (tile.style[side] = `${100 * place[k]}%`));
    return tile;
  };

  const showBackdrop = () => model.get("backdrop") && load(backdrop, model.get("backdrop"));
  const showContent = () => {
    const { tiles, html, stale } = model.get("content");
    tiles.forEach(({ place, jpeg }, k) => load(picture.children[k + 1] ?? newTile(place), jpeg));
    readout.innerHTML = html; // escaped in readout.py
    el.classList.toggle("lstheory-stale", stale);
  };
  model.on("change:backdrop", showBackdrop);
  model.on("change:content", showContent);
  showBackdrop();
  showContent();
}

export default { render };
