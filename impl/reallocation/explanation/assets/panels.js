// The kernel's source and the invariant, beside the drawing.

class CodePanel {
  constructor({ code }) {
    this.list = byId("code");
    this.lines = code.map((line) => {
      const [statement, comment = ""] = line.split(/(?=#)(.*)/);
      return element("li", "", statement, element("i", "", comment));
    });
    this.list.append(...this.lines);
  }

  show(taken) {
    this.lines.forEach((line, i) => line.classList.toggle("taken", taken.includes(i)));
    const [first, last] = [this.lines[taken[0] ?? 0], this.lines[taken.at(-1) ?? 0]];
    const middle = (first.offsetTop + last.offsetTop + last.offsetHeight) / 2;
    this.list.scrollTop = Math.min(first.offsetTop, middle - this.list.clientHeight / 2);
  }
}

class InvariantPanel {
  constructor({ clauses }) {
    this.values = clauses.map(({ name, statement }) => {
      const value = element("span", "value");
      const parts = [element("code", "", name), value, element("p", "", ...prose(statement))];
      byId("clauses").append(element("li", "", ...parts));
      return value;
    });
  }

  show({ readings }) {
    readings.forEach((reading, i) => this.values[i].replaceChildren(...words(reading)));
  }
}
