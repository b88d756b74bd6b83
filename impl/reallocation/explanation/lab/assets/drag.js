// Dragging a warehouse in the lesson. The arrows follow when it is dropped and redrawn.

const LEAST_DRAG = 5; // pixels: anything shorter is a click

// `drop` gets the warehouse's number, and how far it went in the drawing's units.
function allowDragging(svg, mayDrag, drop) {
  const all = (selector) => [...svg.querySelectorAll(selector)];
  const holds = (box, { x, y }) => {
    const { left, right, top, bottom } = box.getBoundingClientRect();
    return left <= x && x <= right && top <= y && y <= bottom;
  };
  svg.style.userSelect = "none";
  for (const box of all(".warehouse")) box.style.cursor = "grab";
  // Otherwise a finger would scroll the page.
  const grabs = ({ clientX: x, clientY: y }) => all(".warehouse").some((box) => holds(box, { x, y }));
  svg.addEventListener("touchmove", (event) => grabs(event.touches[0]) && event.preventDefault());

  svg.onpointerdown = (start) => {
    const v = all(".warehouse").findIndex((box) => holds(box, start));
    if (v < 0 || start.button !== 0 || !mayDrag()) return;
    const box = all(".warehouse")[v];
    const carried = [box, ...all(".item").filter((item) => holds(box, item.getBoundingClientRect()))];
    let shift = null;
    svg.onpointermove = ({ x, y, pointerId }) => {
      if (!shift && Math.hypot(x - start.x, y - start.y) < LEAST_DRAG) return;
      svg.setPointerCapture(pointerId);
      shift = [x - start.x, y - start.y].map((pixels) => Math.round(pixels / svg.getScreenCTM().a));
      for (const shape of carried) shape.style.translate = `${shift[0]}px ${shift[1]}px`;
    };
    svg.onpointerup = svg.onpointercancel = () => {
      svg.onpointermove = svg.onpointerup = svg.onpointercancel = null;
      if (shift) drop(v, shift);
    };
  };
}
