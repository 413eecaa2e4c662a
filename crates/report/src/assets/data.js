// One device's history. `history.rs` writes it and `columns.rs` packs it.

const Action = Object.fromEntries([
  "open", "close", "allocate", "free", "create", "destroy", "bind", "bindSparse",
  "submit", "submitBinds", "present", "budget", "incident",
].map((name, index) => [name, index]));

const MEMORY_FLAGS = ["device-local", "host-visible", "coherent", "cached", "lazily allocated"];

function unpack({ length, unit, data, values: dictionary }) {
  const packed = atob(data), values = new Float64Array(length);
  for (let index = 0, at = 0, value = 0; index < length; index++) {
    let bits = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = packed.charCodeAt(at++);
      bits += (byte & 127) * weight;
    }
    value += bits % 2 ? -(bits + 1) / 2 : bits / 2;
    values[index] = value * unit;
  }
  return dictionary ? Array.from(values, place => dictionary[place]) : values;
}

const unpackAll = columns =>
  Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, unpack(column)]));

const isAlive = (object, step) => object.from <= step && (object.until === null || step < object.until);

function peakOf(series) {
  let peak = 0;
  for (let step = 0; step < series.length; step++) if (series[step] > peak) peak = series[step];
  return peak;
}

// There may be a million objects, so their words are made only when they are shown.
class DeviceObject {
  constructor({ name, handle, size, from, steps }, index) {
    this.index = index;
    this.name = name[index];
    this.rawHandle = handle[index];
    this.size = size[index];
    this.from = from[index];
    this.until = steps[index] ? from[index] + steps[index] : null;
  }

  get handle() { return this.rawHandle ? `0x${this.rawHandle.toString(16)}` : null; }
}

class Memory extends DeviceObject {
  constructor(columns, index, types) {
    super(columns, index);
    this.type = columns.type[index];
    this.heap = types[this.type].heap;
    this.firstSpan = this.endSpan = 0;
  }

  get label() { return this.name || (this.rawHandle ? `Allocation ${this.index + 1}` : "Swapchain memory"); }
  get what() { return `memory of type ${this.type}, in heap ${this.heap}`; }
}

class Resource extends DeviceObject {
  constructor(columns, index) {
    super(columns, index);
    this.image = columns.kind[index].image;
    this.sparse = columns.sparse[index] === 1;
    this.spans = this.sparse ? [] : null;
    this.firstBound = Infinity;
  }

  get label() {
    return this.name || (this.rawHandle ? `${this.image ? "Image" : "Buffer"} ${this.index + 1}` : "Swapchain image");
  }
  get what() { return this.image ? `${dimensions(this.image.extent)} ${this.image.format}` : "buffer"; }
  get colour() { return this.sparse ? "resident" : this.image ? "image" : "buffer"; }
}

function unpackObjects(packed, make) {
  const columns = unpackAll(packed);
  return columns.name.map((_, index) => make(columns, index));
}

// A quantity over all steps, made from the stretches for which each part of it counts.
class Series {
  constructor(steps) {
    this.changes = new Float64Array(steps + 1);
  }

  add(amount, from, until) {
    this.changes[from] += amount;
    this.changes[until ?? this.changes.length - 1] -= amount;
  }

  values() {
    for (let step = 1; step < this.changes.length; step++) this.changes[step] += this.changes[step - 1];
    return this.changes.subarray(0, -1);
  }
}

class Device {
  constructor({ info, closed, memories, resources, incidents, steps, spans }) {
    Object.assign(this, { info, closed, incidents });
    this.memories = unpackObjects(memories, (columns, index) => new Memory(columns, index, info.types));
    this.resources = unpackObjects(resources, (columns, index) => new Resource(columns, index));
    this.sparse = this.resources.filter(resource => resource.sparse);
    this.steps = unpackAll(steps);
    this.stepCount = this.steps.time.length;
    this.spans = unpackAll(spans);
    this.spans.until = this.spans.steps.map((lasted, span) => lasted ? this.spans.from[span] + lasted : this.stepCount);
    this.indexSpans();
    this.sumUp();
  }

  // Spans come sorted by allocation and by offset in it.
  indexSpans() {
    const { memory, resource, from } = this.spans;
    for (let span = 0; span < memory.length; span++) {
      const owner = this.memories[memory[span]], user = this.resources[resource[span]];
      if (owner.endSpan === 0) owner.firstSpan = span;
      owner.endSpan = span + 1;
      user.firstBound = Math.min(user.firstBound, from[span]);
      if (user.sparse) user.spans.push(span);
    }
  }

