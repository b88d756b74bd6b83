// Miwa and Ito's algorithm in JavaScript, in linear time and with a trace.
// Unit sizes and direct moves.
//
//     realloc conform --trace --scale -- node trace.mjs      conforms
//     realloc conform --trace -- node trace.mjs --no-turn    fails: it leaves out case (III)

import { readFileSync } from "node:fs";

const noTurn = process.argv.includes("--no-turn");
const instance = JSON.parse(readFileSync(0, "utf8"));

const free = new Map(instance.warehouses.map(({ id, capacity }) => [id, capacity]));
const unscanned = new Map(instance.warehouses.map(({ id }) => [id, []]));
const change = (warehouse, by) => free.set(warehouse, free.get(warehouse) + by);
for (const item of instance.items) change(item.from, -1);
const moving = instance.items.filter((item) => item.from !== item.to);
for (const item of moving) unscanned.get(item.from).push(item);

const isUnfinished = (warehouse) => unscanned.get(warehouse).length > 0;
const hasRoom = (warehouse) => free.get(warehouse) > 0;
const trace = [];

// P is path[lo..hi). Each item is rotated at most once, so m cells in front of it are enough.
const path = new Array(2 * moving.length).fill(null);

// One search, by rules (I)-(IV). False if it gets stuck.
function search(here) {
  trace.push({ rule: "search", warehouse: here });
  let [lo, hi] = [moving.length, moving.length];
  while (isUnfinished(here) || lo < hi) {
    if (isUnfinished(here)) {
      const item = unscanned.get(here).pop();
      trace.push({ rule: "I", item: item.id });
      path[hi++] = item;
      here = item.to;
    } else if (hasRoom(here) || noTurn) {
      const item = path[--hi];
      trace.push({ rule: "II", item: item.id });
      change(item.to, -1);
      change(item.from, +1);
      here = item.from;
    } else {
      let first = hi - 1;
      while (first >= lo && !isUnfinished(path[first].from) && !hasRoom(path[first].from)) first--;
      if (first < lo) {
        trace.push({ rule: "stuck" });
        return false;
      }
      while (hi > first) path[--lo] = path[--hi];
      trace.push({ rule: "III", item: path[lo].id });
      here = path[lo].from;
    }
  }
  trace.push({ rule: "IV" });
  return true;
}

function fitsAtTheEnd() {
  const left = new Map(instance.warehouses.map(({ id, capacity }) => [id, capacity]));
  for (const { to } of instance.items) left.set(to, left.get(to) - 1);
  return [...left.values()].every((room) => room >= 0);
}

const feasible =
  fitsAtTheEnd() &&
  moving.length <= (instance.max_moves ?? Infinity) &&
  instance.warehouses.every(({ id }) => !isUnfinished(id) || search(id));
const moves = trace.filter(({ rule }) => rule === "II").map(({ item }) => ({ item }));
const answer = feasible ? { verdict: "feasible", moves, trace } : { verdict: "infeasible", trace };
console.log(JSON.stringify(answer));
