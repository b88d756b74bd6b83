// The measure, plotted against the kernel's steps.

class MeasurePlot {
  constructor({ states }) {
    this.states = states;
    const [width, height] = [Math.max(states.length - 1, 1), Math.max(states[0].measure, 1)];
    this.points = states.map(({ measure }, i) => `${i},${height - measure}`);
    byId("plot").setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.set(".axes", "d", `M0,0 V${height} H${width}`);
    this.set(".whole", "points", this.points.join(" "));
  }

  show(index) {
    const { unscanned, path, carried, measure } = this.states[index];
    this.set(".so-far", "points", this.points.slice(0, index + 1).join(" "));
    this.set(".now", "d", `M${this.points[index]} h0`);
    byId("measure").replaceChildren(
      `3 × ${unscanned} unscanned + 2 × ${path.length - carried} on P + ${carried} rotated = `,
      element("b", "", measure),
      `, from 3m = ${this.states[0].measure}`,
    );
  }

  set(selector, attribute, value) {
    byId("plot").querySelector(selector).setAttribute(attribute, value);
  }
}
