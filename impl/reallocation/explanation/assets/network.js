// Shows a state on the drawing.

// Scales of the drawing, whose labels are 16 pixels high at scale 1.
const OFFER_ZOOM_BELOW = 0.7;
const START_ZOOMED_BELOW = 0.42;
const ZOOMED_SCALE = 0.8;
const LARGEST_SCALE = 2.2;

class NetworkView {
  constructor({ warehouses, items }) {
    Object.assign(this, { warehouses, items, svg: byId("network"), viewport: byId("viewport") });
    const all = (selector) => [...this.svg.querySelectorAll(selector)];
    this.boxes = all(".warehouse");
    this.tokens = all(".item");
    this.parts = { edge: all(".edge"), tag: all(".tag"), item: this.tokens };
    this.pointer = this.svg.querySelector(".pointer");
    this.offerZoom();
  }

  // `blamed` is a warehouse to single out.
  show({ moves, path = [], finished = [], pointer = null }, { cycle = false, blamed = null } = {}) {
    this.showEdges(moves, path, cycle);
    const held = this.contents(moves);
    this.boxes.forEach((box, v) => {
      box.classList.toggle("finished", finished.includes(v));
      box.classList.toggle("here", v === pointer);
      box.classList.toggle("blamed", v === blamed);
      this.showPlaces(v, held[v]);
    });
    this.pointer.classList.toggle("absent", pointer === null);
    if (pointer !== null) put(this.pointer, this.warehouses[pointer].perch);
    this.follow(blamed ?? pointer ?? this.items[moves.at(-1)]?.target);
  }

  // For each warehouse, the item in each place, or null. An item takes the first empty place.
  contents(moves) {
    const held = this.warehouses.map(({ places }) => places.map(() => null));
    const seat = (e, v) => (held[v][held[v].indexOf(null)] = e);
    this.items.forEach(({ source }, e) => seat(e, source));
    for (const e of moves) {
      const { source, target } = this.items[e];
      held[source][held[source].indexOf(e)] = null;
      seat(e, target);
    }
    return held;
  }

  showEdges(moves, path, cycle) {
    this.items.forEach((_, e) => {
      let look = moves.includes(e) ? "moved" : "unscanned";
      if (path.includes(e)) look = cycle ? "on-path cycle" : "on-path";
      for (const [kind, shapes] of Object.entries(this.parts)) {
        shapes[e].setAttribute("class", `${kind} ${look}`);
      }
    });
  }

  showPlaces(v, held) {
    const { capacity, places } = this.warehouses[v];
    held.forEach((e, place) => e !== null && put(this.tokens[e], places[place]));
    const free = capacity - held.filter((e) => e !== null).length;
    const label = free === 0 ? "full" : free < 100 ? `${free} free` : "99+";
    this.boxes[v].querySelector(".free").textContent = label;
  }

  onPick(pick) {
    for (const shapes of [this.parts.tag, this.tokens]) {
      shapes.forEach((shape, e) => shape.addEventListener("click", () => pick(e)));
    }
  }

  // A drawing that fits only when too small to read can be enlarged; it then follows the pointer.
  offerZoom() {
    const { width, height } = this.svg.viewBox.baseVal;
    this.svg.style.setProperty("--legible-width", `${width * ZOOMED_SCALE}px`);
    this.svg.style.setProperty("--widest", `${width * LARGEST_SCALE}px`);
    const scale = () =>
      Math.min(this.viewport.offsetWidth / width, this.viewport.offsetHeight / height);
    byId("zoom").onclick = () => this.zoom(!this.viewport.classList.contains("zoomed"));
    new ResizeObserver(() => {
      const zoomed = this.viewport.classList.contains("zoomed");
      byId("zoom").hidden = !zoomed && (this.items.length === 0 || scale() >= OFFER_ZOOM_BELOW);
    }).observe(this.viewport);
    this.zoom(this.items.length > 0 && scale() < START_ZOOMED_BELOW);
  }

  zoom(zoomed) {
    this.viewport.classList.toggle("zoomed", zoomed);
    byId("zoom").setAttribute("aria-pressed", zoomed);
    this.follow(this.followed);
  }

  follow(v) {
    this.followed = v;
    if (!this.boxes[v]) return;
    const [box, view] = [this.boxes[v], this.viewport].map((it) => it.getBoundingClientRect());
    this.viewport.scrollBy({
      left: box.x + box.width / 2 - view.x - view.width / 2,
      top: box.y + box.height / 2 - view.y - view.height / 2,
      behavior: matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth",
    });
  }
}

function put(shape, [x, y]) {
  shape.style.transform = `translate(${x}px, ${y}px)`;
}
