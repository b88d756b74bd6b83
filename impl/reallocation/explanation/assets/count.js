// Draws the count that makes P a cycle at case (III): one warehouse, three times.

function showCount({ warehouses, items }, count, when) {
  const appears = count && byId("count").hidden;
  byId("count").hidden = !count;
  if (!count) return;
  const { name: here, capacity } = warehouses[count.vertex];
  const [out, arrived] = [count.leaving.length, count.arrived.length];
  const chips = (edges, look) => edges.map((e) => chip(items[e].tag, look));
  const row = (label, onPath, spilt, sum, text) => {
    const box = element("span", "box", ...chips(count.arrived, "arrived"), ...onPath);
    const picture = element("p", "row", box, ...spilt, element("span", "sum", sum));
    return element("li", "", element("p", "", element("b", "", ...words(label)), ...words(` ${text}`)), picture);
  };
  const holds = row(
    `What ${here} holds.`,
    chips(count.leaving, "filled"),
    [],
    `${arrived} arrived + ${out} leaving = ${capacity}`,
    `It is finished, so no item in it is unscanned: each has arrived, or is on P waiting to leave.
     It is full, so these fill its ${counted(capacity, "place")}.`,
  );
  const tooMany = `${arrived} arrived + ${out + 1} entering = ${capacity + 1} > ${capacity}`;
  const entries = `P entered ${here} before each time it left, and once more to end there. All those items must end in ${here}:`;
  const cycle = [
    row(
      "Suppose P began elsewhere.",
      count.leaving.map(() => chip("?")),
      [chip("?", "spilt")],
      tooMany,
      `Then ${entries} it would overflow, against the Vacancy Rule.`,
    ),
    row(
      `So P began at ${here}:`,
      chips(count.entering, "filled"),
      [],
      `${arrived} arrived + ${count.entering.length} entering = ${capacity}`,
      "its first exit needed no entry. P is a cycle, and stays a trail when it is rotated.",
    ),
  ];
  const noCycle = row(
    "P began elsewhere.",
    chips(count.entering.slice(0, out), "filled"),
    chips(count.entering.slice(out), "spilt"),
    tooMany,
    `${entries} one too many. Only the Vacancy Rule forbids that, and this network does not keep it.`,
  );
  const isCycle = count.entering.length === out;
  const title = isCycle ? "Why P must be a cycle" : "Why the Vacancy Rule is needed";
  say("count-title", `${title}: count at ${here}${when === "after" ? ", before rotating" : ""}`);
  byId("count-rows").replaceChildren(holds, ...(isCycle ? cycle : [noCycle]));
  if (appears) byId("proof").scrollTop = 0;
}
