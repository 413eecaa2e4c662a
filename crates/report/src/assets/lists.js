// Long lists, of which every item can be reached.

const ABSENT_PER_PAGE = 5;

// A field for a whole number within a range, which says so when it has to take another.
class NumberField {
  constructor(noun, least, onChoose) {
    Object.assign(this, { least, most: least, value: least });
    this.input = element("input", { type: "number", min: least, value: least, ariaLabel: noun });
    this.correction = element("span", { className: "correction", role: "status" });
    this.input.oninput = () => {
      const typed = this.input.value, wanted = Number(typed);
      if (typed !== "") this.value = clamp(Math.trunc(wanted), least, this.most);
      const isRight = typed === "" || wanted === this.value;
      this.correction.textContent = isRight ? "" : `There is no ${noun} ${typed}, so this is ${noun} ${this.value}.`;
      onChoose();
    };
    this.input.onchange = () => this.input.value = this.value;
  }

  limit(most) {
    this.input.max = this.most = most;
  }

  set(value) {
    if (value === this.value) return;
    this.input.value = this.value = value;
    this.correction.textContent = "";
  }
}

// Shows a list a page at a time. The chosen page outlasts a moment at which the list is shorter.
class Pager {
  constructor(container, size, noun, when, onTurn) {
    Object.assign(this, { size, noun, when, wanted: 0, page: 0, label: element("span"), pages: element("span") });
    const turnTo = page => {
      this.wanted = page;
      onTurn();
    };
    const turn = (text, by) => element("button", { onclick: () => turnTo(this.page + by) }, text);
    this.buttons = [turn("Previous", -1), turn("Next", 1)];
    this.field = new NumberField("page", 1, () => turnTo(this.field.value - 1));
    this.choice = element("label", {}, "Page ", this.field.input, this.pages);
    container.replaceChildren(...this.buttons, this.choice, this.label, this.field.correction);
  }

  rewind() {
    this.wanted = 0;
  }

  take(items) {
    const last = Math.max(0, Math.ceil(items.length / this.size) - 1);
    this.page = Math.min(this.wanted, last);
    const start = this.page * this.size, shown = items.slice(start, start + this.size);
    const focused = this.buttons.indexOf(document.activeElement);
    this.buttons.forEach((button, side) => {
      button.hidden = last === 0;
      button.disabled = this.page === side * last;
    });
    if (this.buttons[focused]?.disabled) this.buttons[1 - focused].focus({ preventScroll: true });
    this.choice.hidden = last < 2;
    this.field.limit(last + 1);
    this.field.set(this.page + 1);
    this.pages.textContent = ` of ${number(last + 1)}`;
    this.label.textContent = (last ? `${number(start + 1)} to ${number(start + shown.length)} of ` : "")
      + `${counted(items.length, this.noun)} ${this.when}`;
    return shown;
  }
}

// Objects that a section would show at another moment, with links to when. `life` words those.
class Absent {
  constructor(container, noun, life) {
    const pager = element("div", { className: "pager" });
    Object.assign(this, { container, list: element("div") });
    this.pager = new Pager(pager, ABSENT_PER_PAGE, noun, "at other moments", () => this.show(this.objects));
    this.rows = new Kept(object => element("p", {}, element("b", {}, object.label), " ", ...life(object)));
    container.replaceChildren(this.list, pager);
  }

  show(objects) {
    this.objects = objects;
    setChildren(this.list, this.rows.of(this.pager.take(objects)));
    this.container.hidden = objects.length === 0;
  }
}
