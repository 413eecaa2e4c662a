// Elements and colours.

const byId = id => document.getElementById(id);
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

// Strings among the children become text nodes. Nothing on this page is ever parsed as markup.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const muted = text => element("span", { className: "muted" }, text);

// In a narrow window a row becomes a card, in which each cell carries its column's title.
function cell(title, className, ...children) {
  const made = element("td", { className }, ...children);
  made.dataset.title = title;
  return made;
}

// Like `replaceChildren`, but the child that has the focus stays in the document, and so keeps it.
// If that child has to go, the focus stays in its section.
function setChildren(parent, children) {
  const wanted = new Set(children), focused = [...parent.children].find(it => it.contains(document.activeElement));
  if (focused && !wanted.has(focused)) parent.closest("section").focus({ preventScroll: true });
  [...parent.children].filter(child => !wanted.has(child)).forEach(child => child.remove());
  if (children.every((child, at) => child === parent.children[at])) return;
  const at = children.indexOf(focused);
  if (at < 0) return parent.replaceChildren(...children);
  focused.before(...children.slice(0, at));
  focused.after(...children.slice(at + 1));
}

// What `make` gave for each key that is still shown, so that no element is replaced under the pointer.
class Kept {
  constructor(make) {
    Object.assign(this, { make, made: new Map() });
  }

  of(keys) {
    this.made = new Map(keys.map(key => [key, this.made.get(key) ?? this.make(key)]));
    return [...this.made.values()];
  }
}

// The colours of the current theme.
const palette = {};

function readPalette() {
  const style = getComputedStyle(document.body);
  const names = "line muted used budget incident empty buffer image aliased resident fresh evicted";
  for (const name of names.split(" ")) palette[name] = style.getPropertyValue(`--${name}`).trim();
}

// Sizes a canvas for the screen, and returns a context that draws in CSS pixels.
function contextOf(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.height = `${height}px`;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

const typedIn = field => field.value.trim().toLowerCase();

// Whether an object fits what is typed into a search field. Programs print handles in several ways.
function matcher(field) {
  const text = typedIn(field), handle = /^(0x[\da-f]+|\d+)$/.test(text) ? Number(text) || null : null;
  return object => !text || object.label.toLowerCase().includes(text) || object.rawHandle === handle;
}
