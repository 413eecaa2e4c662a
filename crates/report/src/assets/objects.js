// Every allocation and resource of the run, with links to its first and its last moment.

const OBJECTS_PER_PAGE = 25;

class Objects {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline });
    this.all = device.memories.concat(device.resources).sort((a, b) => a.from - b.from);
    this.pager = new Pager(byId("objects-pager"), OBJECTS_PER_PAGE, "object", "in the whole run", () => this.draw());
    byId("objects-filter").oninput = () => {
      this.pager.page = 0;
      this.draw();
    };
  }

  draw() {
    const { device, timeline } = this;
    const link = step => element("button", { className: "link", onclick: () => timeline.goTo(step) },
      duration(device.steps.time[step]));
    const cell = (content, className = "") => element("td", { className }, content);
    const row = object => element("tr", {},
      cell(object.label), cell(object.what), cell(muted(object.handle ?? "")), cell(bytes(object.size), "number"),
      cell(link(object.from), "number"), cell(object.until === null ? "never" : link(object.until), "number"));
    byId("objects").replaceChildren(...this.pager.take(this.all.filter(matcher(byId("objects-filter")))).map(row));
  }
}
