// Which blocks of each sparse resource have memory at the slider's moment.

const SPARSE_PER_PAGE = 6;
// How long a change counts as recent, as a share of the slider.
const RECENT = 0.02;
// A cell shows the last of these that holds for any of its bytes.
const CELL_STATES = ["empty", "evicted", "resident", "fresh"];
const [EVICTED, RESIDENT, FRESH] = [1, 2, 3];
const LEVEL_PIXELS = 384;
const CARD_PADDING = 36;
const PAGE_BYTES = 65536;
const STRIP_CELLS = 1024;

// A range of a resource's bytes, drawn as a grid of `columns` by `rows` cells for each slice.
class Grid {
  constructor(offset, size, [columns, rows, slices]) {
    Object.assign(this, { offset, size, columns, rows, slices, resident: 0 });
    this.cells = new Uint8Array(columns * rows * slices);
    this.cellSize = size / this.cells.length;
  }

  mark(offset, size, state) {
    const start = Math.max(offset - this.offset, 0), end = Math.min(offset + size - this.offset, this.size);
    if (start >= end) return;
    if (state >= RESIDENT) this.resident += end - start;
    for (let cell = Math.floor(start / this.cellSize); cell * this.cellSize < end; cell++) {
      if (this.cells[cell] < state) this.cells[cell] = state;
    }
  }

  // Slices lie side by side, a cell apart.
  layout() {
    const across = Math.ceil(Math.sqrt(this.slices)), down = Math.ceil(this.slices / across);
    return { across, width: across * (this.columns + 1) - 1, height: down * (this.rows + 1) - 1 };
  }

  canvas(cellWidth, cellHeight) {
    const { across, width, height } = this.layout(), { columns, rows, slices, cells } = this;
    const canvas = element("canvas"), context = contextOf(canvas, width * cellWidth, height * cellHeight);
    const [gapX, gapY] = [cellWidth, cellHeight].map(side => side >= 6 ? 1 : 0);
    for (let line = 0; line < rows * slices; line++) {
      const slice = Math.floor(line / rows), left = slice % across * (columns + 1);
      const y = Math.floor(slice / across) * (rows + 1) + line % rows;
      for (let x = 0, run; x < columns; x += run) {
        const state = cells[line * columns + x];
        for (run = 1; !gapX && x + run < columns && cells[line * columns + x + run] === state;) run++;
        context.fillStyle = palette[CELL_STATES[state]];
        context.fillRect((left + x) * cellWidth, y * cellHeight, run * cellWidth - gapX, cellHeight - gapY);
      }
    }
    return canvas;
  }
}

function strip(offset, size) {
  return new Grid(offset, size, [Math.max(1, Math.min(Math.ceil(size / PAGE_BYTES), STRIP_CELLS)), 1, 1]);
}

