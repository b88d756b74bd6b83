// The instance as it is being edited, valid or not. The server is the only judge of that.
// Fields that the editor does not show, such as sizes, are kept as they came.

// A number that JavaScript would round stays as its text.
function parseExactly(text) {
  const exact = (_, value, { source } = {}) =>
    typeof value === "number" && source && source !== String(value) ? JSON.rawJSON(source) : value;
  return JSON.parse(text, exact);
}

class Draft {
  // Items point at warehouses, not at their names, so a warehouse can be renamed.
  constructor(text, positions = []) {
    // Without a version, any amount may be typed. What is saved gets the version that it needs.
    const { warehouses, items, version, ...others } = parseExactly(text);
    const named = (id) => warehouses.find((warehouse) => warehouse.id === id) ?? { id };
    this.others = others;
    this.warehouses = warehouses;
    this.items = items.map((item) => relinked(item, named));
    this.positions = new Map(positions.map(([id, ...at]) => [named(id), at]));
  }

  // What the server is sent. `new Draft(instance, positions)` restores it.
  written() {
    const items = this.items.map((item) => relinked(item, ({ id }) => id));
    return {
      instance: JSON.stringify({ ...this.others, warehouses: this.warehouses, items }),
      positions: [...this.positions].map(([{ id }, at]) => [id, ...at]),
    };
  }

  addWarehouse() {
    const capacity = withAmount(this.warehouses[0]?.capacity, this.size());
    this.warehouses.push({ id: unusedName(this.warehouses, "ABCDEFGHIJKLMNOQRSTUVWXYZ"), capacity });
  }

  // Between the warehouses with the most room, so that it is likely to fit.
  addItem() {
    const load = (end, warehouse) => this.items.filter((item) => item[end] === warehouse).length;
    const spare = (end, w) => Number(amountOf(w.capacity)) / Number(this.size()) - load(end, w);
    const roomiest = (end, among) => among.toSorted((a, b) => spare(end, a) - spare(end, b)).at(-1);
    const from = roomiest("from", this.warehouses);
    const to = roomiest("to", this.warehouses.filter((other) => other !== from)) ?? from;
    const id = unusedName(this.items, "abcdefghijklnopqrstuvwxyz");
    this.items.push({ id, from, to, size: this.moving()?.size });
  }

  moving() {
    return this.items.find(({ from, to }) => from !== to);
  }

  size() {
    return amountOf(this.moving()?.size ?? 1);
  }

  isUsed(warehouse) {
    return this.items.some(({ from, to, via = [] }) => [from, to, ...via].includes(warehouse));
  }
}

function relinked(item, link) {
  return { ...item, from: link(item.from), to: link(item.to), via: item.via?.map(link) };
}

// An amount stands alone, or under the name of the one resource: {"memory": 4}.
const resourceOf = (field) => (field?.constructor === Object ? Object.keys(field)[0] : undefined);

function amountOf(field) {
  const amount = resourceOf(field) ? field[resourceOf(field)] : field;
  return String(amount.rawJSON ?? amount);
}

function withAmount(field, text) {
  const amount = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? parseExactly(text) : /^[-+.\de]+$/i.test(text) && isFinite(text) ? Number(text) : text;
  return resourceOf(field) ? { [resourceOf(field)]: amount } : amount;
}

function unusedName(rows, letters) {
  for (let round = 0; ; round += 1) {
    const names = [...letters].map((letter) => letter + (round || ""));
    const name = names.find((it) => !rows.some(({ id }) => id === it));
    if (name) return name;
  }
}
