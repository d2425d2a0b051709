// Zoom and pan. All maps of a page have the same canvas, and show the same part of it.
/* exported zoomTo */
const MOST_ZOOM = 64;
const ZOOM_STEP = 2;
// An arrow key moves the view by this share of its size.
const PAN_STEP = 0.2;
// Labels shrink with the map on a narrow screen, but to no less than this share of their size.
const LEAST_LABEL = 0.8;

/** @typedef {{x: number, y: number}} Point */

/** @type {<T extends Element = HTMLElement>(selector: string, within?: ParentNode) => T[]} */
const all = (selector, within = document) => Array.from(/** @type {NodeListOf<never>} */ (within.querySelectorAll(selector)));
/** @param {string} id */
const byId = (id) => document.getElementById(id);
/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
/** @type {SVGSVGElement[]} */
const maps = all(".map > svg");
const { width, height } = maps[0].viewBox.baseVal;
const lines = all(".steady [stroke-width]").map((line) => ({ line, full: Number(line.getAttribute("stroke-width")) }));
const labels = maps.map((map) => /** @type {SVGGElement[]} */ (all(".label", map)).map(measure));
const view = { x: width / 2, y: height / 2, zoom: 1 };
let isPrinting = false;

/**
 * A label's place on the canvas, and its box around that place.
 * @param {SVGGElement} label
 */
function measure(label) {
  const { e: x, f: y } = label.parentElement.closest("g").transform.baseVal[0].matrix;
  const box = /** @type {SVGGraphicsElement} */ (label.querySelector("rect, .site, text")).getBBox();
  return { label, x, y, box, isSpare: label.hasAttribute("visibility") };
}

/**
 * Centres the maps on a point of the canvas, as far as they reach.
 * @param {number} x
 * @param {number} y
 * @param {number} zoom
 */
function show(x, y, zoom) {
  const rescaled = view.zoom !== (zoom = clamp(zoom, 1, MOST_ZOOM));
  const [w, h] = [width / zoom, height / zoom];
  Object.assign(view, { x: clamp(x, w / 2, width - w / 2), y: clamp(y, h / 2, height - h / 2), zoom });
  for (const map of maps) map.setAttribute("viewBox", `${view.x - w / 2} ${view.y - h / 2} ${w} ${h}`);
  document.body.classList.toggle("zoomed", zoom > 1);
  if (!rescaled) return;
  // Lines and dots do grow, but slowly, so that zooming in parts them.
  for (const { line, full } of lines) line.setAttribute("stroke-width", `${full / zoom ** 0.85}`);
  sizeLabels();
}

// A label that would cover an earlier one is hidden until the zoom parts them. Paper has them as drawn.
function sizeLabels() {
  const isForPaper = isPrinting || matchMedia("print").matches;
  maps.forEach((map, index) => {
    const least = isForPaper ? 0 : LEAST_LABEL / (map.getScreenCTM()?.a || 1);
    const scale = Math.max(1 / view.zoom, least);
    /** @type {DOMRect[]} */
    const taken = [];
    for (const { label, x, y, box, isSpare } of labels[index]) {
      const own = new DOMRect(x + box.x * scale, y + box.y * scale, box.width * scale, box.height * scale);
      const isCovering = taken.some((other) =>
        own.left < other.right && other.left < own.right && own.top < other.bottom && other.top < own.bottom);
      const isCut = view.zoom === 1 && (own.left < 0 || own.top < 0 || own.right > width || own.bottom > height);
      const isShown = label.matches(".star") || !(isCovering || isCut || (isSpare && view.zoom === 1));
      if (isShown) taken.push(own);
      label.setAttribute("transform", `scale(${scale})`);
      label.setAttribute("visibility", isShown ? "visible" : "hidden");
    }
  });
}

/**
 * @param {SVGSVGElement} map
 * @param {number} clientX
 * @param {number} clientY
 */
function onCanvas(map, clientX, clientY) {
  return new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());
}

/**
 * @param {number} factor
 * @param {Point} fixed The point that stays where it is on the screen.
 */
function zoomBy(factor, fixed = view) {
  const zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
  const share = view.zoom / zoom;
  show(fixed.x + (view.x - fixed.x) * share, fixed.y + (view.y - fixed.y) * share, zoom);
}

/**
 * Fills most of the view with a part of a map.
 * @param {SVGGraphicsElement} part
 */
function zoomTo(part) {
  const ground = /** @type {SVGGElement} */ (part.closest("[transform]"));
  const [box, scale] = [part.getBBox(), ground.transform.baseVal[0].matrix.a];
  const zoom = 0.85 * Math.min(width / (box.width * scale), height / (box.height * scale));
  show((box.x + box.width / 2) * scale, (box.y + box.height / 2) * scale, zoom);
}

/** @type {(right: number, down: number) => void} */
const pan = (right, down) =>
  show(view.x + (right * PAN_STEP * width) / view.zoom, view.y + (down * PAN_STEP * height) / view.zoom, view.zoom);
/** @type {Record<string, () => void>} */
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

/**
 * Where each finger, or the mouse with its button down, was last seen.
 * @type {Map<number, Point & {map: SVGSVGElement}>}
 */
const pointers = new Map();

/** @param {PointerEvent} event */
function drag(event) {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const now = { map: last.map, x: event.clientX, y: event.clientY };
  pointers.set(event.pointerId, now);
  const other = [...pointers.values()].find((pointer) => pointer !== now);
  if (other) {
    /** @param {Point} point */
    const apart = ({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y));
    zoomBy(apart(now) / apart(last), onCanvas(now.map, other.x, other.y));
  } else if (view.zoom > 1) {
    const [from, to] = [last, now].map(({ x, y }) => onCanvas(now.map, x, y));
    show(view.x + from.x - to.x, view.y + from.y - to.y, view.zoom);
  }
}

for (const map of maps) {
  /** @param {MouseEvent} event */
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
for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
  addEventListener(end, (event) => pointers.delete(event.pointerId));
}
addEventListener("resize", sizeLabels);
for (const moment of ["beforeprint", "afterprint"]) {
  addEventListener(moment, () => {
    isPrinting = moment === "beforeprint";
    sizeLabels();
  });
}

byId("zoom-in").addEventListener("click", KEYS["+"]);
byId("zoom-out").addEventListener("click", KEYS["-"]);
byId("zoom-reset").addEventListener("click", KEYS[0]);
byId("show-regions")?.addEventListener("change", () => {
  document.body.classList.toggle("no-regions", !byId("show-regions").matches(":checked"));
});
byId("controls").hidden = false;
sizeLabels();
