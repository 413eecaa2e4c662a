// The allocations that live at the slider's moment, and what lies in each.

const ALLOCATIONS_PER_PAGE = 25;
const MAP_CELLS = 512;
const NAMED_RESIDENTS = 3;
const LISTED_RESIDENTS = 200;

class Allocations {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline, opened: new Set() });
    this.pager = new Pager(byId("allocations-pager"), ALLOCATIONS_PER_PAGE, "allocation", "at this moment", () => this.update());
    byId("filter").oninput = byId("order").onchange = () => {
      this.pager.page = 0;
      this.update();
    };
  }

  update() {
    const { device, timeline: { step } } = this, order = byId("order").value;
    const alive = device.memories.filter(memory => isAlive(memory, step)).filter(this.filter());
    const all = alive.map(memory => device.occupancy(memory, step)).sort((a, b) => b[order] - a[order]);
    byId("allocations").replaceChildren(...this.pager.take(all).flatMap(each => this.rows(each)));
  }

  filter() {
    const { device, timeline: { step } } = this, matches = matcher(byId("filter"));
    if (!byId("filter").value) return matches;
    const resources = device.resources.map(matches);
    return memory => {
      let found = matches(memory);
      device.eachSpanIn(memory, step, span => found ||= resources[device.spans.resource[span]]);
      return found;
    };
  }

  rows({ memory, size, free, ranges, largest }) {
    const open = this.opened.has(memory), residents = this.residents(memory);
    const toggle = element("button", { className: "link", title: memory.handle ?? "", ariaExpanded: open }, memory.label);
    toggle.onclick = () => {
      if (!this.opened.delete(memory)) this.opened.add(memory);
      this.update();
    };
    const names = residents.slice(0, NAMED_RESIDENTS).map(({ resource }) => resource.label).join(", ") || "empty";
    const holds = names + (residents.length > NAMED_RESIDENTS ? ` and ${number(residents.length - NAMED_RESIDENTS)} more` : "");
    const leaked = this.device.closed && memory.until === null ? ", never freed" : "";
    const figure = text => element("td", { className: "number" }, text);
    const row = element("tr", {},
      element("td", {}, toggle, element("small", {}, holds + leaked)),
      element("td", {}, `${memory.type}, in heap ${memory.heap}`, element("small", {}, this.device.describeType(memory.type))),
      figure(bytes(size)),
      element("td", { className: "map" }, this.map(memory)),
      ...[percent(size - free, size), number(ranges), bytes(largest), percent(free - largest, free)].map(figure));
    return open ? [row, this.listing(residents)] : [row];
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

  listing(residents) {
    const lines = residents.slice(0, LISTED_RESIDENTS).map(({ resource, offset, size }) =>
      element("div", { className: "resident-row" }, muted(`from ${number(offset)}`), element("span", {}, bytes(size)),
        element("span", { title: resource.handle ?? "" }, resource.label, " ", muted(resource.what))));
    if (residents.length > lines.length) lines.push(muted(`and ${number(residents.length - lines.length)} more`));
    if (lines.length === 0) lines.push(muted("Nothing is bound to it."));
    return element("tr", { className: "residents" }, element("td", { colSpan: 8 }, ...lines));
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
