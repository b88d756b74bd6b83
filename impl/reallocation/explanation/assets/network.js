// Shows a state on the drawing.

// Scales of the drawing, whose labels are 16 pixels high at scale 1.
const OFFER_ZOOM_BELOW = 0.7;
const LEAST_SCALE = 0.57; // below this, the drawing zooms by itself
const ZOOMED_SCALE = 0.8;
const LARGEST_SCALE = 2.2;

const CROWD = 10; // items: with more, all but P is dimmed, and P's numbers replace its labels

class NetworkView {
  constructor({ warehouses, items }) {
    Object.assign(this, { warehouses, items, svg: byId("network"), viewport: byId("viewport") });
    this.boxes = this.all(".warehouse");
    this.parts = { edge: this.all(".edge"), tag: this.all(".tag"), item: this.all(".item") };
    this.pointer = this.svg.querySelector(".pointer");
    byId("stage").classList.toggle("many", items.length > CROWD);
    this.offerZoom();
  }

  all(selector) {
    return [...this.svg.querySelectorAll(selector)];
  }

  // `active` are the edges that the text speaks of, `was` is where the pointer has just been,
  // and `blamed` are warehouses to single out.
  show(state, { cycle = false, active = [], was = null, blamed = [] } = {}) {
    const { moves, path = [], finished = [], pointer = null } = state;
    byId("stage").classList.toggle("crowded", this.items.length > CROWD && path.length > 0);
    this.items.forEach((_, e) => this.showEdge(e, state, cycle, active.includes(e)));
    const held = this.contents(moves);
    this.boxes.forEach((box, v) => {
      box.classList.toggle("finished", Boolean(finished[v]));
      box.classList.toggle("here", v === pointer);
      box.classList.toggle("was", v === was && v !== pointer);
      box.classList.toggle("off-path", !path.some((e) => ends(this.items[e]).includes(v)));
      const free = this.showPlaces(v, held[v]);
      box.classList.toggle("blamed", blamed.includes(v) || free < 0);
    });
    this.pointer.classList.toggle("absent", pointer === null);
    if (pointer !== null) {
      put(this.pointer, this.warehouses[pointer].flag);
      this.pointer.classList.toggle("hangs", this.warehouses[pointer].hangs);
    }
    this.follow(blamed[0] ?? pointer ?? this.items[moves.at(-1)]?.target);
  }

  // For each warehouse, the item in each place, or null. An item takes the first empty place.
  contents(moves) {
    const held = this.warehouses.map(({ places }) => [...places, "spill"].map(() => null));
    const seat = (e, v) => (held[v][held[v].indexOf(null)] = e);
    this.items.forEach(({ source }, e) => seat(e, source));
    for (const e of moves) {
      const { source, target } = this.items[e];
      held[source][held[source].indexOf(e)] = null;
      seat(e, target);
    }
    return held;
  }

  showEdge(e, { moves, path = [], carried = 0 }, cycle, active) {
    const rank = path.indexOf(e);
    let [look, coins] = moves.includes(e) ? ["moved", 0] : ["unscanned", 3];
    if (rank >= 0) [look, coins] = [cycle ? "on-path cycle" : "on-path", rank < carried ? 1 : 2];
    for (const [kind, shapes] of Object.entries(this.parts)) {
      shapes[e].setAttribute("class", `${kind} ${look}${active ? " active" : ""}`);
    }
    const tag = this.parts.tag[e];
    tag.querySelector(".number").textContent = rank >= 0 ? rank + 1 : "";
    tag.querySelectorAll(".coin").forEach((coin, i) => coin.classList.toggle("absent", i >= coins));
  }

  // Returns the free places.
  showPlaces(v, held) {
    const { capacity, places, spill } = this.warehouses[v];
    held.forEach((e, place) => e !== null && put(this.parts.item[e], places[place] ?? spill));
    const free = capacity - held.filter((e) => e !== null).length;
    const label = free < 0 ? "over!" : free === 0 ? "full" : free < 100 ? `${free} free` : "99+";
    this.boxes[v].querySelector(".free").textContent = label;
    return free;
  }

  // `pick` gets the shape's number among its kind.
  onPick(kinds, pick) {
    for (const kind of kinds.split(", ")) {
      this.all(kind).forEach((shape, i) => shape.addEventListener("click", () => pick(i)));
    }
  }

  // A drawing that fits only when too small to read is enlarged; it then follows the pointer.
  offerZoom() {
    const { width, height } = this.svg.viewBox.baseVal;
    this.svg.style.setProperty("--legible-width", `${width * ZOOMED_SCALE}px`);
    this.svg.style.setProperty("--widest", `${width * LARGEST_SCALE}px`);
    const scale = () =>
      Math.min(this.viewport.offsetWidth / width, this.viewport.offsetHeight / height);
    const fit = () => {
      // Between the two scales it stays as it is, so that it does not jump at every step.
      const least = this.zoomed ? OFFER_ZOOM_BELOW : LEAST_SCALE;
      this.zoom(this.wantsZoom ?? (this.items.length > 0 && scale() < least));
      byId("zoom").hidden = !this.zoomed && (this.items.length === 0 || scale() >= OFFER_ZOOM_BELOW);
    };
    byId("zoom").onclick = () => this.zoom((this.wantsZoom = !this.zoomed));
    // Zooming may resize the viewport, which an observer must not do itself.
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(this.viewport);
    fit();
  }

  zoom(zoomed) {
    if (zoomed === this.zoomed) return;
    this.zoomed = zoomed;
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

const ends = ({ source, target }) => [source, target];
