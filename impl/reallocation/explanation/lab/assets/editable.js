// The instance as it is being edited, valid or not. The server is the only judge of that.
// Fields that the editor does not show, such as sizes, are kept as they came.

// A number that JavaScript would round stays as its text.
function parseExactly(text) {
  const exact = (_, value, { source } = {}) =>
    typeof value === "number" && source && source !== String(value) ? JSON.rawJSON(source) : value;
  return JSON.parse(text, exact);
}

// Each warehouse has a `key` that no edit changes, and items name it by that. It is drawn `at` [x, y].
class Editable {
  // The inverse of JSON.stringify.
  constructor(text) {
    Object.assign(this, parseExactly(text));
  }

  // The inverse of `request`, as long as no two warehouses share a name.
  static of({ instance, positions = [] }) {
    // Without a version, any amount may be typed. What is saved gets the version that it needs.
    const { warehouses, items, version, ...others } = parseExactly(instance);
    const keyOf = (id) => warehouses.find((warehouse) => warehouse.id === id)?.key ?? id; // or "*"
    warehouses.forEach((warehouse, key) => (warehouse.key = key));
    const linked = items.map((item) => relinked(item, keyOf));
    const made = new Editable(JSON.stringify({ others, warehouses, items: linked }));
    made.layOut(positions);
    return made;
  }

  // What the server is sent.
  request() {
    const warehouses = this.warehouses.map(({ key, at, ...fields }) => fields);
    const items = this.items.map((item) => relinked(item, (key) => this.warehouse(key)?.id ?? key));
    return {
      instance: JSON.stringify({ ...this.others, warehouses, items }),
      positions: this.warehouses.flatMap(({ id, at }) => (at ? [[id, ...at]] : [])),
    };
  }

  // All that the run depends on: not the names, and not the layout.
  shape() {
    const capacities = this.warehouses.map(({ key, capacity }) => [key, capacity]);
    return JSON.stringify([capacities, this.items.map(({ id, ...fields }) => fields)]);
  }

  warehouse(key) {
    return this.warehouses.find((warehouse) => warehouse.key === key);
  }

  layOut(positions) {
    for (const warehouse of this.warehouses) warehouse.at = positions.find(([id]) => id === warehouse.id)?.slice(1);
  }

  addWarehouse() {
    this.warehouses.push({
      id: unusedName(this.warehouses, "ABCDEFGHIJKLMNOQRSTUVWXYZ"),
      capacity: withAmount(this.warehouses[0]?.capacity, this.size()),
      key: Math.max(-1, ...this.warehouses.map(({ key }) => key)) + 1,
    });
  }

  // Between the warehouses with the most room, so that it is likely to fit.
  addItem() {
    const load = (end, { key }) => this.items.filter((item) => item[end] === key).length;
    const spare = (end, w) => Number(amountOf(w.capacity)) / Number(this.size()) - load(end, w);
    const roomiest = (end, among) => among.toSorted((a, b) => spare(end, a) - spare(end, b)).at(-1);
    const from = roomiest("from", this.warehouses);
    const to = roomiest("to", this.warehouses.filter((other) => other !== from)) ?? from;
    const id = unusedName(this.items, "abcdefghijklnopqrstuvwxyz");
    this.items.push({ id, from: from.key, to: to.key, size: this.moving()?.size });
  }

  moving() {
    return this.items.find(({ from, to }) => from !== to);
  }

  size() {
    return amountOf(this.moving()?.size ?? 1);
  }

  isUsed({ key }) {
    return this.items.some(({ from, to, via = [] }) => [from, to, ...via].includes(key));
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
  const isJson = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text);
  const isNumber = /^[-+.\de]+$/i.test(text) && isFinite(text); // such as 007 or 1e3
  const amount = isJson ? parseExactly(text) : isNumber ? Number(text) : text;
  return resourceOf(field) ? { [resourceOf(field)]: amount } : amount;
}

function unusedName(rows, letters) {
  for (let round = 0; ; round += 1) {
    const names = [...letters].map((letter) => letter + (round || ""));
    const name = names.find((it) => !rows.some(({ id }) => id === it));
    if (name) return name;
  }
}
