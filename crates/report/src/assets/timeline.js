// The slider, and where on it each step lies.

const PLAY_MILLISECONDS = 10000;

class Timeline {
  constructor(device, onMove, onRescale) {
    Object.assign(this, { device, onMove, step: 0, value: 0, playing: false, slider: byId("slider") });
    this.slider.oninput = () => this.seek(Number(this.slider.value));
    this.slider.onkeydown = event => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (by) this.goTo(this.step + by);
      return !by;
    };
    byId("previous").onclick = () => this.goTo(this.step - 1);
    byId("next").onclick = () => this.goTo(this.step + 1);
    byId("play").onclick = () => this.play(!this.playing);
    byId("axis").onchange = () => {
      this.rescale();
      onRescale();
      this.goTo(this.step);
    };
    this.rescale();
  }

  rescale() {
    this.byTime = byId("axis").value === "time";
    this.slider.max = this.length = Math.max(1, this.valueOf(this.device.stepCount - 1));
  }

  valueOf(step) {
    return this.byTime ? this.device.steps.time[step] : step;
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

  seek(value) {
    this.show(this.stepAt(value), Math.max(0, Math.min(value, this.length)));
  }

  goTo(wanted) {
    const step = Math.max(0, Math.min(wanted, this.device.stepCount - 1));
    this.show(step, this.valueOf(step));
  }

  show(step, value) {
    Object.assign(this, { step, value });
    this.slider.value = value;
    const { steps, stepCount } = this.device;
    byId("moment").textContent = `${duration(steps.time[step])} · event ${number(step)} of ${number(stepCount - 1)}`;
    byId("happening").textContent = this.device.describeStep(step);
    this.onMove();
  }

  play(playing) {
    cancelAnimationFrame(this.frame);
    this.playing = playing;
    byId("play").textContent = playing ? "Pause" : "Play";
    if (!playing) return;
    if (this.value > 0.98 * this.length) this.seek(0);
    let last;
    const advance = now => {
      this.seek(this.value + (now - (last ?? now)) / PLAY_MILLISECONDS * this.length);
      last = now;
      if (this.value < this.length) this.frame = requestAnimationFrame(advance); else this.play(false);
    };
    this.frame = requestAnimationFrame(advance);
  }
}