  sumUp() {
    const series = () => new Series(this.stepCount);
    const [count, allocated, resident] = [series(), series(), series()], used = this.info.heaps.map(series);
    for (const { size, heap, from, until } of this.memories) {
      count.add(1, from, until);
      allocated.add(size, from, until);
      used[heap].add(size, from, until);
    }
    const { size, from, until } = this.spans;
    for (const { spans } of this.sparse) spans.forEach(span => resident.add(size[span], from[span], until[span]));
    [this.count, this.allocated, this.resident] = [count, allocated, resident].map(each => each.values());

    this.heaps = this.info.heaps.map((heap, index) =>
      ({ ...heap, index, used: used[index].values(), budget: new Float64Array(this.stepCount) }));
    const budgets = this.heaps.map(heap => heap.size), { action, subject, detail } = this.steps;
    this.submits = this.sparseBinds = 0;
    for (let step = 0; step < this.stepCount; step++) {
      if (action[step] === Action.budget) budgets[subject[step]] = detail[step];
      if (action[step] === Action.submit) this.submits++;
      if (action[step] === Action.bindSparse) this.sparseBinds += detail[step];
      for (let heap = 0; heap < budgets.length; heap++) this.heaps[heap].budget[step] = budgets[heap];
    }
  }

  // Where the page opens: at the end of a tidy program, nothing is left to see.
  fullestStep() {
    const load = new Series(this.stepCount), { size, from, until } = this.spans;
    this.memories.forEach(memory => load.add(memory.size, memory.from, memory.until));
    for (let span = 0; span < size.length; span++) load.add(size[span], from[span], until[span]);
    const values = load.values();
    return values.lastIndexOf(peakOf(values));
  }

  // Calls `visit` with each span that lies in `memory` at `step`, lowest offset first.
  eachSpanIn(memory, step, visit) {
    const { from, until } = this.spans;
    for (let span = memory.firstSpan; span < memory.endSpan; span++) {
      if (from[span] <= step && step < until[span]) visit(span);
    }
  }

  // Bytes that several resources share count once.
  occupancy(memory, step) {
    const { memoryOffset, size } = this.spans;
    let end = 0, free = 0, ranges = 0, largest = 0;
    const reach = offset => {
      if (offset <= end) return;
      free += offset - end;
      ranges++;
      largest = Math.max(largest, offset - end);
    };
    this.eachSpanIn(memory, step, span => {
      reach(memoryOffset[span]);
      end = Math.max(end, memoryOffset[span] + size[span]);
    });
    reach(memory.size);
    return { memory, free, ranges, largest, fragmentation: free && 1 - largest / free, size: memory.size, from: -memory.from };
  }

  describeType(index) {
    const { flags } = this.info.types[index];
    return MEMORY_FLAGS.filter((_, bit) => flags >> bit & 1).join(", ") || "no flags";
  }

  describeStep(step) {
    const subject = this.steps.subject[step], detail = this.steps.detail[step];
    const memory = this.memories[subject], resource = this.resources[subject];
    const queue = `queue ${detail} of family ${subject}`;
    switch (this.steps.action[step]) {
      case Action.open: return "Created the device";
      case Action.close: return "Destroyed the device";
      case Action.allocate: return `Allocated ${memory.label}: ${bytes(memory.size)} in heap ${memory.heap}`;
      case Action.free: return `Freed ${memory.label}`;
      case Action.create: return `Created ${resource.label}: ${resource.what}, ${bytes(resource.size)}`;
      case Action.destroy: return `Destroyed ${resource.label}`;
      case Action.bind: return `Bound ${resource.label} to ${this.memories[detail].label}`;
      case Action.bindSparse: return `Applied ${counted(detail, "sparse bind")} to ${resource.label}`;
      case Action.submit: return `Submitted commands to ${queue}`;
      case Action.submitBinds: return `Submitted sparse binds to ${queue}`;
      case Action.present: return `Presented on ${queue}`;
      case Action.budget: return `The budget of heap ${subject} became ${bytes(detail)}`;
      case Action.incident: return this.incidents[subject].message;
    }
  }
}
