// Details of the unit under the pointer, and the links between the tables and the maps.
/**
 * @type {{
 *   colors: string[], regions: string[], labels: string[], distances?: string[],
 *   districts: Record<number, [string, string]>,
 *   tiles: [string, string, number, string, [number, string][], number, number][],
 * }}
 */
const data = JSON.parse(byId("data").textContent);
const tip = byId("tip");
/** @param {number} district */
const districtName = (district) => data.labels[district] ?? "none";

/**
 * Users' text only ever goes through textContent.
 * @param {string} name
 * @param {string} value
 */
function line(name, value, kind = "") {
  const row = tip.appendChild(document.createElement("div"));
  row.className = kind;
  for (const text of [name, value]) {
    row.appendChild(document.createElement("span")).textContent = text;
  }
}

/** @param {number} tile */
function describeTile(tile) {
  const [id, title, district, size, counts, region, before] = data.tiles[tile];
  tip.replaceChildren();
  line(title || id, title && title !== id ? `id ${id}` : "", "head");
  if (region !== null) line("region", data.regions[region]);
  line("size", size);
  for (const [color, count] of counts) line(data.colors[color], count);
  const [total, margin] = data.districts[district];
  if (data.distances?.[tile]) line("to the site", data.distances[tile]);
  line(`District ${districtName(district)}`, before === null ? "" : `was ${districtName(before)}`, "head");
  line("size", total);
  if (margin !== null) line("margin", margin);
}

/**
 * Marks all that belongs to the district, the region or the area of the target.
 * @param {Element} target
 */
function highlight(target) {
  const { d, r } = /** @type {HTMLElement} */ (target.closest("[data-d], [data-r]"))?.dataset ?? {};
  const parts = all(`[data-d="${d}"], [data-r="${r}"]`);
  all(".on").filter((part) => !parts.includes(part)).forEach((part) => part.classList.remove("on"));
  parts.forEach((part) => part.classList.add("on"));
  document.body.classList.toggle("dimmed", d !== undefined && !target.closest(".map"));
}

/**
 * @param {Element} target
 * @param {number} x
 * @param {number} y
 */
function point(target, x, y) {
  highlight(target);
  const tile = /^#?u(\d+)$/.exec(target.getAttribute("href") ?? target.id)?.[1];
  tip.hidden = tile === undefined;
  if (tip.hidden) return;
  describeTile(Number(tile));
  /** @type {(at: number, size: number, room: number) => number} */
  const fit = (at, size, room) => Math.max(0, at + 16 + size > room ? at - 16 - size : at + 16);
  tip.style.left = `${fit(x, tip.offsetWidth, innerWidth)}px`;
  tip.style.top = `${fit(y, tip.offsetHeight, innerHeight)}px`;
}

/** @param {Event} event */
const targetOf = (event) => /** @type {Element} */ (event.target);
for (const kind of /** @type {const} */ (["pointermove", "pointerdown"])) {
  document.documentElement.addEventListener(kind, (event) => point(targetOf(event), event.clientX, event.clientY));
}
document.addEventListener("focusin", (event) => highlight(targetOf(event)));
document.addEventListener("scroll", () => (tip.hidden = true));

// For a keyboard, the middle of the map stands in for the pointer.
for (const map of maps) {
  map.addEventListener("keydown", (event) => {
    const box = map.getBoundingClientRect();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    if (event.defaultPrevented) point(document.elementFromPoint(x, y) ?? map, x, y);
    else tip.hidden = true;
  });
}

for (const button of all("td button")) {
  button.title = "Show on the map";
  button.addEventListener("click", () => {
    const { d, r } = button.closest("tr").dataset;
    /** @type {SVGGraphicsElement[]} */
    const [part] = all(`#by-district > svg [data-d="${d}"], .map > svg [data-r="${r}"]`);
    if (!part) return;
    // This mark stays when the pointer moves on.
    all(".chosen").forEach((other) => other.classList.remove("chosen"));
    part.classList.add("chosen");
    zoomTo(part);
    part.ownerSVGElement.scrollIntoView({ block: "center" });
  });
}
byId("zoom-reset").addEventListener("click", () => all(".chosen")[0]?.classList.remove("chosen"));
