// The draft: the network being edited, its undo history, and the user's own networks.
//
// A version is { title, text }, where `text` is an Editable. The first edit makes it the user's own:
// it gets the time when it was `begun`, and a `file` in the folder that the server keeps. Each edit
// writes a new file and deletes the old, so two tabs that edit one network both keep their work.
// Versions that came from each other by edits share a `line`, and only one of them has its file.
// The tab has its own copy of the history, so that a reload never shows another tab's.

const OPENED = "as opened";
const LONGEST_HISTORY = 200_000; // characters, so that a request stays under the server's limit

class Draft {
  // `report` gets the problems of each attempt to keep the draft.
  constructor({ opened, isNamed, examples, kept }, report) {
    const offer = ([title, instance]) => ({ title, text: JSON.stringify(Editable.of({ instance })) });
    this.examples = Object.entries({ [OPENED]: opened, ...examples }).map(offer);
    this.report = report;
    const tab = attempt(() => JSON.parse(sessionStorage.draft));
    this.unsent = tab?.unsent ?? {};
    const stored = Object.entries(kept).map(([file, text]) => [file, attempt(() => JSON.parse(text))]);
    this.files = { ...Object.fromEntries(stored), ...this.unsent };

    const last = [tab?.history, this.files.history].find(isHistory);
    const now = !isNamed && last?.now.file ? last.now : this.examples[0];
    const leftOnAnExample = isNamed && !tab && !last?.now.file && last?.now.title !== OPENED;
    this.history = last?.opened === opened && !leftOnAnExample ? last : { opened, now, past: [], future: [] };
    this.network = new Editable(this.history.now.text);
    this.adoptOlderDraft(`edit of ${opened}`);
  }

  // Older versions of the lab left a request in the tab's storage.
  adoptOlderDraft(name) {
    const network = attempt(() => Editable.of(JSON.parse(sessionStorage[name])));
    if (!network) return;
    this.network = network;
    this.record();
    sessionStorage.removeItem(name);
  }

  own() {
    return Object.values(this.files).filter((it) => it?.file && isVersion(it)).sort((a, b) => b.begun - a.begun);
  }

  // Takes in a change to `network`. One that `amends` is no step of its own for Undo.
  // An example whose layout alone has changed is still that example.
  record({ amends = false, isLayout = false } = {}) {
    const { now } = this.history;
    const next = { ...now, text: JSON.stringify(this.network) };
    if (next.text === now.text) return;
    if (!next.file && !isLayout) Object.assign(next, { title: ownTitle(next.title), begun: Date.now(), line: crypto.randomUUID() });
    if (next.begun) next.file = crypto.randomUUID();
    if (!amends) this.beginStep(isLayout ? this.history.future : []); // a slip of the mouse must not end Redo
    this.goTo(next);
  }

  choose(version) {
    this.beginStep();
    this.open({ ...version, line: crypto.randomUUID() });
  }

  discard() {
    this.write(this.history.now.file, null);
    this.choose(this.examples[0]);
  }

  // Undo goes from "past" to "future", and Redo the other way.
  travel(from, to) {
    if (this.history[from].length === 0) return;
    this.history[to].push(this.history.now);
    this.open(this.history[from].pop());
  }

  beginStep(future = []) {
    this.history.past.push(this.history.now);
    this.history.future = future;
  }

  open(version) {
    this.network = new Editable(version.text);
    this.goTo(version);
  }

  goTo(version) {
    const { now, past } = this.history;
    if (now.file && now.line === version.line) this.write(now.file, null);
    if (version.file) this.write(version.file, version);
    while (past.length > 1 && JSON.stringify(this.history).length > LONGEST_HISTORY) past.shift();
    this.set({ now: version });
  }

  write(file, value) {
    this.files[file] = this.unsent[file] = value;
  }

  // Beside the versions, the history holds the `kernel`, and the last request that `worked`.
  set(fields) {
    this.write("history", Object.assign(this.history, fields));
    this.unsent = { ...this.unsent }; // so that `send` sees a change
    this.send();
  }

  // One request at a time, so that they arrive in order.
  async send() {
    attempt(() => (sessionStorage.draft = JSON.stringify({ history: this.history, unsent: this.unsent })));
    if (this.isSending || this.isKept()) return;
    const sent = this.unsent;
    this.isSending = true;
    const { problems = [] } = await post("/draft", sent);
    this.isSending = false;
    this.report(problems);
    if (problems.length > 0) return;
    if (this.unsent === sent) this.unsent = {};
    this.send();
  }

  isKept() {
    return Object.keys(this.unsent).length === 0;
  }
}

async function post(path, value) {
  try {
    return await (await fetch(path, { method: "POST", body: JSON.stringify(value) })).json();
  } catch {
    return { problems: [`The lab does not answer. Start it again with --port ${location.port}, and reload.`] };
  }
}

// What was stored may be damaged, and a browser may refuse to store.
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const isVersion = (it) => attempt(() => it.title && new Editable(it.text).request());
const isHistory = (it) => attempt(() => [it.now, ...it.past, ...it.future].every(isVersion));

function ownTitle(example) {
  const time = new Date().toLocaleString("en-GB", { day: "numeric", month: "short", hour: "numeric", minute: "numeric" });
  return `your ${example === OPENED ? "network" : example.split(":")[0]}, ${time}`;
}
