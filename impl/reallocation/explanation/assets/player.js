// Steps through the recorded run. It decides nothing: every state came with the page.

const PACE = 1200; // milliseconds a frame
const LINK = /^#(step|single)=(\d+)(-after)?$/; // `single` counts single rotations as steps

// A step is shown twice, before and after. The start and the end change nothing, so once will do.
function framesOf(steps) {
  return steps.flatMap((step, number) =>
    (step.changes ? ["before", "after"] : ["still"]).map((when) => ({ step, number, when })),
  );
}

class Player {
  constructor(data, network) {
    Object.assign(this, { data, network, frames: framesOf(data.steps), index: 0, timer: null });
    this.panels = new Panels(data);
    this.quiz = new Quiz(this);
    this.keys = {
      ArrowLeft: () => this.jump(this.index - 1),
      ArrowRight: () => this.jump(this.index + 1),
      Home: () => this.jump(0),
      End: () => this.jump(this.last),
      " ": () => (this.timer === null ? this.play() : this.pause()),
      3: () => this.jump(this.nextTurn() ?? this.index),
      s: () => byId("single").click(),
    };
    const buttons = { back: "ArrowLeft", forward: "ArrowRight", play: " ", "next-turn": 3 };
    for (const [id, key] of Object.entries(buttons)) byId(id).onclick = this.keys[key];
    byId("scrub").oninput = ({ target }) => this.jump(target.valueAsNumber);
    byId("single").onchange = ({ target }) => this.useSingleSteps(target.checked);
    byId("single").checked = false; // a reload may have kept it
  }

  get last() {
    return this.frames.length - 1;
  }

  // After the last case (III) comes the first again.
  nextTurn() {
    const turns = this.frames.flatMap(({ step, when }, i) => (step.case === "(III)" && when === "before" ? [i] : []));
    return turns.find((i) => i > this.index) ?? turns[0];
  }

  predict(predicting) {
    this.predicting = predicting;
    const asksNothing = this.frames[this.index].when !== "before";
    this.jump(this.index + (predicting && asksNothing ? 1 : 0));
  }

  jump(index) {
    this.pause();
    this.go(Math.max(0, Math.min(index, this.last)));
  }

  go(index) {
    const leavesStart = this.index === 0 && index > 0;
    const { step, when } = this.frames[(this.index = index)];
    if (leavesStart) byId("problem").open = false;
    this.quiz.pose(this.predicting && when === "before" ? step : null);
    this.show();
    if (leavesStart) byId("stage").scrollIntoView();
    this.writeLink();
  }

  link() {
    const { number, when } = this.frames[this.index];
    return `#${byId("single").checked ? "single" : "step"}=${number}${when === "after" ? "-after" : ""}`;
  }

  writeLink() {
    try {
      if (this.index > 0 || location.hash) history.replaceState(null, "", this.link());
    } catch {
      // In a notebook or the lab, the page has no address of its own.
    }
  }

  // Goes to the step that a link names. Returns whether it names one.
  follow(link) {
    const [, kind, wanted, after] = LINK.exec(link) ?? [];
    if (!kind) return false;
    byId("single").checked = kind === "single";
    this.frames = framesOf(kind === "single" ? this.data.singleSteps : this.data.steps);
    const index = this.frames.findIndex(({ number, when }) => number === +wanted && !(after && when === "before"));
    this.jump(index < 0 ? this.last : index);
    return true;
  }

  play() {
    if (this.index === this.last) this.jump(0);
    this.timer = setInterval(() => {
      this.go(Math.min(this.index + 1, this.last));
      if (this.index === this.last || this.quiz.step) this.pause();
    }, PACE);
    byId("play").textContent = "Pause";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    byId("play").textContent = "Play";
  }

  // Opening a step goes to the first of its parts.
  useSingleSteps(single) {
    const { before, after } = this.frames[this.index].step;
    this.frames = framesOf(single ? this.data.singleSteps : this.data.steps);
    this.jump(this.frames.findIndex(({ step }) => step.after >= Math.min(before + 1, after)));
  }

  show() {
    const { states, warehouses } = this.data;
    const { when } = this.frames[this.index];
    const step = this.quiz.step ? this.quiz.veiled() : this.frames[this.index].step;
    const state = states[when === "before" ? step.before : step.after];
    this.network.show(state, {
      cycle: step.cycle,
      active: step.edges,
      was: states[step.before].pointer,
      blamed: warehouses.flatMap(({ overfull }, v) => (overfull ? [v] : [])),
    });
    this.showStory(step, when);
    this.quiz.show();
    this.panels.keepingCodeInView(() => {
      showCount(this.data, step.count, when);
      this.panels.show(step, state, when);
    });
    this.showControls();
  }

  showStory(step, when) {
    const { states, outcome } = this.data;
    const ended = this.index === this.last;
    byId("story").dataset.when = when;
    byId("story").classList.toggle("turning", Boolean(step.cycle));
    for (const part of ["case", "title", "why"]) say(part, step[part]);
    say("what", when === "before" ? "Press Step to see it." : step.what);
    const row = (index) => pathRow(this.data, states[index], step.edges ?? []);
    byId("path-before").replaceChildren(...row(step.before));
    byId("path-after").replaceChildren(...(when === "after" ? row(step.after) : []));
    byId("after").hidden = Boolean(this.quiz.step);
    say("verdict", ended ? outcome : "");
    byId("verdict").classList.toggle("bad", Boolean(step.fault));
  }

  showControls() {
    Object.assign(byId("scrub"), { max: this.last, value: this.index });
    byId("position").textContent = `${this.frames[this.index].number} / ${this.frames.at(-1).number}`;
    byId("back").disabled = this.index === 0;
    byId("forward").disabled = this.index === this.last;
    byId("next-turn").disabled = this.nextTurn() === undefined;
  }
}
