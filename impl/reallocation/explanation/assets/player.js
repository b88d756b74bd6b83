// Steps through the recorded run. It decides nothing: every state came from the checked kernel.

const PACE = 1400; // milliseconds a step

class Player {
  constructor(data, network) {
    Object.assign(this, { data, network, steps: data.steps, index: 0, timer: null });
    this.code = new CodePanel(data);
    this.invariant = new InvariantPanel(data);
    this.plot = new MeasurePlot(data);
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
    return this.steps.length - 1;
  }

  // After the last case (III) comes the first again.
  nextTurn() {
    const turns = this.steps.flatMap((step, i) => (step.turns ? [i] : []));
    return turns.find((i) => i > this.index) ?? turns[0];
  }

  jump(index) {
    this.pause();
    this.index = Math.max(0, Math.min(index, this.last));
    this.show();
  }

  play() {
    if (this.index === this.last) this.jump(0);
    this.timer = setInterval(() => {
      this.index += 1;
      if (this.index === this.last) this.pause();
      this.show();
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
    const { before, after } = this.steps[this.index];
    this.steps = single ? this.data.singleSteps : this.data.steps;
    this.jump(this.steps.findIndex((step) => step.after >= Math.min(before + 1, after)));
  }

  show() {
    const step = this.steps[this.index];
    const state = this.data.states[step.after];
    this.network.show(state, { cycle: step.cycle, blamed: this.data.overfull });
    this.showStory(step);
    this.code.show(step.lines);
    this.invariant.show(state);
    this.plot.show(step.after);
    this.showControls();
  }

  showStory(step) {
    const ended = this.index === this.last;
    for (const part of ["case", "title", "why", "what"]) say(part, step[part]);
    byId("story").classList.toggle("turning", Boolean(step.cycle));
    showLists(this.data, step);
    byId("lists").hidden = ended && !step.cycle;
    say("verdict", this.data.verdict);
    byId("verdict").hidden = !ended;
  }

  showControls() {
    Object.assign(byId("scrub"), { max: this.last, value: this.index });
    byId("position").textContent = `${this.index} / ${this.last}`;
    byId("back").disabled = this.index === 0;
    byId("forward").disabled = this.index === this.last;
    byId("next-turn").disabled = this.nextTurn() === undefined;
  }
}
