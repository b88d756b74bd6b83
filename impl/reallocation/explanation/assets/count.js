// Draws the count that makes P a cycle at case (III): one warehouse, three times.

function showCount({ warehouses, items }, count, when) {
  const appears = count && byId("count").hidden;
  byId("count").hidden = !count;
  if (!count) return;
  const { short: here, capacity } = warehouses[count.vertex];
  const [out, arrived] = [count.leaving.length, count.arrived.length];
  const chips = (edges, look) => edges.map((e) => chip(items[e].tag, look));
  const row = (label, onPath, spilt, sum, text) => {
    const box = element("span", "box", ...chips(count.arrived, "arrived"), ...onPath);
    const picture = element("p", "row", box, ...spilt, element("span", "sum", sum));
    return element("li", "", element("p", "", element("b", "", ...words(label)), ...words(` ${text}`)), picture);
  };
  say("count-title", `Why P must be a cycle: count at ${here}${when === "after" ? ", before rotating" : ""}`);
  byId("count-rows").replaceChildren(
    row(
      `What ${here} holds.`,
      chips(count.leaving, "filled"),
      [],
      `${arrived} arrived + ${out} leaving = ${capacity}`,
      `It is finished, so no item in it is unscanned: each has arrived, or is on P waiting to leave.
       It is full, so these fill its ${counted(capacity, "place")}.`,
    ),
    row(
      "Suppose P began elsewhere.",
      count.leaving.map(() => chip("?")),
      [chip("?", "spilt")],
      `${arrived} arrived + ${out + 1} entering = ${capacity + 1} > ${capacity}`,
      `Then P entered ${here} before each time it left, and once more to end there. All those items
       must end in ${here}: it would overflow, against the Vacancy Rule.`,
    ),
    row(
      `So P began at ${here}:`,
      chips(count.entering, "filled"),
      [],
      `${arrived} arrived + ${count.entering.length} entering = ${capacity}`,
      "its first exit needed no entry. P is a cycle, and stays a trail when it is rotated.",
    ),
  );
  if (appears) byId("proof").scrollTop = 0;
}
