// A panel's whole picture: lays out the mechanism and the plots, and keeps them in step with the kernel's parts.
import { Cursor } from "./cursor.js";
import { addHtml } from "./dom.js";
import { leftMargin } from "./frame.js";
import { Grips } from "./grips.js";
import { Inspector } from "./inspector.js";
import { onNewAppearance } from "./layer.js";
import { addLegend } from "./legend.js";
import { Mechanism } from "./mechanism.js";
import { changeDetector } from "./parts.js";
import { Player } from "./player.js";
import { Area, Plot } from "./plot.js";

/** @import { Grip } from "./grips.js" */
/** @import { Parts } from "./parts.js" */
/** @import { DragReport, Located, PlotSpec, Point } from "./types.js" */

/** The least width of a column, on average, and the width below which all are stacked. */
const COLUMN = 210;
const STACKED = 560;
/** The mechanism's share of the width, where the plots' shares add up to 1. */
const MECHANISM = 0.36;

export class Figure {
  /** @type {(Area | null)[]} */
  #areas = [];
  /** @type {{ areas: Area[], margin: number, width: number }[]} */
  #columns = [];
  /** @type {Inspector[]} */
  #inspectors = [];
  /** @type {Mechanism | null} */
  #mechanism = null;
  /** @type {HTMLImageElement | null} */
  #picture = null;
  /** @type {Cursor | null} */
  #cursor = null;
  #rebuilt = changeDetector();
  #describing = 0;
  #refreshing = 0;

