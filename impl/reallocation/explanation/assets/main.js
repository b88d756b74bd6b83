// Joins the parts, and switches between watching and trying.

const data = JSON.parse(byId("data").textContent);
const hasRun = data.steps.length > 1;
byId("notes").append(...prose(data.notes.join(" ")));

function arrange(practising) {
  const shown = {
    "watch-only": !practising,
    "run-only": !practising && hasRun,
    "practice-only": practising,
  };
  for (const [name, visible] of Object.entries(shown)) {
    for (const part of document.getElementsByClassName(name)) part.hidden = !visible;
  }
  document.body.classList.toggle("practising", practising);
  document.body.classList.toggle("no-run", !hasRun);
  byId("watch").setAttribute("aria-pressed", !practising);
  byId("practise").setAttribute("aria-pressed", practising);
}

arrange(false);
const network = new NetworkView(data);
const player = new Player(data, network);
const practice = new Practice(data, network);
let mode = player;

function enter(next) {
  mode = next;
  player.pause();
  arrange(mode === practice);
  mode.show();
}

function onKey(event) {
  const action = mode.keys[event.key] ?? mode.keys[event.key.toLowerCase()];
  // Space belongs to a button or a box that was reached with the keyboard.
  const taken = event.key === " " && event.target.matches("button, #single");
  if (!action || taken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

byId("watch").onclick = () => enter(player);
byId("practise").onclick = () => enter(practice);
network.onPick((e) => mode === practice && practice.pick(e));
document.addEventListener("keydown", onKey);
// A clicked control gives up the focus, so that Space then plays.
document.addEventListener("click", ({ detail }) => detail > 0 && document.activeElement.blur());
enter(player);
