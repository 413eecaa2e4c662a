// The moment that the page shows: a step, and a time from that step's up to the next one's.

const PLAY_MILLISECONDS = 10000;
// A tap becomes a click only a little after the finger has left.
const CLICK_MILLISECONDS = 100;
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

class Timeline {
  constructor(device, onMove, onRescale) {
    Object.assign(this, { device, onMove, onRescale, times: device.steps.time, slider: byId("slider") });
    Object.assign(this, { step: 0, time: 0, value: 0, playing: false, heldUntil: 0 });
    this.slider.oninput = () => this.scrub(Number(this.slider.value));
    this.slider.onkeydown = event => {
      const by = ARROWS[event.key];
      if (by) this.goTo(this.step + by);
      return !by;
    };
    byId("previous").onclick = () => this.goTo(this.step - 1);
    byId("next").onclick = () => this.goTo(this.step + 1);
    byId("play").onclick = () => this.play(!this.playing);

    // Play waits while something is pressed, which would otherwise move away before the click.
    byId("report").onpointerdown = () => this.heldUntil = Infinity;
    onpointerup = onpointercancel = onpointermove = ({ buttons }) => {
      if (!buttons) this.heldUntil = Math.min(this.heldUntil, performance.now() + CLICK_MILLISECONDS);
    };
    byId("report").onchange = () => this.heldUntil = 0;
  }

  // Spaces the slider by "time" or by "events".
  setAxis(axis) {
    byId("axis").value = this.axis = axis;
    this.byTime = axis === "time";
    this.slider.max = this.length = Math.max(1, this.valueOf(this.device.stepCount - 1));
    this.onRescale();
  }

  valueOf(step) {
    return this.byTime ? this.times[step] : step;
  }

  // From 0 at the left end to 1 at the right.
  positionOf(step) {
    return this.valueOf(step) / this.length;
  }

  label(position) {
    const value = Math.round(position * this.length);
    return this.byTime ? duration(value) : `event ${number(value)}`;
  }

  // The last step at or before a value of the slider.
  stepAt(value) {
    let [step, end] = [0, this.device.stepCount];
    while (end - step > 1) {
      const middle = (step + end) >>> 1;
      if (this.valueOf(middle) <= value) step = middle; else end = middle;
    }
    return step;
  }

  // How long it is from a step to the next.
  gapAfter(step) {
    return (this.times[step + 1] ?? this.times[step]) - this.times[step];
  }

  link(step) {
    const properties = { className: "link", title: `Go to event ${number(step)}`, onclick: () => this.goTo(step) };
    return element("button", properties, duration(this.times[step]));
  }

  // Says when an object began, in the words of `verb`, and when it ended.
  life(verb, from, { until }, ending) {
    return [`${verb} at `, this.link(from), ...until === null ? [] : [`, ${ending} at `, this.link(until)]];
  }

  // Whoever chooses a moment wants to see it, so these two end Play.
  goTo(step, time) {
    this.play(false);
    this.place(clamp(step, 0, this.device.stepCount - 1), time);
  }

  scrub(value) {
    this.play(false);
    this.seek(value);
  }

  place(step, wanted = 0) {
    const [start, gap] = [this.times[step], this.gapAfter(step)], time = clamp(wanted, start, start + gap);
    this.show(step, time, this.byTime ? time : step + (gap && (time - start) / gap));
  }

  seek(wanted) {
    const value = clamp(wanted, 0, this.length), step = this.stepAt(value), gap = this.gapAfter(step);
    const since = this.byTime ? Math.min(value - this.times[step], gap) : (value - step) * gap;
    this.show(step, this.times[step] + Math.floor(since), value);
  }

  show(step, time, value) {
    Object.assign(this, { step, time, value });
    this.slider.value = value;
    const moment = `${duration(time)} · event ${number(step)} of ${number(this.device.stepCount - 1)}`;
    byId("moment").textContent = this.slider.ariaValueText = moment;
    const earlier = time > this.times[step] ? `Last, at ${duration(this.times[step])}: ` : "";
    byId("happening").textContent = byId("happening").title = earlier + this.device.describeStep(step);
    this.onMove();
  }

  play(playing) {
    cancelAnimationFrame(this.frame);
    if (playing !== this.playing) byId("play").textContent = playing ? "Pause" : "Play";
    this.playing = playing;
    if (!playing) return;
    if (this.value > 0.98 * this.length) this.seek(0);
    let last;
    const advance = now => {
      if (now >= this.heldUntil) this.seek(this.value + (now - (last ?? now)) / PLAY_MILLISECONDS * this.length);
      last = now;
      if (this.value < this.length) this.frame = requestAnimationFrame(advance); else this.play(false);
    };
    this.frame = requestAnimationFrame(advance);
  }
}
