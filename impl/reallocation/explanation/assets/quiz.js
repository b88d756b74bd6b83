// "Predict": asks for the rule, then for the pointer. Every answer and objection is in the data.

class Quiz {
  constructor(player) {
    Object.assign(this, { player, data: player.data, step: null });
  }

  // Begins the questions on a step. With null, asks nothing.
  pose(step) {
    Object.assign(this, { step: step?.question ? step : null, knowsRule: false });
    this.reply("");
  }

  // As much of the step as gives no answer away.
  veiled() {
    const { before, after, rule, why, cycle, count, edges } = this.step;
    const here = this.data.warehouses[this.data.states[before].pointer].name;
    const asked = { before, after, case: "?", title: "Your turn", why: `The pointer is at ${here}.` };
    if (!this.knowsRule) return asked;
    return { ...asked, case: rule, rule, why, cycle, count, edges: rule === "(I)" ? edges : [] };
  }

  show() {
    byId("quiz").hidden = !this.step;
    if (!this.step) return;
    const { objections, given } = this.step.question;
    const rules = Object.keys(objections).map((rule) => button(rule, () => this.guessRule(rule)));
    const places = this.data.warehouses.map(({ short }, v) => button(short, () => this.guessPointer(v)));
    places.push(button("nowhere", () => this.guessPointer(null)));
    say("question", this.knowsRule ? `${given} ${this.pointerQuestion()}` : "Which rule comes next?");
    byId("answers").replaceChildren(...(this.knowsRule ? places : rules));
  }

  pointerQuestion() {
    if (this.step.rule !== "(III)") return "Where does the pointer go?";
    return `Where is the pointer after ${byId("single").checked ? "one rotation" : "all the rotations of this (III)"}?`;
  }

  guessRule(rule) {
    const objection = this.step.question.objections[rule];
    if (objection) return this.reply(`Not ${rule}. ${objection}`, "bad");
    this.knowsRule = true;
    this.reply(`Right: ${rule}.`);
    this.player.show();
    byId("answers").firstChild.focus({ preventScroll: true }); // the button that had it is gone
  }

  guessPointer(v) {
    if (!this.step || !this.knowsRule) return;
    const reason = this.step.question.pointer_reason;
    if (v !== this.data.states[this.step.after].pointer) return this.reply(`No. ${reason}`, "bad");
    this.player.jump(this.player.index + 1);
    this.reply(`Right. ${reason} Press Step for the next question.`);
  }

  reply(text, look = "") {
    say("reply", text);
    byId("reply").className = `remark ${look}`;
    if (text) byId("reply").scrollIntoView({ block: "nearest" });
  }
}
