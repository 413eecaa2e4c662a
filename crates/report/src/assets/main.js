// Choosing a device, and what does not move with the slider.

const LISTED_INCIDENTS = 500;
const BRIEF_MICROS = 1e6;

const report = JSON.parse(byId("data").textContent);
let current;

const clock = micros => new Date(micros / 1000).toLocaleString("sv");

function showNotices(device) {
  const notices = [];
  if (report.damagedLines) notices.push(`${counted(report.damagedLines, "damaged line")} of the trace had to be left out.`);
  if (!device) notices.push("The trace holds no device: the program created none on Lacuna.");
  if (device?.closed === false) {
    notices.push("The device was never destroyed: the program crashed, was killed, exited without destroying it, or still ran.");
  }
  const leaks = device?.closed ? device.memories.filter(memory => memory.until === null) : [];
  if (leaks.length) {
    const size = leaks.reduce((sum, memory) => sum + memory.size, 0);
    notices.push(`The program never freed ${counted(leaks.length, "allocation")}, of ${bytes(size)} in all.`);
  }
  byId("notices").replaceChildren(...notices.map(text => element("p", { className: "notice" }, text)));
}

function showTotals(device) {
  const tile = (title, value, about, bad = false) => element("div", { className: bad ? "card bad" : "card" },
    muted(title), element("b", {}, value), element("small", {}, about));
  const limit = device.info.max_allocations, { sparse } = device;
  const peak = peakOf(device.count), incidents = device.incidents.length;
  byId("totals").replaceChildren(
    tile("Peak memory", bytes(peakOf(device.allocated)), "in all heaps together"),
    tile("Peak allocations", number(peak), limit < 2 ** 30 ? `of ${number(limit)} allowed` : `of ${number(device.memories.length)} made`, peak >= limit),
    tile("Sparse binds", number(device.sparseBinds), `to ${counted(sparse.length, "resource")}`),
    tile("Submits", number(device.submits), `in ${duration(device.steps.time.at(-1))}`),
    tile("Incidents", number(incidents), "failures, faults, reports", incidents > 0));
}

function showIncidents({ incidents, steps }, timeline) {
  const rows = incidents.slice(0, LISTED_INCIDENTS).map(({ step, kind, message }) =>
    element("div", { className: "incident-row" },
      element("button", { className: "link", onclick: () => timeline.goTo(step) }, duration(steps.time[step])),
      element("b", {}, INCIDENTS[kind]), element("span", {}, message)));
  if (incidents.length > rows.length) rows.push(muted(`and ${number(incidents.length - rows.length)} more`));
  byId("incidents").replaceChildren(...rows);
  byId("incidents-section").hidden = rows.length === 0;
}

function showDevice(index, step) {
  current?.timeline.play(false);
  const device = new Device(report.devices[index]), { program, process, profile, created } = device.info;
  document.title = `${program} · Lacuna memory report`;
  byId("device").value = index;
  byId("program").textContent = program;
  byId("about").textContent = `Profile ${profile || "without a name"} · process ${process} · ${clock(created)} · ${report.file}`;
  byId("report").hidden = false;

  // In a brief run, time mostly shows where the scheduler paused.
  byId("axis").value = device.steps.time.at(-1) < BRIEF_MICROS ? "events" : "time";
  let linking;
  const moved = () => {
    views.forEach(view => view.update());
    clearTimeout(linking);
    linking = setTimeout(() => history.replaceState(null, "", `#device=${index + 1}&event=${timeline.step}`), 300);
  };
  const timeline = new Timeline(device, moved, () => charts.draw());
  const charts = new Charts(device, timeline);
  const views = [charts, new Residency(device, timeline), new Allocations(device, timeline)];
  current = { timeline, charts };
  showNotices(device);
  showTotals(device);
  showIncidents(device, timeline);
  new Objects(device, timeline).draw();
  charts.draw();
  timeline.goTo(step ?? device.fullestStep());
}

// The address may name a device and an event. Otherwise the newest device that used memory is shown.
function followAddress() {
  const asked = name => /^\d+$/.exec(new URLSearchParams(location.hash.slice(1)).get(name))?.map(Number)[0];
  const newest = report.devices.findLastIndex(device => device.memories.size.length > 0);
  showDevice(report.devices[asked("device") - 1] ? asked("device") - 1 : Math.max(0, newest), asked("event"));
}

report.devices.forEach(({ info, memories, incidents }, index) => {
  const text = `${index + 1}. ${info.program}, process ${info.process}, ${clock(info.created)}: `
    + counted(memories.size.length, "allocation") + (incidents.length ? `, ${counted(incidents.length, "incident")}` : "");
  byId("device").append(element("option", { value: index }, text));
});
byId("device-choice").hidden = report.devices.length < 2;
if (report.devices.length === 0) {
  byId("program").textContent = report.file;
  showNotices();
} else {
  byId("device").onchange = event => showDevice(Number(event.target.value));
  onhashchange = followAddress;
  onresize = () => current.charts.draw();
  matchMedia("(prefers-color-scheme: dark)").onchange = () => location.reload();
  followAddress();
}
