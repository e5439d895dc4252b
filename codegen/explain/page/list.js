"use strict";

// el makes an element. Strings among its children become text, never markup.
function el(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const span = (className, ...children) => el("span", className, ...children);
const byId = id => document.getElementById(id);
const clamp = (n, low, high) => Math.max(low, Math.min(n, high));

const rowHeight = 20; // as --row in page.css

// A List is a list box that draws only the rows in view.
class List {
  items = [];
  cursor = -1;

  // draw(item, row) fills an element; choose(item, target) is told of a click or a key.
  constructor(id, draw, choose) {
    Object.assign(this, { box: byId(id), rows: el("div", "rows"), draw, choose });
    this.box.className = "list";
    this.box.role = "listbox";
    this.box.tabIndex = 0;
    this.box.append(this.rows);
    this.box.addEventListener("scroll", () => this.render());
    this.box.addEventListener("keydown", event => this.press(event));
    this.box.addEventListener("click", event => {
      const row = event.target.closest(".row");
      if (row) this.pick(Number(row.dataset.index), event.target);
    });
    new ResizeObserver(() => this.render()).observe(this.box);
  }

  get page() {
    return Math.max(1, Math.floor(this.box.clientHeight / rowHeight));
  }

  press(event) {
    const far = this.items.length;
    const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -this.page, PageDown: this.page, Home: -far, End: far, Enter: 0 }[event.key];
    if (distance === undefined || far === 0) return;
    event.preventDefault();
    this.pick(clamp(this.cursor + distance, 0, far - 1));
  }

  pick(index, target) {
    this.choose(this.items[index], target);
    this.moveTo(index);
  }

  // moveTo puts the cursor on a row, or on none for -1, and brings it into view.
  moveTo(index) {
    this.cursor = index;
    this.rows.style.height = `${this.items.length * rowHeight}px`;
    const top = index * rowHeight, view = this.box.clientHeight;
    const nearest = clamp(this.box.scrollTop, top + rowHeight - view, top);
    if (index >= 0 && nearest !== this.box.scrollTop) {
      const isStep = Math.abs(nearest - this.box.scrollTop) <= rowHeight && document.activeElement === this.box;
      this.box.scrollTop = isStep ? nearest : top - Math.floor(this.page / 3) * rowHeight;
    }
    this.render();
  }

  render() {
    const first = clamp(Math.floor(this.box.scrollTop / rowHeight) - 2, 0, this.items.length);
    const rows = this.items.slice(first, first + this.page + 6).map((item, i) => {
      const row = el("div", "row");
      row.id = `${this.box.id}-${first + i}`;
      row.role = "option";
      row.dataset.index = first + i;
      row.ariaSelected = first + i === this.cursor;
      row.ariaPosInSet = first + i + 1;
      row.ariaSetSize = this.items.length;
      this.draw(item, row);
      return row;
    });
    this.rows.style.paddingTop = `${first * rowHeight}px`;
    this.rows.replaceChildren(...rows);
    this.box.setAttribute("aria-activedescendant", this.cursor < 0 ? "" : `${this.box.id}-${this.cursor}`);
  }
}
