// "Try it yourself". It knows the rule for one Move, and nothing of the algorithm.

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
    const route = element("span", "stop", ...words(` ${from} → ${to}`));
    const button = element("button", "", number, ...words(name), route);
    button.onclick = () => this.pick(e);
    return button;
  }

  waiting() {
    return [...this.data.items.keys()].filter((e) => !this.moves.includes(e));
  }

  fits(e) {
    const { items, warehouses } = this.data;
    const there = items[e].target;
    const place = ({ source, target }, i) => (this.moves.includes(i) ? target : source);
    return items.filter((item, i) => place(item, i) === there).length < warehouses[there].capacity;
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
    this.network.show({ moves }, { blamed: refused?.target });
    say("outcome", refused ? this.refusal(refused) : this.standing(canMove));
    const deadlocked = !canMove && this.waiting().length > 0;
    byId("outcome").classList.toggle("bad", refused !== null || deadlocked);
    const names = moves.map((e) => this.data.items[e].name);
    say("history", moves.length ? `Your moves: ${names.join(", ")}` : "");
    this.choices.forEach((button, e) => (button.disabled = moves.includes(e)));
    byId("undo").disabled = byId("restart").disabled = moves.length === 0;
    byId("first-fit").disabled = !canMove;
  }

  refusal({ name, target }) {
    return `Refused: ${this.data.warehouses[target].name} is full, so ${name} cannot move there now.`;
  }

  standing(canMove) {
    const { solvable, overLimit, verdict } = this.data;
    if (canMove) return "Pick an item, here or in the drawing. It moves if its target has a free place.";
    if (this.waiting().length === 0) {
      const delivered = "every item is at its target.";
      return overLimit ? `Over the move limit, though ${delivered} ${verdict}` : `Solved: ${delivered}`;
    }
    const advice = solvable
      ? "Each move was legal, but the order was wrong. Undo, and find a better one."
      : `No order of direct moves avoids that. ${verdict}`;
    return `Deadlock: every waiting item's target is full. ${advice}`;
  }
}
