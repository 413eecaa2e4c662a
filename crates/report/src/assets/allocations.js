// The allocations that live at the slider's moment, and what lies in each.

const ALLOCATIONS_PER_PAGE = 25;
const MAP_CELLS = 512;
const NAMED_RESIDENTS = 3;
const RESIDENTS_PER_PAGE = 100;
const FIGURES = ["Occupancy", "Free ranges", "Largest free", "Fragmentation"];

class Allocations {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline, listings: new Map(), rows: new Kept(memory => this.row(memory)) });
    this.pager = new Pager(byId("allocations-pager"), ALLOCATIONS_PER_PAGE, "allocation", "at this moment", () => this.update());
    this.absent = new Absent(byId("allocations-absent"), "matching object", object => this.life(object));
    byId("filter").oninput = byId("order").onchange = () => {
      this.filter();
      this.update();
    };
    this.filter();
  }

  filter() {
    const { memories, resources } = this.device, matches = matcher(byId("filter"));
    this.wanted = typedIn(byId("filter")) ? new Set([...memories.filter(matches), ...resources.filter(matches)]) : null;
    [this.pager, this.absent.pager].forEach(pager => pager.rewind());
  }

  update() {
    const { device, wanted, timeline: { step } } = this, order = byId("order").value, present = new Set();
    const isWanted = memory => {
      let found = wanted.has(memory);
      present.add(memory);
      device.eachSpanIn(memory, step, span => {
        const resource = device.resources[device.spans.resource[span]];
        if (!wanted.has(resource)) return;
        present.add(resource);
        found = true;
      });
      return found;
    };
    const alive = device.memories.filter(memory => isAlive(memory, step) && (!wanted || isWanted(memory)));
    const all = alive.map(memory => device.occupancy(memory, step)).sort((a, b) => b[order] - a[order]);
    const shown = this.pager.take(all), rows = this.rows.of(shown.map(({ memory }) => memory));
    setChildren(byId("allocations"), rows.flatMap((fill, at) => fill(shown[at])));
    this.absent.show([...wanted ?? []].filter(object => !present.has(object)));
  }

  life(object) {
    const { timeline } = this, { from, firstBound } = object;
    if (object instanceof Memory) return timeline.life("was allocated", from, object, "and freed");
    const [verb, start] = firstBound === Infinity ? ["never had memory. It was created", from] : ["was first bound", firstBound];
    return timeline.life(verb, start, object, "and destroyed");
  }

  // Makes an allocation's row, and returns what fills it for a moment.
  row(memory) {
    const toggle = element("button", { className: "link", title: memory.handle ?? "" }, memory.label);
    toggle.onclick = () => {
      if (!this.listings.delete(memory)) this.listings.set(memory, this.listing());
      this.update();
    };
    const [holds, map] = [element("small"), cell("", "map")], figures = FIGURES.map(title => cell(title, "number"));
    const row = element("tr", {},
      cell("", "", toggle, holds),
      cell("Type", "", `${memory.type}, in heap ${memory.heap}`, element("small", {}, this.device.describeType(memory.type))),
      cell("Size", "number", bytes(memory.size)), map, ...figures);
    return ({ size, free, ranges, largest }) => {
      const listing = this.listings.get(memory), residents = this.residents(memory), more = residents.length - NAMED_RESIDENTS;
      toggle.ariaExpanded = listing !== undefined;
      holds.textContent = (residents.slice(0, NAMED_RESIDENTS).map(({ resource }) => resource.label).join(", ") || "empty")
        + (more > 0 ? ` and ${number(more)} more` : "") + (this.device.closed && memory.until === null ? ", never freed" : "");
      map.replaceChildren(this.map(memory));
      [percent(size - free, size), number(ranges), bytes(largest), percent(free - largest, free)]
        .forEach((text, at) => figures[at].textContent = text);
      return listing ? [row, listing(residents)] : [row];
    };
  }

  residents(memory) {
    const { spans, resources } = this.device, found = new Map();
    this.device.eachSpanIn(memory, this.timeline.step, span => {
      const resource = resources[spans.resource[span]];
      if (!found.has(resource)) found.set(resource, { resource, offset: spans.memoryOffset[span], size: 0 });
      found.get(resource).size += spans.size[span];
    });
    return [...found.values()];
  }

  // The same for the list of what lies in an allocation.
  listing() {
    const [lines, controls] = [element("div"), element("div", { className: "pager" })];
    const pager = new Pager(controls, RESIDENTS_PER_PAGE, "resource", "in it", () => this.update());
    const row = element("tr", { className: "residents" }, element("td", { colSpan: 8 }, lines, controls));
    const line = ({ resource, offset, size }) =>
      element("div", { className: "resident-row" }, muted(`from ${number(offset)}`), element("span", {}, bytes(size)),
        element("span", { title: resource.handle ?? "" }, resource.label, " ", muted(resource.what)));
    return residents => {
      lines.replaceChildren(...pager.take(residents).map(line));
      if (residents.length === 0) lines.append(muted("Nothing is bound to it."));
      controls.hidden = residents.length <= RESIDENTS_PER_PAGE;
      return row;
    };
  }

  // A cell is as strong as it is full, so that holes finer than a pixel still show.
  map(memory) {
    const { spans, resources } = this.device, scale = MAP_CELLS / memory.size;
    const [filled, colours] = [new Float64Array(MAP_CELLS), new Array(MAP_CELLS)];
    const paint = (start, end, colour, weight) => {
      for (let cell = Math.floor(start); start < end && cell < Math.min(end, MAP_CELLS); cell++) {
        filled[cell] += weight * (Math.min(end, cell + 1) - Math.max(start, cell));
        if (colours[cell] !== "aliased") colours[cell] = colour;
      }
    };
    let [covered, shared] = [0, 0];
    this.device.eachSpanIn(memory, this.timeline.step, span => {
      const start = spans.memoryOffset[span] * scale, end = (spans.memoryOffset[span] + spans.size[span]) * scale;
      paint(Math.max(start, shared), Math.min(end, covered), "aliased", 0);
      paint(Math.max(start, covered), end, resources[spans.resource[span]].colour, 1);
      shared = Math.max(shared, Math.min(end, covered));
      covered = Math.max(covered, end);
    });
    const canvas = element("canvas", { width: MAP_CELLS, height: 1 }), context = canvas.getContext("2d");
    canvas.style.background = palette.empty;
    colours.forEach((colour, cell) => {
      context.globalAlpha = Math.min(1, 0.2 + 0.8 * filled[cell]);
      context.fillStyle = palette[colour];
      context.fillRect(cell, 0, 1, 1);
    });
    return canvas;
  }
}
