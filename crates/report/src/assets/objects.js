// Every allocation and resource of the run, with links to its first and its last moment.

const OBJECTS_PER_PAGE = 25;

class Objects {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline });
    this.all = device.memories.concat(device.resources).sort((a, b) => a.from - b.from);
    this.pager = new Pager(byId("objects-pager"), OBJECTS_PER_PAGE, "object", "in the whole run", () => this.draw());
    byId("objects-filter").oninput = () => {
      this.pager.rewind();
      this.draw();
    };
  }

  draw() {
    const { timeline } = this;
    const row = ({ label, what, handle, size, from, until }) => element("tr", {},
      cell("", "", label), cell("Kind", "", what), cell("Handle", "", muted(handle ?? "none")), cell("Size", "number", bytes(size)),
      cell("Created", "number", timeline.link(from)), cell("Destroyed", "number", until === null ? "never" : timeline.link(until)));
    byId("objects").replaceChildren(...this.pager.take(this.all.filter(matcher(byId("objects-filter")))).map(row));
  }
}
