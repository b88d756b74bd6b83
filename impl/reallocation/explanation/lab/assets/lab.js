// The editor. After each edit it asks the server for the lesson, and shows that in the frame.

const PAUSE = 200; // milliseconds without a keystroke before a run
const [OPENED, EDITED] = ["as opened", "your last edit"];
const data = JSON.parse(byId("data").textContent);
const frame = byId("lesson");
const inLesson = (id) => frame.contentDocument.getElementById(id);
const editKey = `edit of ${data.opened}`; // in this tab's storage, so that a reload loses nothing

let draft, shown, waiting;
let newest = 0;

function open(name) {
  const edit = JSON.parse(sessionStorage.getItem(editKey));
  const chosen = name === EDITED ? edit : { instance: data.examples[name] ?? data.opened };
  draft = new Draft(chosen.instance, chosen.positions);
  showExamples(name);
  showRows();
  run();
}

function showExamples(chosen) {
  const names = [OPENED, ...Object.keys(data.examples), ...(sessionStorage.getItem(editKey) ? [EDITED] : [])];
  byId("example").replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
}

function edited(options) {
  sessionStorage.setItem(editKey, JSON.stringify(draft.written()));
  showExamples(EDITED);
  outdate();
  waiting = setTimeout(() => run(options), PAUSE);
}

// What is shown, and any answer on its way, is no longer of what the editor holds.
function outdate() {
  clearTimeout(waiting);
  byId("save-instance").disabled = byId("save-page").disabled = true;
  byId("status").ariaBusy = true;
  return (newest += 1);
}

// `change` alters which rows there are, or what they offer.
const restructuring = (change) => () => {
  change();
  showRows();
  edited();
};

function field(tag, label, value, set, ...options) {
  const made = Object.assign(element(tag, "", ...options), { value, ariaLabel: label });
  made.oninput = () => {
    set(made.value);
    edited();
  };
  return made;
}

function remover(rows, row, used = false) {
  const remove = button("×", restructuring(() => rows.splice(rows.indexOf(row), 1)));
  return Object.assign(remove, { disabled: used, ariaLabel: "Remove", title: used ? "An item uses it" : "Remove" });
}

function showRows() {
  byId("warehouses").replaceChildren(...draft.warehouses.map(warehouseRow));
  byId("items").replaceChildren(...draft.items.map(itemRow));
  byId("add-item").disabled = draft.warehouses.length === 0;
}

function warehouseRow(warehouse) {
  const rename = (id) => {
    warehouse.id = id;
    byId("items").replaceChildren(...draft.items.map(itemRow));
  };
  const resize = (text) => (warehouse.capacity = withAmount(warehouse.capacity, text.trim()));
  return element(
    "li",
    "",
    field("input", "Name", warehouse.id, rename),
    field("input", "Capacity", amountOf(warehouse.capacity), resize),
    remover(draft.warehouses, warehouse, draft.isUsed(warehouse)),
  );
}

function itemRow(item) {
  const end = (key, label) => {
    const choose = (v) => {
      item[key] = draft.warehouses[v];
      byId("warehouses").replaceChildren(...draft.warehouses.map(warehouseRow));
    };
    const options = draft.warehouses.map(({ id }, v) => new Option(id, v));
    return field("select", label, draft.warehouses.indexOf(item[key]), choose, ...options);
  };
  const name = field("input", "Name", item.id, (id) => (item.id = id));
  return element("li", "", name, end("from", "From"), end("to", "To"), remover(draft.items, item));
}

async function ask() {
  const body = JSON.stringify({ ...draft.written(), kernel: byId("kernel").value });
  try {
    return await (await fetch("/run", { method: "POST", body })).json();
  } catch {
    return { problems: ["The lab does not answer. Start it again on this port; your edits are still here."] };
  }
}

// After a drag the run is the same one, so it `keepsStep`.
async function run({ keepsStep = false } = {}) {
  const number = outdate();
  const answer = await ask();
  if (number !== newest) return;
  const { problems = [], outcome = "" } = answer;
  byId("status").ariaBusy = false;
  say("outcome", outcome);
  byId("problems").replaceChildren(...problems.map((problem) => element("li", "", problem)));
  for (const kind of ["warehouse", "item"]) {
    const isNamed = (i) => problems.some((problem) => RegExp(`(^| at )${kind} ${i + 1}\\b`, "i").test(problem));
    [...byId(`${kind}s`).children].forEach((row, i) => row.classList.toggle("faulty", isNamed(i)));
  }
  frame.classList.toggle("stale", problems.length > 0);
  byId("save-instance").disabled = byId("save-page").disabled = problems.length > 0;
  if (problems.length === 0) showLesson(answer, keepsStep);
}

function showLesson(answer, keepsStep) {
  shown = answer;
  const named = (id) => draft.warehouses.find((warehouse) => warehouse.id === id) ?? { id };
  draft.positions = new Map(answer.positions.map(([id, ...at]) => [named(id), at]));
  const folded = inLesson("problem")?.open === false;
  const isBroken = byId("kernel").selectedIndex > 0; // its lesson opens at the step that breaks
  const step = inLesson("scrub")?.value;
  const mode = isBroken ? null : frame.contentDocument.querySelector("nav [aria-pressed=true]")?.id;
  const { scrollX, scrollY } = window; // a step scrolls to the drawing, and so away from the editor
  frame.onload = () => {
    if (folded) inLesson("problem").open = false;
    if (keepsStep) Object.assign(inLesson("scrub"), { value: step }).dispatchEvent(new Event("input"));
    if (mode) inLesson(mode).click();
    scrollTo(scrollX, scrollY);
    allowDragging(inLesson("network"), drop);
  };
  frame.srcdoc = answer.page;
}

function drop(v, shift) {
  const at = [...draft.positions.values()][v];
  if (!at) return; // a new layout is on its way
  shift.forEach((units, axis) => (at[axis] += units));
  edited({ keepsStep: true });
}

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(element("a"), { href, download: name }).click();
}

byId("kernel").append(...data.kernels.map((name) => new Option(name)));
byId("kernel").onchange = () => run();
byId("example").onchange = ({ target }) => open(target.value);
byId("add-warehouse").onclick = restructuring(() => draft.addWarehouse());
byId("add-item").onclick = restructuring(() => draft.addItem());
byId("tidy").onclick = () => {
  draft.positions.clear();
  run({ keepsStep: true });
};
byId("save-instance").onclick = () => save("instance.json", shown.instance);
byId("save-page").onclick = () => save("lesson.html", shown.page);
open(sessionStorage.getItem(editKey) ? EDITED : OPENED);
