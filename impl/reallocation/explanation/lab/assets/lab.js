// The editor. After each edit it asks the server for the lesson, and shows that in the frame.

const PAUSE = 200; // milliseconds without a keystroke before a run
const SHORT_NAME = 3; // letters: with a longer name, an item's boxes do not fit on one line
const data = JSON.parse(byId("data").textContent);
const frame = byId("lesson");
const draft = new Draft(data, (problems) => {
  byId("unkept").textContent = problems.length ? `Your edits are only in this tab. ${problems.join(" ")}` : "";
});

let shown, bookmark, waiting, typingIn;
let newest = 0;

// Shows the draft afresh after `change`.
const reopening = (change) => (event) => {
  change(event);
  showMenu();
  showRows();
  run();
};

function showMenu() {
  const { now, past, future } = draft.history;
  const own = draft.own();
  const isChosen = ({ file, title }) => (now.file ? file === now.file : title === now.title);
  const option = (version) => Object.assign(new Option(version.title, version.title, false, isChosen(version)), { version });
  byId("example").replaceChildren(...[...draft.examples, ...own].map(option));
  byId("own").textContent = own.length ? `or ${own.length === 1 ? "your own" : `one of your ${own.length}`}` : "";
  byId("undo").disabled = past.length === 0;
  byId("redo").disabled = future.length === 0;
  byId("discard").disabled = !now.file;
}

// What is shown, and any answer on its way, is no longer of what the editor holds.
function outdate() {
  clearTimeout(waiting);
  byId("save-instance").disabled = byId("save-page").disabled = true;
  byId("status").ariaBusy = true;
  return (newest += 1);
}

// `change` alters which rows there are, or where they are drawn.
const editing = (change, options) =>
  reopening(() => {
    change();
    draft.record(options);
  });

// What is typed into a box in one go is one step for Undo.
function field(tag, label, value, set, ...options) {
  const made = Object.assign(element(tag, "", ...options), { value, ariaLabel: label });
  made.onblur = () => (typingIn = null);
  made.oninput = () => {
    // Spaces that a drawing would not show make no new name.
    set(made.value.trim().replaceAll(/\s+/g, " "));
    const before = draft.history.now;
    draft.record({ amends: typingIn === made });
    if (tag === "input" && draft.history.now !== before) typingIn = made;
    showMenu();
    outdate();
    waiting = setTimeout(run, PAUSE);
  };
  return made;
}

function remover(rows, row, used = false) {
  const remove = button("×", editing(() => rows.splice(rows.indexOf(row), 1)));
  return Object.assign(remove, { disabled: used, ariaLabel: "Remove", title: used ? "An item uses it" : "Remove" });
}

function showRows() {
  showWarehouses();
  showItems();
}

function showWarehouses() {
  byId("warehouses").replaceChildren(...draft.network.warehouses.map(warehouseRow));
  byId("add-item").disabled = draft.network.warehouses.length === 0;
}

function showItems() {
  const { warehouses, items } = draft.network;
  byId("items").replaceChildren(...items.map(itemRow));
  byId("items").classList.toggle("long", [...warehouses, ...items].some(({ id }) => id.length > SHORT_NAME));
}

function warehouseRow(warehouse) {
  const rename = (id) => {
    warehouse.id = id;
    showItems();
  };
  const resize = (text) => (warehouse.capacity = withAmount(warehouse.capacity, text));
  return element(
    "li",
    "",
    field("input", "Name", warehouse.id, rename),
    field("input", "Capacity", amountOf(warehouse.capacity), resize),
    remover(draft.network.warehouses, warehouse, draft.network.isUsed(warehouse)),
  );
}

function itemRow(item) {
  const end = (which, label) => {
    const choose = (key) => {
      item[which] = Number(key);
      showWarehouses();
    };
    const options = draft.network.warehouses.map(({ id, key }) => new Option(id, key));
    return field("select", label, item[which], choose, ...options);
  };
  const name = field("input", "Name", item.id, (id) => (item.id = id));
  const ends = element("span", "ends", end("from", "From"), element("span", "", "→", end("to", "To")));
  return element("li", "", name, ends, remover(draft.network.items, item));
}

