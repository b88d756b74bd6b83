// A move orderer in JavaScript, for unit sizes and direct moves.
//
//     realloc conform -- node order.mjs --greedy    fails: it makes any move that fits
//     realloc conform -- node order.mjs             conforms: it looks one move ahead

import { readFileSync } from "node:fs";

const greedy = process.argv.includes("--greedy");
const instance = JSON.parse(readFileSync(0, "utf8"));

// A Map, because an id such as "__proto__" is not safe as the key of an object.
const free = new Map(instance.warehouses.map(({ id, capacity }) => [id, capacity]));
const change = (warehouse, by) => free.set(warehouse, free.get(warehouse) + by);
for (const item of instance.items) change(item.from, -1);
const waiting = new Set(instance.items.filter((item) => item.from !== item.to));

// Theorem 1: each connected group of waiting items needs a free place. Would this move take
// the last one from the group around its target?
function strandsOthers(item) {
  if (free.get(item.to) > 1) return false;
  const group = new Set([item.to]);
  for (const warehouse of group) {
    if (warehouse === item.from || (warehouse !== item.to && free.get(warehouse) > 0)) return false;
    for (const other of waiting) {
      if (other !== item && (other.from === warehouse || other.to === warehouse)) {
        group.add(other.from).add(other.to);
      }
    }
  }
  return group.size > 1;
}

const mayMove = (item) => free.get(item.to) > 0 && (greedy || !strandsOthers(item));
const moves = [];
for (let item; (item = [...waiting].find(mayMove)); waiting.delete(item)) {
  change(item.from, +1);
  change(item.to, -1);
  moves.push({ item: item.id, to: item.to });
}

const feasible = waiting.size === 0 && moves.length <= (instance.max_moves ?? Infinity);
console.log(JSON.stringify(feasible ? { verdict: "feasible", moves } : { verdict: "infeasible" }));
process.exitCode = feasible ? 0 : 1;
