// The moment in the page's address, as in #device=1&event=118&time=19500000&axis=events.

// Browsers stop heeding a page that changes its address much more often than this.
const ADDRESS_MILLISECONDS = 120;

// What an address asks for. Each part that cannot be had adds a sentence to `corrections`.
class Wish {
  constructor(url) {
    this.parts = new URLSearchParams(new URL(url).hash.slice(1));
    this.corrections = [];
  }

  // The part, if it is a whole number in the range.
  number(name, least, most, instead) {
    const text = this.parts.get(name), value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    const range = least === most ? `only ${number(least)}` : `${number(least)} to ${number(most)}`;
    if (text !== null) this.corrections.push(`The address asks for ${name} ${text}, but the trace has ${range}. ${instead}`);
  }

  axis() {
    const axis = this.parts.get("axis");
    if (axis === "time" || axis === "events") return axis;
    if (axis !== null) this.corrections.push(`The address asks for the axis ${axis}, but there are only time and events.`);
  }
}

class Address {
  // Parts that are undefined are left out.
  set(parts) {
    this.pending = `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value !== undefined))}`;
    if (!this.resting) this.write();
  }

  write() {
    clearTimeout(this.resting);
    this.resting = this.pending && setTimeout(() => this.write(), ADDRESS_MILLISECONDS);
    const hash = this.pending;
    this.pending = undefined;
    try {
      if (hash) history.replaceState(null, "", hash);
    } catch {
      // Refused for now, or for good in a sandboxed frame. The page works without it.
      this.pending = hash;
    }
  }
}
