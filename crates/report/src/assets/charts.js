// Each heap's use against its budget, the resident pages and the activity, over the whole run.

// A budget that is further above the peak than this would flatten the chart, and is named instead.
const BUDGET_IN_VIEW = 4;
const TOP_MARGIN = 18;
// How many pixels a click may miss a spike or a mark by.
const REACH = { mouse: 4, pen: 6, touch: 12 };
// Below this width, five labels of the axis would run into each other.
const WIDE_AXIS = 560;

class Charts {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline, charts: [] });
    device.heaps.forEach(heap => this.addHeap(heap));
    const { resident } = device, peak = peakOf(resident);
    if (peak) {
      this.add("Resident in sparse resources", [`peak ${bytes(peak)}`, ...atPeak(resident, timeline)], {
        height: 80,
        reading: step => bytes(resident[step]),
        draw: (...surface) => this.drawUse(...surface, resident, "resident"),
        aim: (near, y) => this.spikeOrIncident(resident, near, y),
      });
    }
    const isWork = step => [Action.submit, Action.bindSparse].includes(device.steps.action[step]);
    this.add("Activity", ["submits above, sparse binds below"], {
      height: 58,
      reading: () => "",
      draw: (...surface) => this.drawActivity(...surface),
      aim: near => this.nearest(near, isWork),
    });
    byId("charts").replaceChildren(...this.charts.map(chart => chart.root));
  }

  addHeap({ index, flags, size, used, budget }) {
    const peak = peakOf(used), isOver = step => used[step] > budget[step];
    const about = [`${flags & 1 ? "device-local" : "host"}, ${bytes(size)}, ${peak ? `peak ${bytes(peak)}` : "never used"}`];
    about.push(...atPeak(used, this.timeline));
    const firstOver = used.findIndex((_, step) => isOver(step));
    if (firstOver >= 0) about.push(", ", element("span", { className: "over" }, "first over budget at "), this.timeline.link(firstOver));
    this.add(`Heap ${index}`, about, {
      height: peak ? 110 : 0,
      isOver,
      reading: step => `${bytes(used[step])} of a budget of ${bytes(budget[step])} (${percent(used[step], budget[step])})`
        + (isOver(step) ? `, over by ${bytes(used[step] - budget[step])}` : ""),
      draw: (...surface) => this.drawUse(...surface, used, "used", budget),
      aim: (near, y) => this.spikeOrIncident(used, near, y),
    });
  }

  // `aim` gives the step that a click is meant for, if it is meant for one.
  add(title, about, chart) {
    const [canvas, cursor, value] = [element("canvas"), element("div", { className: "cursor" }), element("b")];
    const plot = element("div", { className: "plot", hidden: chart.height === 0 }, canvas, cursor), { timeline } = this;
    const valueAt = x => {
      const { left, width } = plot.getBoundingClientRect();
      return (x - left) / width * timeline.length;
    };
    let pressed, dragging;
    const press = ({ clientX: x, offsetY, pointerType }) => {
      const reach = REACH[pointerType] ?? REACH.mouse;
      const step = chart.aim({ from: valueAt(x - reach), at: valueAt(x), to: valueAt(x + reach) }, offsetY);
      if (step === undefined) timeline.scrub(valueAt(x)); else timeline.goTo(step);
    };
    plot.onpointerdown = event => {
      if (event.button !== 0) return;
      [pressed, dragging] = [event.clientX, false];
      // A finger may be about to scroll the page.
      if (event.pointerType !== "touch") press(event);
      if (event.isTrusted) plot.setPointerCapture(event.pointerId);
    };
    plot.onpointermove = event => {
      dragging ||= Math.abs(event.clientX - pressed) > (REACH[event.pointerType] ?? REACH.mouse);
      if (dragging) timeline.scrub(valueAt(event.clientX));
    };
    plot.onpointerup = plot.onpointercancel = event => {
      if (event.type === "pointerup" && event.pointerType === "touch" && !dragging) press(event);
      [pressed, dragging] = [undefined, false];
    };
    const heading = element("div", { className: "heading" },
      element("p", {}, element("b", {}, title), " ", element("span", { className: "muted" }, ...about)), value);
    const root = element("div", { className: "chart" }, heading, plot);
    this.charts.push({ ...chart, root, canvas, cursor, value });
  }

  // Of the steps near a click that pass `test`, the nearest.
  nearest({ from, at, to }, test) {
    const { timeline } = this, distance = step => step === undefined ? Infinity : Math.abs(timeline.valueOf(step) - at);
    let best;
    for (let step = timeline.stepAt(from) + 1, last = timeline.stepAt(to); step <= last; step++) {
      if (test(step) && distance(step) < distance(best)) best = step;
    }
    return best;
  }

  // A spike rises and falls within reach of the click, and so may be far too thin to hit.
  spikeOrIncident(series, near, y) {
    const { timeline } = this, [first, last] = [timeline.stepAt(near.from), timeline.stepAt(near.to)];
    const top = peakOf(series.subarray(first, last + 1)), after = near.to < timeline.length ? series[last] : 0;
    const spike = top > Math.max(series[first], after) ? this.nearest(near, step => series[step] === top) : undefined;
    const incident = this.nearest(near, step => this.device.steps.action[step] === Action.incident);
    return y < TOP_MARGIN / 2 ? incident ?? spike : spike ?? incident;
  }

  draw() {
    for (const { root, canvas, height, draw } of this.charts.filter(chart => chart.height)) {
      const width = Math.max(2, root.clientWidth), context = contextOf(canvas, width, height);
      context.font = "11px system-ui, sans-serif";
      draw(context, width, height);
    }
  }

  update() {
    const { step, value: position, length } = this.timeline;
    for (const { cursor, value, reading, isOver } of this.charts) {
      cursor.style.left = `${100 * position / length}%`;
      value.textContent = reading(step);
      value.className = isOver?.(step) ? "over" : "";
    }
  }

  column(step, width) {
    return Math.floor(this.timeline.positionOf(step) * (width - 1));
  }

  // The extreme of `series` under each pixel, so that a brief spike stays visible.
  extremes(series, width, pick) {
    const columns = new Float64Array(width).fill(series[0]);
    let x = 0;
    for (let step = 1; step < series.length; step++) {
      for (const column = this.column(step, width); x < column;) columns[++x] = series[step - 1];
      columns[x] = pick(columns[x], series[step]);
    }
    return columns.fill(series.at(-1), x + 1);
  }

  drawUse(context, width, height, series, colour, budget) {
    const peak = peakOf(series), budgets = budget && this.extremes(budget, width, Math.min);
    const inView = budgets?.filter(size => size <= BUDGET_IN_VIEW * peak) ?? [];
    const top = Math.max(peak, peakOf(inView));
    const yOf = size => Math.max(-2, height - 1 - size / top * (height - 1 - TOP_MARGIN));
    const trace = columns => {
      context.beginPath();
      columns.forEach((size, x) => { context.lineTo(x, yOf(size)); context.lineTo(x + 1, yOf(size)); });
      context.stroke();
    };

    context.fillStyle = palette.line;
    for (const size of [0, top / 2, top]) context.fillRect(0, Math.floor(yOf(size)), width, 1);
    context.strokeStyle = context.fillStyle = palette[colour];
    context.lineWidth = 1.5;
    trace(this.extremes(series, width, Math.max));
    context.lineTo(width, height);
    context.lineTo(0, height);
    context.globalAlpha = 0.2;
    context.fill();
    if (budget) {
      const excess = this.extremes(series.map((size, step) => size > budget[step] ? size : 0), width, Math.max);
      context.globalAlpha = 0.45;
      context.fillStyle = palette.incident;
      excess.forEach((size, x) => size && context.fillRect(x, yOf(size), 1, yOf(budgets[x]) - yOf(size)));
    }
    context.globalAlpha = 1;
    if (budgets) {
      context.strokeStyle = context.fillStyle = palette.budget;
      context.setLineDash([6, 4]);
      trace(budgets);
      context.textAlign = "right";
      if (inView.length === 0) context.fillText(`↑ the budget, ${bytes(budget.at(-1))}, is far above`, width - 6, 12);
    }
    context.fillStyle = palette.muted;
    context.textAlign = "left";
    for (const size of [top / 2, top]) context.fillText(bytes(size), 2, yOf(size) - 4);
    context.fillStyle = palette.incident;
    const marks = new Set(this.device.incidents.map(({ step }) => this.column(step, width)));
    for (const x of marks) {
      // Many lines would hide the chart.
      if (marks.size <= width / 40) context.fillRect(x, 0, 1, height);
      context.fillRect(x - 2, 0, 5, 5);
    }
  }

  drawActivity(context, width, height) {
    const { action, detail } = this.device.steps, middle = 20;
    const [submits, binds] = [new Float64Array(width), new Float64Array(width)];
    for (let step = 0; step < action.length; step++) {
      if (action[step] === Action.submit) submits[this.column(step, width)]++;
      if (action[step] === Action.bindSparse) binds[this.column(step, width)] += detail[step];
    }
    for (const [counts, colour, direction] of [[submits, "used", -1], [binds, "resident", 1]]) {
      const peak = peakOf(counts);
      context.fillStyle = palette[colour];
      counts.forEach((count, x) =>
        count && context.fillRect(x, middle + direction, 1.5, direction * (3 + 15 * count / peak)));
    }
    context.fillStyle = palette.muted;
    for (const position of width < WIDE_AXIS ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1]) {
      context.textAlign = position === 0 ? "left" : position === 1 ? "right" : "center";
      context.fillText(this.timeline.label(position), position * width, height - 3);
    }
  }
}
