// Beside the drawing: the rules, the contracts, the coins, the kernel and the invariant.

const SPARE_CELLS = 4; // of the array `path`, shown on each side of P

class Panels {
  constructor(data) {
    this.data = data;
    this.lines = data.code.map((line) => {
      const [statement, comment = ""] = line.split(/(?=#)(.*)/);
      return element("li", "", statement, element("i", "", comment));
    });
    byId("code").append(...this.lines);
    this.clauses = data.clauses.map(({ name, statement }) =>
      element("li", "", element("code", "", name), element("span"), element("p", "", ...words(statement))),
    );
    byId("clauses").append(...this.clauses);
    byId("clause-count").textContent = data.clauses.length;
  }

  // `state` is the one in the drawing: that before the step, or that after it.
  show(step, state, when) {
    for (const rule of byId("rules").querySelectorAll("li")) {
      rule.setAttribute("aria-current", rule.dataset.rule === step.rule);
    }
    this.showContracts(step, when);
    this.showCoins(state);
    if (this.lines.length === 0) return; // another program's run
    this.showVariables(this.data.states[step.before], state);
    this.showCells(state);
    this.showCode(step.lines ?? []);
    this.showClauses(state);
  }

  // A step may open the count, or scroll to it. A reader who has scrolled to the code stays with it.
  keepingCodeInView(update) {
    const [proof, code] = [byId("proof"), byId("code")];
    const [view, before] = [proof, code].map((it) => it.getBoundingClientRect());
    const isRead = proof.scrollTop > 0 && code.closest("details").open && before.top < view.bottom && before.bottom > view.top;
    update();
    if (!isRead) return;
    proof.scrollTop += code.getBoundingClientRect().top - before.top;
    const marked = this.lines.filter((line) => line.matches(".taken"));
    for (const line of marked.reverse()) line.scrollIntoView({ block: "nearest" });
  }

  // The row `other` is for a fault that is none of the three contracts.
  showContracts({ reasons = {}, fault }, when) {
    const rows = [...byId("contracts").children];
    const broken = fault && when !== "before" ? (rows.find(({ id }) => id === fault) ?? byId("other")) : null;
    byId("contracts").dataset.when = when;
    byId("other").firstChild.textContent = fault;
    for (const row of rows) {
      row.classList.toggle("broken", row === broken);
      row.querySelector(".reason").replaceChildren(...words(reasons[row === broken ? fault : row.id] ?? ""));
    }
    if (broken && byId("count").hidden) byId("proof").scrollTop = broken.offsetTop - byId("proof").offsetTop - 30;
  }

  showCoins({ unscanned, path, carried, measure }) {
    byId("measure").replaceChildren(
      `3 × ${unscanned} unscanned + 2 × ${path.length - carried} unrotated on P + 1 × ${carried} rotated = `,
      element("b", "", measure),
      ` of ${counted(this.data.states[0].measure, "coin")} left.`,
    );
  }

  variables({ pointer, root, lo, carried, path, moves, free, first }) {
    const { warehouses, items } = this.data;
    const vertex = (v) => warehouses[v]?.short ?? "past the last";
    const edge = (e) => (items[e] ? `\u2068${items[e].tag}\u2069` : "-1");
    const each = (show) => warehouses.map(({ short }, v) => [`${short}: `, show(v)]);
    const scalars = { pointer: vertex(pointer), root: vertex(root), done: moves.length };
    const marks = { lo, mid: lo + carried, hi: lo + path.length };
    const named = (values) => Object.entries(values).map(([name, value]) => [`${name} = `, value]);
    return [
      ["", named(scalars)],
      ["free", each((v) => free[v])],
      ["first", each((v) => edge(first[v]))],
      ["order", moves.map((e) => ["", edge(e)])],
      ["path", named(marks)],
    ];
  }

  // A value that the step has changed is marked.
  showVariables(before, state) {
    const old = this.variables(before);
    const rows = this.variables(state).map(([name, values], row) => {
      const shown = values.map(([label, value], i) =>
        element(old[row][1][i]?.[1] === value ? "span" : "mark", "", ...words(label + value)),
      );
      return element("p", "row", ...(name ? [element("b", "", name)] : []), ...shown);
    });
    byId("variables").replaceChildren(...rows);
  }

  // `hi` may stand just past the last cell.
  showCells({ cells, lo, carried, path }) {
    const marks = Object.entries({ lo, mid: lo + carried, hi: lo + path.length });
    const shown = [...cells, null].map((e, i) => {
      const look = i < lo || i >= lo + path.length ? "unused" : i < lo + carried ? "carried" : "";
      const cell = chip(this.data.items[e]?.tag ?? "\u00a0", e === null ? "past" : look);
      const names = marks.filter(([, at]) => at === i).map(([name]) => name);
      return element("li", "", element("small", "", i), cell, element("b", "", names.join("\n")));
    });
    byId("cells").replaceChildren(...shown.slice(Math.max(0, lo - SPARE_CELLS), lo + path.length + SPARE_CELLS));
  }

  showCode(taken) {
    this.lines.forEach((line, i) => line.classList.toggle("taken", taken.includes(i)));
    byId("code").scrollTop = this.lines[taken[0] ?? 0].offsetTop - 4;
  }

  showClauses({ readings, false_clauses }) {
    this.clauses.forEach((clause, i) => {
      clause.classList.toggle("broken", false_clauses.includes(this.data.clauses[i].name));
      clause.children[1].replaceChildren(...words(readings[i] ?? ""));
    });
  }
}