  /**
   * @param {Element} parent
   * @param {Parts} parts
   * @param {(report: DragReport) => void} report
   */
  constructor(parent, parts, report) {
    this.parts = parts;
    this.root = addHtml(parent, "div", "picture");
    this.grid = addHtml(this.root, "div", "columns");
    this.grips = new Grips(this.root, report);
    this.player = new Player(this.root, time => {
      this.#cursor?.show(time);
      this.#mechanism?.show(time ?? 0);
    });
    this.grips.onRelease = () => {
      this.#mechanism?.release();
      this.player.release();
    };
    this.sizes = new ResizeObserver(() => this.#refresh());
    this.stopWatching = onNewAppearance(() => this.#refresh());
    this.sight = new IntersectionObserver(entries => {
      this.player.visible = entries[entries.length - 1].isIntersecting;
    });
  }

  /** @param {boolean} isNew Whether the kernel has a new answer, and not only a new readout. */
  update(isNew) {
    const { get } = this.parts;
    if (this.#rebuilt(get("plots"), Boolean(get("mechanism")), Boolean(get("cursor")))) this.#build();
    if (this.#picture) this.#picture.src = `data:image/jpeg;base64,${get("picture")}`;
    this.#draw();
    for (const inspector of this.#inspectors) inspector.hide();
    if (!isNew) return this.player.redraw();
    this.player.rewindIfHeld();
    this.player.load(get("timeline")?.span ?? null);
  }

  close() {
    clearTimeout(this.#describing);
    cancelAnimationFrame(this.#refreshing);
    this.stopWatching();
    this.sizes.disconnect();
    this.sight.disconnect();
    this.player.close();
  }

  #build() {
    const { parts, grid } = this;
    this.sizes.disconnect();
    this.sight.disconnect();
    grid.replaceChildren();
    [this.#areas, this.#columns, this.#inspectors, this.#picture, this.#mechanism] = [[], [], [], null, null];
    if (parts.get("mechanism")) {
      this.#mechanism = new Mechanism(addHtml(grid, "div", "column"), parts, this.grips, () => this.player.hold());
    }
    if (parts.get("picture")) this.#addPicture();
    else this.#addPlots();
    this.#cursor = new Cursor(this.#areas, parts);
    this.player.bar.hidden = !parts.get("cursor");
    this.#measure();
    for (const part of this.#areas) if (part) this.sizes.observe(part.host);
    this.sizes.observe(this.root);
    this.sight.observe(this.root);
  }

  #addPlots() {
    /** @type {PlotSpec[]} */
    const specs = this.parts.get("plots") ?? [];
    /** @type {Plot[]} */
    const plots = [];
    const highlight = (/** @type {string | null} */ label) => {
      for (const plot of plots) plot.highlight(label);
    };
    for (const place of [...new Set(specs.map(({ column }) => column))].sort((a, b) => a - b)) {
      const column = addHtml(this.grid, "div", "column");
      const members = specs.filter(spec => spec.column === place);
      addLegend(column, members[0], highlight);
      const stack = addHtml(column, "div", "stack");
      const areas = members.map((spec, row) => {
        if (row) addLegend(stack, spec, highlight);
        const plot = new Plot(stack, spec, specs.indexOf(spec), this.parts);
        plot.host.classList.toggle("lstheory-numbered", spec.x.numbered);
        plots[plot.index] = plot;
        return plot;
      });
      this.#columns.push({ areas, margin: 0, width: Math.min(...members.map(({ width }) => width)) });
    }
    this.#areas = plots;
    this.#inspectors = plots.map(plot => new Inspector(plot));
  }

  #addPicture() {
    const holder = addHtml(this.grid, "div", "whole");
    this.#picture = addHtml(holder, "img", "", { alt: this.parts.get("description") });
    /** @type {(PlotSpec | null)[]} */
    const specs = this.parts.get("plots");
    this.#areas = specs.map((spec, index) => spec && new Area(holder, spec, index, this.parts));
    this.#columns = [{ areas: this.#areas.filter(area => area !== null), margin: 0, width: 1 }];
  }

  /** @param {number} width */
  #arrange(width) {
    const total = this.#columns.reduce((sum, column) => sum + column.width, 0);
    // Labels take the same room in every column, so the shares are evened out a little.
    const shares = this.#columns.map(column => (0.75 * column.width) / total + 0.25 / this.#columns.length);
    if (this.#mechanism) shares.unshift(MECHANISM);
    const inRow = width >= Math.max(STACKED, COLUMN * shares.length);
    const row = shares.map(share => `minmax(170px, ${100 * share}fr)`).join(" ");
    this.grid.style.gridTemplateColumns = inRow ? row : width >= STACKED ? "1fr 1fr" : "1fr";
    this.grid.classList.toggle("lstheory-stacked", width < STACKED);
  }

  #measure() {
    this.#arrange(this.root.offsetWidth);
    for (const area of this.#areas) if (area) area.size = [area.host.offsetWidth, area.host.offsetHeight];
    for (const part of [this.player, this.#mechanism, ...(this.#cursor?.overlays ?? [])]) part?.layer.refresh();
  }

  /** In the next frame, since within an observer's callback a further change of size counts as an error. */
  #refresh() {
    cancelAnimationFrame(this.#refreshing);
    this.#refreshing = requestAnimationFrame(() => {
      // Twice, as a plot with equal scales sets its own height.
      for (let pass = 0; pass < 2; pass++) {
        this.#measure();
        this.#draw();
      }
      this.player.redraw();
    });
  }

  #draw() {
    for (const column of this.#columns) {
      // The margin only grows, so that a plot does not shift back and forth with its labels.
      column.margin = Math.max(column.margin, ...column.areas.map(area => leftMargin(area.extent)));
      for (const area of column.areas) area.draw(column.margin);
    }
    /** @type {Located[]} */
    const handles = this.parts.get("handles") ?? [];
    this.grips.show(handles.flatMap((located, handle) => this.#gripsOf(located, handle)));
    clearTimeout(this.#describing);
    this.#describing = setTimeout(() => {
      for (const inspector of this.#inspectors) inspector.describe();
    }, 300);
  }

  /**
   * @param {Located} located
   * @param {number} handle
   * @returns {Grip[]}
   */
  #gripsOf({ plot, key }, handle) {
    const [area, ys] = [this.#areas[plot], this.parts.array(`y${key}`)];
    if (!area) return [];
    return Array.from(this.parts.array(`x${key}`), (x, point) => {
      const { left, top, width, height } = area.box;
      /** @type {(point: Point) => Point} */
      const locate = ([across, down]) => [(across - left) / width, 1 - (down - top) / height];
      return { host: area.host, at: area.place(x, ys[point]), grasp: () => ({ grip: { handle, point }, locate }) };
    });
  }
}
