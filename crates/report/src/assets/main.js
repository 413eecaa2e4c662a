// Choosing a device and a moment.

const BRIEF_MICROS = 1e6;

const report = JSON.parse(byId("data").textContent);
const address = new Address();
let current;

// The sections of one device.
class View {
  constructor(index) {
    const device = new Device(report.devices[index]), { program, process, profile, created } = device.info;
    document.title = `${program} · Lacuna memory report`;
    byId("device").value = index;
    byId("program").textContent = program;
    byId("about").textContent = `Profile ${profile || "without a name"} · process ${process} · ${clock(created)} · ${report.file}`;
    byId("report").hidden = false;

    const timeline = new Timeline(device, () => this.moved(), () => this.draw());
    // In a brief run, time mostly shows where the scheduler paused.
    const usualAxis = device.steps.time.at(-1) < BRIEF_MICROS ? "events" : "time";
    Object.assign(this, { index, device, timeline, usualAxis });
    this.charts = new Charts(device, timeline);
    this.residency = new Residency(device, timeline);
    this.byStep = [new Incidents(device, timeline), this.residency, new Allocations(device, timeline)];
    showTotals(device, timeline);
    new Objects(device, timeline).draw();
  }

  // For a new axis, width or theme. The next move redraws the rest.
  draw() {
    this.charts.draw();
    this.residency.measure();
    this.shownStep = undefined;
  }

  moved() {
    const { step, time, times, axis } = this.timeline;
    this.charts.update();
    if (step !== this.shownStep) this.byStep.forEach(section => section.update());
    this.shownStep = step;
    const [between, chosen] = [time > times[step] ? time : undefined, axis === this.usualAxis ? undefined : axis];
    address.set({ device: this.index + 1, event: step, time: between, axis: chosen });
  }

  redraw(axis = this.timeline.axis) {
    this.timeline.setAxis(axis);
    this.timeline.place(this.timeline.step, this.timeline.time);
  }
}

function showDevice(index) {
  current?.timeline.play(false);
  if (current?.index !== index) current = new View(index);
}

function chooseDevice(index) {
  const chosenAxis = current.timeline.axis === current.usualAxis ? undefined : current.timeline.axis;
  showDevice(index);
  showNotices(current.device, []);
  current.timeline.setAxis(chosenAxis ?? current.usualAxis);
  current.timeline.goTo(current.device.fullestStep());
}

// Without a wish, the page shows the fullest moment of the newest device that used memory.
function followAddress(url) {
  const wish = new Wish(url);
  const newest = Math.max(0, report.devices.findLastIndex(device => device.memories.size.length > 0));
  showDevice((wish.number("device", 1, report.devices.length, `This is device ${newest + 1}.`) ?? newest + 1) - 1);
  const { device, timeline } = current;
  // The events of a missing device mean nothing in another.
  const asked = wish.corrections.length ? undefined
    : wish.number("event", 0, device.stepCount - 1, "This is the fullest moment.");
  const step = asked ?? device.fullestStep(), start = timeline.times[step];
  const time = asked === undefined ? start
    : wish.number("time", start, start + timeline.gapAfter(step), "This is the time of the event.");
  timeline.setAxis(wish.axis() ?? current.usualAxis);
  timeline.goTo(step, time);
  showNotices(device, wish.corrections);
  if (wish.corrections.length) scrollTo(0, 0);
}

report.devices.forEach(({ info, memories, incidents }, index) => {
  const text = `${index + 1}. ${info.program}, process ${info.process}, ${clock(info.created)}: `
    + counted(memories.size.length, "allocation") + (incidents.length ? `, ${counted(incidents.length, "incident")}` : "");
  byId("device").append(element("option", { value: index }, text));
});
byId("device-choice").hidden = report.devices.length < 2;
if (report.devices.length === 0) {
  byId("program").textContent = report.file;
  showNotices(undefined, []);
} else {
  byId("device").onchange = event => chooseDevice(Number(event.target.value));
  byId("axis").onchange = event => current.redraw(event.target.value);
  onhashchange = event => followAddress(event.newURL);
  onresize = () => current.redraw();
  // Going to the address bar stops the moment there, so that what is copied is what is seen.
  onblur = () => {
    current.timeline.play(false);
    address.write();
  };
  matchMedia("(prefers-color-scheme: dark)").onchange = () => {
    readPalette();
    current.redraw();
  };
  readPalette();
  followAddress(location.href);
}
