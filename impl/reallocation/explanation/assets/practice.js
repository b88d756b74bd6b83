// "Try it yourself". It can judge one move and recognise a dead end, but it cannot find a plan.

class Practice {
  constructor(data, network) {
    Object.assign(this, { data, network, moves: [] });
    this.keys = {
      ArrowLeft: () => this.rewind(-1),
      ArrowRight: () => this.pick(this.waiting().find((e) => this.fits(e))),
      Home: () => this.rewind(0),
    };
    const buttons = { undo: "ArrowLeft", "first-fit": "ArrowRight", restart: "Home" };
    for (const [id, key] of Object.entries(buttons)) byId(id).onclick = this.keys[key];
    this.choices = data.items.map((item, e) => this.choice(item, e));
    byId("choices").append(...this.choices);
  }

  choice({ name, tag, source, target }, e) {
    const [from, to] = [source, target].map((v) => this.data.warehouses[v].short);
    const number = tag === plain(name) ? "" : `${tag} `;
    const choice = button(`${name} `, () => this.pick(e));
    choice.prepend(number);
    choice.append(element("span", "stop", ...words(`${from} → ${to}`)));
    return choice;
  }

  waiting(moves = this.moves) {
    return [...this.data.items.keys()].filter((e) => !moves.includes(e));
  }

  hasRoom(v, moves = this.moves) {
    const { items, warehouses } = this.data;
    const held = items.filter((item, e) => (moves.includes(e) ? item.target : item.source) === v);
    return held.length < warehouses[v].capacity;
  }

  fits(e) {
    return this.hasRoom(this.data.items[e].target);
  }

  // The waiting items that no chain of waiting edges joins to a free place.
  // By Theorem 1, a plan still exists exactly when there are none.
  cutOff(moves) {
    const joined = new Set([...this.data.warehouses.keys()].filter((v) => this.hasRoom(v, moves)));
    const waiting = this.waiting(moves).map((e) => this.data.items[e]);
    for (const v of joined) {
      for (const pair of waiting.map(ends)) if (pair.includes(v)) pair.forEach((w) => joined.add(w));
    }
    return waiting.filter(({ source }) => !joined.has(source));
  }

  // How many of the moves were made before the one that left no plan.
  soundMoves() {
    return this.moves.findIndex((_, i) => this.cutOff(this.moves.slice(0, i + 1)).length > 0);
  }

  pick(e) {
    if (!this.waiting().includes(e)) return;
    const refused = this.fits(e) ? null : this.data.items[e];
    if (!refused) this.moves.push(e);
    this.show(refused);
  }

  rewind(keep) {
    this.moves = this.moves.slice(0, keep);
    this.show();
  }

  show(refused = null) {
    const { moves } = this;
    const canMove = this.waiting().some((e) => this.fits(e));
    const stuck = !canMove && this.waiting().length > 0;
    const fatal = stuck && this.data.solvable ? this.soundMoves() : null;
    const blamed = refused ? [refused.target] : [];
    this.network.show({ moves }, { blamed, active: fatal === null ? [] : [moves[fatal]] });
    say("standing", refused && canMove ? this.refusal(refused) : this.standing(canMove, fatal));
    byId("standing").classList.toggle("bad", refused !== null || stuck);
    byId("go-back").hidden = fatal === null;
    byId("go-back").textContent = `Go back to before move ${fatal + 1}`;
    byId("go-back").onclick = () => this.rewind(fatal);
    const names = moves.map((e, i) => `${i + 1}. ${this.data.items[e].name}`);
    say("history", moves.length ? `Your moves: ${names.join(", ")}` : "");
    this.choices.forEach((choice, e) => (choice.disabled = moves.includes(e)));
    byId("undo").disabled = byId("restart").disabled = moves.length === 0;
    byId("first-fit").disabled = !canMove;
  }

  refusal({ name, target }) {
    return `Refused: ${this.data.warehouses[target].name} is full, so ${name} cannot move there now.`;
  }

  standing(canMove, fatal) {
    const { feasible, verdict } = this.data;
    if (canMove) return "Pick an item, here or in the drawing. It moves if its target has a free place.";
    if (this.waiting().length === 0) {
      const delivered = "every item is at its target.";
      return feasible ? `Solved: ${delivered}` : `Over the move limit, though ${delivered} ${verdict}`;
    }
    const why = fatal === null ? `No order of direct moves avoids that. ${verdict}` : this.blame(fatal);
    return `Deadlock: every waiting item's target is full. ${why}`;
  }

  blame(fatal) {
    const { name, target } = this.data.items[this.moves[fatal]];
    const lost = this.cutOff(this.moves.slice(0, fatal + 1)).map((item) => item.name);
    const last = lost.length > 8 ? `${lost.splice(7).length} more` : lost.pop(); // a cycle has two or more
    const listed = `${lost.join(", ")} and ${last}`;
    return `The fatal move was move ${fatal + 1}: ${name} to ${this.data.warehouses[target].name}.
      Before it, a plan still existed. It filled the last free place in the warehouses that ${listed} must move between.`;
  }
}
