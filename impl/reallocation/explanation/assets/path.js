// Shows the list P; in case (III), before and after.

const ROOM_FOR_STOPS = 36; // characters of warehouse names in one list

function showLists(data, step) {
  const [before, after] = [data.states[step.before], data.states[step.after]];
  const active = step.edges ?? [];
  const rows = step.turns
    ? [pathRow(data, "P before", before, active), pathRow(data, "P after", after, active)]
    : [pathRow(data, "P", after, active)];
  byId("lists").replaceChildren(...rows);
}

function pathRow({ warehouses, items }, label, { path, carried }, active) {
  const stop = (v) => element("span", "stop", ...words(warehouses[v].short));
  const stops = path.map((e) => items[e].target);
  const everyStop = stops.map((v) => plain(warehouses[v].short)).join(" ").length <= ROOM_FOR_STOPS;
  const parts = path.flatMap((e, i) => {
    const link = element("span", "link", element("bdi", "", items[e].tag));
    link.classList.toggle("carried", i < carried);
    link.classList.toggle("active", active.includes(e));
    link.title = plain(items[e].name) + (i < carried ? ", carried to the front" : "");
    return everyStop || i === path.length - 1 ? [link, stop(stops[i])] : [link];
  });
  const shown = path.length ? [stop(items[path[0]].source), ...parts] : ["empty"];
  if (path.slice(0, carried).some((e) => !active.includes(e))) {
    shown.push(element("span", "hint", "(dashed: already rotated)"));
  }
  const kind = path.length > 18 ? "list long" : "list";
  return element("p", kind, element("b", "", label), element("span", "", ...shown));
}
