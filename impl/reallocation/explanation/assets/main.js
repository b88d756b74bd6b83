// Joins the parts, and switches between watching, predicting and trying.

const data = JSON.parse(byId("data").textContent);
say("notes", data.notes.join(" "));

const network = new NetworkView(data);
const player = new Player(data, network);
const practice = new Practice(data, network);
const modes = { watch: player, predict: player, practise: practice };
let mode, modeName;

function enter(name) {
  [mode, modeName] = [modes[name], name];
  document.body.classList.toggle("practising", mode === practice);
  for (const id of Object.keys(modes)) byId(id).setAttribute("aria-pressed", id === name);
  if (mode === practice && data.items.length > CROWD) byId("problem").open = false; // the drawing needs the room
  player.predict(name === "predict");
  mode.show();
}

function onKey(event) {
  const action = mode.keys[event.key] ?? mode.keys[event.key.toLowerCase()];
  // Space belongs to a control that was reached with the keyboard.
  const taken = event.key === " " && event.target.matches("button, summary, #single");
  if (!action || taken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

// The lab makes a new page after each edit. With these two it carries the reader's place over.
const folds = [...document.querySelectorAll("details")];

window.bookmark = () => ({
  modeName,
  link: player.link(),
  knowsRule: player.quiz.knowsRule,
  moves: practice.moves,
  wantsZoom: network.wantsZoom,
  open: folds.map(({ open }) => open),
  scrolled: [scrollY, byId("proof").scrollTop],
});

window.resume = ({ modeName, link, knowsRule, moves, wantsZoom, open, scrolled }, isSameRun) => {
  enter(modeName);
  if (isSameRun) {
    player.follow(link);
    player.quiz.knowsRule = knowsRule;
    practice.moves = [...moves];
    network.zoom((network.wantsZoom = wantsZoom) ?? network.zoomed);
    mode.show();
  }
  folds.forEach((fold, i) => (fold.open = open[i]));
  scrollTo(0, scrolled[0]);
  byId("proof").scrollTop = scrolled[1];
};

for (const name of Object.keys(modes)) byId(name).onclick = () => enter(name);
network.onPick(".tag, .item", (e) => mode === practice && practice.pick(e));
network.onPick(".warehouse", (v) => mode === player && player.quiz.guessPointer(v));
document.addEventListener("keydown", onKey);
// A clicked control gives up the focus, so that Space then plays.
document.addEventListener("click", ({ detail }) => detail > 0 && document.activeElement.blur());
const linked = location.hash; // read before the first step is shown, which writes it
enter("watch");
if (!player.follow(linked) && data.opensAtEnd) player.jump(player.last);
addEventListener("hashchange", () => player.follow(location.hash) && mode === practice && enter("watch"));
