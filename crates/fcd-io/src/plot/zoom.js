// Zoom and pan. All maps of a page have the same canvas, and show the same part of it.
const MOST_ZOOM = 64;
const ZOOM_STEP = 2;
// An arrow key moves the view by this share of its size.
const PAN_STEP = 0.2;
// Labels shrink with the map on a narrow screen, but to no less than this share of their size.
const LEAST_LABEL = 0.8;

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const maps = all(".map svg");
const { width, height } = maps[0].viewBox.baseVal;
const lines = all(".steady [stroke-width]").map((line) => [line, line.getAttribute("stroke-width")]);
const labels = all(".map .label");
const view = { x: width / 2, y: height / 2, zoom: 1 };

// Centres the maps on a point of the canvas, as far as they reach.
function show(x, y, zoom) {
  const rescaled = view.zoom !== (zoom = clamp(zoom, 1, MOST_ZOOM));
  const [w, h] = [width / zoom, height / zoom];
  Object.assign(view, { x: clamp(x, w / 2, width - w / 2), y: clamp(y, h / 2, height - h / 2), zoom });
  for (const map of maps) map.setAttribute("viewBox", `${view.x - w / 2} ${view.y - h / 2} ${w} ${h}`);
  document.body.classList.toggle("zoomed", zoom > 1);
  if (!rescaled) return;
  // Lines and dots do grow, but slowly, so that zooming in parts them.
  for (const [line, full] of lines) line.setAttribute("stroke-width", full / zoom ** 0.85);
  sizeLabels();
}

function sizeLabels() {
  const scale = Math.max(1 / view.zoom, LEAST_LABEL / (maps[0].getScreenCTM()?.a || 1));
  for (const label of labels) label.setAttribute("transform", `scale(${scale})`);
}

function onCanvas(map, clientX, clientY) {
  return new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());
}

// Keeps the point `fixed` where it is on the screen.
function zoomBy(factor, fixed = view) {
  const zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
  const share = view.zoom / zoom;
  show(fixed.x + (view.x - fixed.x) * share, fixed.y + (view.y - fixed.y) * share, zoom);
}

// Fills most of the view with a part of a map.
function zoomTo(part) {
  const [box, scale] = [part.getBBox(), part.closest("[transform]").transform.baseVal[0].matrix.a];
  const zoom = 0.85 * Math.min(width / (box.width * scale), height / (box.height * scale));
  show((box.x + box.width / 2) * scale, (box.y + box.height / 2) * scale, zoom);
}

const pan = (right, down) =>
  show(view.x + (right * PAN_STEP * width) / view.zoom, view.y + (down * PAN_STEP * height) / view.zoom, view.zoom);
const KEYS = {
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  0: () => zoomBy(0),
  ArrowLeft: () => pan(-1, 0),
  ArrowRight: () => pan(1, 0),
  ArrowUp: () => pan(0, -1),
  ArrowDown: () => pan(0, 1),
};

// Where each finger, or the mouse with its button down, was last seen.
const pointers = new Map();

function drag(event) {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const now = { map: last.map, x: event.clientX, y: event.clientY };
  pointers.set(event.pointerId, now);
  const other = [...pointers.values()].find((pointer) => pointer !== now);
  if (other) {
    const apart = ({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y));
    zoomBy(apart(now) / apart(last), onCanvas(now.map, other.x, other.y));
  } else if (view.zoom > 1) {
    const [from, to] = [last, now].map(({ x, y }) => onCanvas(now.map, x, y));
    show(view.x + from.x - to.x, view.y + from.y - to.y, view.zoom);
  }
}

for (const map of maps) {
  const pointed = (event) => onCanvas(map, event.clientX, event.clientY);
  map.tabIndex = 0;
  map.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  map.addEventListener("dblclick", (event) => zoomBy(ZOOM_STEP, pointed(event)));
  // The wheel alone scrolls the page. A touchpad's pinch arrives as Ctrl and the wheel.
  map.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(ZOOM_STEP ** clamp(-event.deltaY / 100, -1, 1), pointed(event));
  });
  map.addEventListener("pointerdown", (event) => {
    if (event.button === 0) pointers.set(event.pointerId, { map, x: event.clientX, y: event.clientY });
  });
}
addEventListener("pointermove", drag);
for (const end of ["pointerup", "pointercancel"]) {
  addEventListener(end, (event) => pointers.delete(event.pointerId));
}
addEventListener("resize", sizeLabels);

byId("zoom-in").addEventListener("click", KEYS["+"]);
byId("zoom-out").addEventListener("click", KEYS["-"]);
byId("zoom-reset").addEventListener("click", KEYS[0]);
byId("show-regions")?.addEventListener("change", (event) => {
  document.body.classList.toggle("no-regions", !event.target.checked);
});
byId("controls").hidden = false;
sizeLabels();
