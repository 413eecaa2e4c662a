// What holds for the whole run.

function showNotices(device, corrections) {
  const notices = [...corrections];
  if (report.damagedLines) notices.push(`${counted(report.damagedLines, "damaged line")} of the trace had to be left out.`);
  if (!device) notices.push(`The trace holds no device${report.damagedLines ? "" : ": the program created none on Lacuna"}.`);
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

// Links to where a series first reaches its peak, if it ever leaves zero.
function atPeak(series, timeline, words = " at ") {
  const peak = peakOf(series);
  return peak ? [words, timeline.link(series.indexOf(peak))] : [];
}

function showTotals(device, timeline) {
  const tile = (title, value, about, bad = false) => element("div", { className: bad ? "card bad" : "card" },
    muted(title), element("b", {}, value), element("small", {}, ...about));
  const limit = device.info.max_allocations, { sparse } = device;
  const peak = peakOf(device.count), incidents = device.incidents.length;
  const among = limit < 2 ** 30 ? `of ${number(limit)} allowed` : `of ${number(device.memories.length)} made`;
  byId("totals").replaceChildren(
    tile("Peak memory", bytes(peakOf(device.allocated)), ["in all heaps", ...atPeak(device.allocated, timeline, ", at ")]),
    tile("Peak allocations", number(peak), [among, ...atPeak(device.count, timeline, ", at ")], peak >= limit),
    tile("Sparse binds", number(device.sparseBinds), [`to ${counted(sparse.length, "resource")}`]),
    tile("Submits", number(device.submits), [`in ${duration(device.steps.time.at(-1))}`]),
    tile("Incidents", number(incidents), ["failures, faults, reports"], incidents > 0));
}
