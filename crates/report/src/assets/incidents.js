// What went wrong, by kind and by words.

const INCIDENTS_PER_PAGE = 10;
const INCIDENTS = {
  "allocation-failed": "Allocation failed", fault: "Injected fault", check: "Checker", "device-lost": "Device lost",
};

class Incidents {
  constructor(device, timeline) {
    Object.assign(this, { all: device.incidents, timeline, kind: byId("incident-kind"), words: byId("incident-filter") });
    this.pager = new Pager(byId("incidents-pager"), INCIDENTS_PER_PAGE, "incident", "in the whole run", () => this.update());
    this.rows = new Kept(({ step, kind, message }) => element("div", { className: "incident-row" },
      timeline.link(step), element("b", {}, INCIDENTS[kind]), element("span", {}, message)));

    const chosen = this.kind.value;
    const option = (value, title, { length }) =>
      element("option", { value, selected: value === chosen }, `${title} (${number(length)})`);
    const kinds = Object.entries(INCIDENTS).map(([kind, title]) => [kind, title, this.all.filter(it => it.kind === kind)]);
    this.kind.replaceChildren(option("", "All", this.all),
      ...kinds.filter(([kind, , found]) => found.length || kind === chosen).map(each => option(...each)));
    this.kind.onchange = this.words.oninput = () => {
      this.filter();
      this.update();
    };
    byId("incidents-section").hidden = this.all.length === 0;
    this.filter();
  }

  filter() {
    const [wanted, text] = [this.kind.value, typedIn(this.words)];
    this.found = this.all.filter(({ kind, message }) => (!wanted || kind === wanted) && message.toLowerCase().includes(text));
    this.pager.when = wanted || text ? `found among ${number(this.all.length)}` : "in the whole run";
    this.pager.rewind();
  }

  update() {
    const shown = this.pager.take(this.found), rows = this.rows.of(shown);
    rows.forEach((row, at) => row.ariaCurrent = shown[at].step === this.timeline.step);
    setChildren(byId("incidents"), rows);
  }
}