class Residency {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline, cards: new Map() });
    this.pager = new Pager(byId("sparse-pager"), SPARSE_PER_PAGE, "sparse resource", "at this moment", () => this.update());
    this.absent = new Absent(byId("sparse-absent"), "sparse resource", resource => this.life(resource));
    byId("sparse-section").hidden = device.sparse.length === 0;
  }

  measure() {
    this.room = Math.min(LEVEL_PIXELS, byId("sparse").clientWidth - CARD_PADDING);
  }

  update() {
    const { sparse } = this.device, lives = resource => isAlive(resource, this.timeline.step);
    setChildren(byId("sparse"), this.pager.take(sparse.filter(lives)).map(resource => this.fill(resource)));
    this.absent.show(sparse.filter(resource => !lives(resource)));
  }

  life(resource) {
    return this.timeline.life("was created", resource.from, resource, "and destroyed");
  }

  card(resource) {
    if (!this.cards.has(resource)) {
      const { image, what, size } = resource, [total, body] = [element("b"), element("div")];
      const layer = new NumberField("layer", 0, () => this.update());
      layer.limit(image?.aspects ? Math.max(0, image.layers - 1) : 0);
      const about = image ? `${what}, ${counted(image.levels, "level")}, ${counted(image.layers, "layer")}` : what;
      const root = element("div", { className: "card" },
        element("div", { className: "heading" },
          element("div", {}, element("h3", { title: resource.handle ?? "" }, resource.label), muted(`${about}, ${bytes(size)}`)),
          total),
        element("p", { className: "layer", hidden: layer.most === 0 },
          element("label", {}, "Layer ", layer.input, muted(` of 0 to ${number(layer.most)} `)), layer.correction),
        body);
      this.cards.set(resource, { root, total, body, layer });
    }
    return this.cards.get(resource);
  }

  fill(resource) {
    const { root, total, body, layer } = this.card(resource), whole = strip(0, resource.size);
    const aspects = (resource.image?.aspects ?? []).map(aspect => this.gridsOf(aspect, layer.value));
    this.mark(resource, [whole, ...aspects.flatMap(({ levels, tail }) => tail ? [...levels, tail] : levels)]);
    total.textContent = `${bytes(whole.resident)} resident (${percent(whole.resident, whole.size)})`;
    const named = aspects.filter(({ aspect }) => aspect.aspect !== "metadata").length > 1;
    const rows = aspects.map(grids => this.aspectFigures(resource.image, grids, named));
    if (rows.length === 0) {
      const canvas = whole.canvas(Math.ceil(STRIP_CELLS / whole.columns), 32);
      rows.push(element("div", { className: "levels" }, element("figure", { className: "wide" }, canvas)));
    }
    body.replaceChildren(...rows);
    return root;
  }

  gridsOf(aspect, layer) {
    const levels = aspect.levels.map(({ offset, blocks: [x, y, z] }) =>
      new Grid(offset + layer * aspect.layer_stride, x * y * z * aspect.block_size, [x, y, z]));
    return { aspect, levels, tail: aspect.tail && strip(aspect.tail.offset + layer * aspect.tail.stride, aspect.tail.size) };
  }

  mark(resource, grids) {
    const { timeline } = this, { step } = timeline, { offset, size, from, until, age } = this.device.spans;
    const recently = timeline.stepAt(timeline.valueOf(step) - RECENT * timeline.length), { spans } = resource;
    for (let at = 0; at < spans.length; at++) {
      const span = spans[at];
      if (from[span] > step) continue;
      const alive = step < until[span], recent = (alive ? from[span] - age[span] : until[span]) > recently;
      if (!alive && !recent) continue;
      const state = !alive ? EVICTED : recent ? FRESH : RESIDENT;
      for (const grid of grids) grid.mark(offset[span], size[span], state);
    }
  }

  aspectFigures(image, { aspect, levels, tail }, named) {
    const figure = (title, about, grid, canvas) => {
      const blocks = size => number(Math.ceil(size / aspect.block_size));
      Object.assign(canvas.style, { width: `${canvas.width / devicePixelRatio}px`, height: "auto" });
      const count = `${blocks(grid.resident)} of ${blocks(grid.size)} (${percent(grid.resident, grid.size)})`;
      const caption = element("figcaption", {},
        element("b", {}, named ? `${title}, ${aspect.aspect}` : title), muted(about), element("span", {}, count));
      return element("figure", {}, caption, canvas);
    };
    const figures = levels.map((grid, level) => {
      const { width, height } = grid.layout(), room = this.room / ([1, 1, 2][level] ?? 4);
      const side = Math.max(1, Math.min(24, Math.floor(room / Math.max(width, height))));
      const slices = grid.slices > 1 ? `, in ${number(grid.slices)} slices` : "";
      return figure(`Level ${level}`, dimensions(aspect.levels[level].extent) + slices, grid, grid.canvas(side, side));
    });
    if (tail) {
      const last = image.levels - 1;
      const [title, about] = aspect.aspect === "metadata"
        ? ["Metadata", "of the whole image"] : ["Mip tail", last > levels.length ? `levels ${levels.length} to ${last}` : `level ${last}`];
      const side = Math.max(1, Math.min(24, Math.floor(this.room / tail.columns)));
      figures.push(figure(title, about, tail, tail.canvas(side, 24)));
    }
    const small = element("div", { className: "small-levels" }, ...figures.slice(2));
    return element("div", { className: "levels" }, ...figures.slice(0, 2), small);
  }
}