async function run() {
  const number = outdate();
  const request = { ...draft.network.request(), kernel: byId("kernel").value };
  const answer = await post("/run", request);
  // A bad value leaves the last lesson in view, even after a reload.
  const standIn = answer.problems && !shown && (await post("/run", draft.history.worked ?? { instance: data.opened }));
  if (number !== newest) return;
  showStatus(answer);
  if (standIn?.page) showLesson(standIn, null);
  if (answer.problems) return;
  draft.network.layOut(answer.positions);
  draft.record({ amends: true, isLayout: true });
  draft.set({ worked: { ...request, positions: answer.positions } });
  showMenu();
  showLesson(answer, request.kernel + draft.network.shape());
}

function showStatus({ problems = [], outcome = "" }) {
  byId("status").ariaBusy = false;
  say("outcome", outcome);
  byId("problems").replaceChildren(...problems.map((problem) => element("li", "", problem)));
  for (const kind of ["Warehouse", "Item"]) {
    const isNamed = (i) => problems.some((problem) => problem.includes(`${kind} ${i + 1}, `));
    [...byId(`${kind.toLowerCase()}s`).children].forEach((row, i) => row.classList.toggle("faulty", isNamed(i)));
  }
  frame.classList.toggle("stale", problems.length > 0);
  byId("save-instance").disabled = byId("save-page").disabled = problems.length > 0;
}

// Lessons of one `shape` show the same run, so the reader stays at the same step of it.
function showLesson(answer, shape) {
  if (shown && !frame.onload) bookmark = { ...frame.contentWindow.bookmark(), shape: shown.shape };
  shown = { ...answer, shape };
  const isBroken = byId("kernel").selectedIndex > 0; // its lesson opens at the step that breaks
  const { scrollX, scrollY } = window; // a step scrolls to the drawing, and so away from the editor
  frame.onload = () => {
    frame.onload = null;
    const isSameRun = bookmark?.shape === shape;
    if (bookmark && (isSameRun || !isBroken)) frame.contentWindow.resume(bookmark, isSameRun);
    scrollTo(scrollX, scrollY);
    frame.contentDocument.addEventListener("keydown", onKey);
    allowDragging(frame.contentDocument.getElementById("network"), () => !byId("save-page").disabled, drop);
  };
  frame.srcdoc = answer.page;
}

function drop(v, shift) {
  const { at } = draft.network.warehouses[v];
  editing(() => shift.forEach((units, axis) => (at[axis] += units)), { isLayout: true })();
}

function onKey(event) {
  const id = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (!id || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault();
  byId(id).click();
}

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(element("a"), { href, download: name }).click();
}

byId("kernel").append(...data.kernels.map((name) => new Option(name, name, false, name === draft.history.kernel)));
byId("kernel").onchange = reopening(({ target }) => draft.set({ kernel: target.value }));
byId("example").onchange = reopening(({ target }) => draft.choose(target.selectedOptions[0].version));
byId("undo").onclick = reopening(() => draft.travel("past", "future"));
byId("redo").onclick = reopening(() => draft.travel("future", "past"));
byId("discard").onclick = reopening(() => draft.discard());
byId("add-warehouse").onclick = editing(() => draft.network.addWarehouse());
byId("add-item").onclick = editing(() => draft.network.addItem());
byId("tidy").onclick = editing(() => draft.network.layOut([]), { isLayout: true });
byId("save-instance").onclick = () => save("instance.json", shown.instance);
byId("save-page").onclick = () => save("lesson.html", shown.page);
document.addEventListener("keydown", onKey);
addEventListener("beforeunload", (event) => draft.isKept() || event.preventDefault());
reopening(() => draft.send())();
