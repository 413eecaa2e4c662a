// Each heap's use against its budget, the resident pages and the activity, over the whole run.

// A budget that is further above the peak than this would flatten the chart, and is named instead.
const BUDGET_IN_VIEW = 4;
const TOP_MARGIN = 18;

class Charts {
  constructor(device, timeline) {
    Object.assign(this, { device, timeline, charts: [] });
    for (const heap of device.heaps) {
      const peak = peakOf(heap.used), kind = heap.flags & 1 ? "device-local" : "host";
      const reading = step => `${bytes(heap.used[step])} of a budget of ${bytes(heap.budget[step])}`
        + ` (${percent(heap.used[step], heap.budget[step])})`;
      const about = `${kind}, ${bytes(heap.size)}, ${peak ? `peak ${bytes(peak)}` : "never used"}`;
      this.add(`Heap ${heap.index}`, about, reading, peak ? 110 : 0,
        (context, width, height) => this.drawUse(context, width, height, heap.used, "used", heap.budget));
    }
    const peak = peakOf(device.resident);
    if (peak) {
      this.add("Resident in sparse resources", `peak ${bytes(peak)}`, step => bytes(device.resident[step]), 80,
        (context, width, height) => this.drawUse(context, width, height, device.resident, "resident"));
    }
    this.add("Activity", "submits above, sparse binds below", () => "", 58, this.drawActivity.bind(this));
    byId("charts").replaceChildren(...this.charts.map(chart => chart.root));
  }

  add(title, about, reading, height, draw) {
    const [canvas, cursor, value] = [element("canvas"), element("div", { className: "cursor" }), element("b")];
    const plot = element("div", { className: "plot", hidden: height === 0 }, canvas, cursor);
    plot.onpointerdown = plot.onpointermove = event => {
      const { left, width } = plot.getBoundingClientRect();
      if (event.buttons === 1) this.timeline.seek((event.clientX - left) / width * this.timeline.length);
    };
    const heading = element("div", { className: "heading" },
      element("p", {}, element("b", {}, title), " ", muted(about)), value);
    const root = element("div", { className: "chart" }, heading, plot);
    this.charts.push({ root, canvas, cursor, value, reading, height, draw });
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
    for (const { cursor, value, reading } of this.charts) {
      cursor.style.left = `${100 * position / length}%`;
      value.textContent = reading(step);
    }
  }

  column(step, width) {
    return Math.floor(this.timeline.positionOf(step) * (width - 1));
  }

  // The extreme of `series` under each pixel, so that a brief spike stays visible.
  extremes(series, width, pick) {
    const columns = new Float64Array(width).fill(series[0]);
    for (let step = 1, x = 0; step < series.length; step++) {
      for (const column = this.column(step, width); x < column;) columns[++x] = series[step - 1];
      columns[x] = pick(columns[x], series[step]);
    }
    return columns;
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
    for (const x of new Set(this.device.incidents.map(({ step }) => this.column(step, width)))) {
      context.fillRect(x, 0, 1, height);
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
    for (const position of [0, 0.25, 0.5, 0.75, 1]) {
      context.textAlign = position === 0 ? "left" : position === 1 ? "right" : "center";
      context.fillText(this.timeline.label(position), position * width, height - 3);
    }
  }
}
