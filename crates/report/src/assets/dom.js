// Elements, colours and the wording of numbers.

const byId = id => document.getElementById(id);

// Strings among the children become text nodes. Nothing on this page is ever parsed as markup.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const muted = text => element("span", { className: "muted" }, text);

const palette = new Proxy({}, {
  get: (known, name) => known[name] ??= getComputedStyle(document.body).getPropertyValue(`--${name}`).trim(),
});

// Sizes a canvas for the screen, and returns a context that draws in CSS pixels.
function contextOf(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.height = `${height}px`;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

const number = value => value.toLocaleString("en-US");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const dimensions = ([width, height, depth]) => `${width} × ${height}${depth > 1 ? ` × ${depth}` : ""}`;

function bytes(size) {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  let unit = 0;
  for (; size >= 1024 && unit < units.length - 1; unit++) size /= 1024;
  return `${Number(size.toFixed(size < 10 ? 2 : 1))} ${units[unit]}`;
}

// Only none is 0% and only all is 100%.
function percent(part, whole) {
  if (part === 0 || part === whole) return part === 0 ? "0%" : "100%";
  const value = 100 * part / whole;
  return value < 0.1 ? "<0.1%" : value > 99.9 ? ">99.9%" : `${Number(value.toFixed(1))}%`;
}

function duration(micros) {
  return micros < 1e6 ? `${Number((micros / 1e3).toFixed(2))} ms` : `${Number((micros / 1e6).toFixed(3))} s`;
}

// Whether an object fits what is typed into a search field.
function matcher(field) {
  const text = field.value.trim().toLowerCase();
  return object => !text || object.label.toLowerCase().includes(text) || object.handle === text;
}

// Shows a long list a page at a time.
class Pager {
  constructor(container, size, noun, when, onTurn) {
    Object.assign(this, { size, noun, when, page: 0, label: element("span") });
    const turn = (text, by) => element("button", { onclick: () => { this.page += by; onTurn(); } }, text);
    this.buttons = [turn("Previous", -1), turn("Next", 1)];
    container.replaceChildren(...this.buttons, this.label);
  }

  take(items) {
    const last = Math.max(0, Math.ceil(items.length / this.size) - 1);
    this.page = Math.min(this.page, last);
    const start = this.page * this.size, shown = items.slice(start, start + this.size);
    this.buttons.forEach((button, side) => {
      button.hidden = last === 0;
      button.disabled = this.page === side * last;
    });
    this.label.textContent = (last ? `${number(start + 1)} to ${number(start + shown.length)} of ` : "")
      + `${counted(items.length, this.noun)} ${this.when}`;
    return shown;
  }
}
