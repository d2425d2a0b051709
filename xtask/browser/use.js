// Runs in a plan's page, uses it as a reader would, and throws at the first fault.
export function use(expected, resultText, svgText) {
  const result = JSON.parse(resultText);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const grouped = (number) => number.toLocaleString("en-US");
  const expect = (holds, what) => {
    if (!holds) throw new Error(what);
  };
  const hover = (element) => {
    element.scrollIntoView({ block: "center" });
    const box = element.getBoundingClientRect();
    const [clientX, clientY] = [box.x + box.width / 2, box.y + box.height / 2];
    const event = new PointerEvent("pointermove", { bubbles: true, clientX, clientY });
    document.elementFromPoint(clientX, clientY).dispatchEvent(event);
    return document.getElementById("tip");
  };

  const one = (selector) => document.querySelector(selector);
  const near = (a, b) => Math.abs(a - b) < 0.2;
  const rows = all("#districts tbody tr");

  function testText() {
    expect(document.title === expected.title, "the title is text");
    expect(one("h1").textContent === expected.title, "the heading is text");
    expect(all("script").length === 2 && all("img, b").length === 0, "no text became markup");
    expect(performance.getEntriesByType("resource").length === 0, "the page loads nothing");
    expect(one("h1 + .lead + #verdict h2").textContent.includes("is proved best") || !expected.proved, "the page leads with the verdict");
    expect(one("details:not([open]) #proof")?.textContent.includes("Why: ") || !expected.proved, "the proof is there, folded");
    expect(!/--[a-z]/.test(one("main").innerText), "no flag is in the main text");

    const svg = new DOMParser().parseFromString(svgText, "image/svg+xml");
    expect(all("parsererror, script, img", svg).length === 0, "the SVG is well formed, and its text is text");
    expected.ids.forEach((id, unit) => {
      expect(svg.getElementById(`u${unit}`).textContent.startsWith(`${id}:`), `the SVG names unit ${unit}`);
    });
  }

  function testHover() {
    for (const map of ["#by-district [id^=u]", "#by-color use"]) {
      expect(all(map).length === expected.ids.length, `${map} has every unit`);
      for (const shape of all(map)) {
        const unit = Number((shape.id || shape.getAttribute("href")).match(/\d+/)[0]);
        const district = result.assignment[unit];
        const details = hover(shape);
        const says = (text) => details.textContent.includes(text);
        expect(!details.hidden && all("span", details)[0].textContent === expected.ids[unit], `unit ${unit} shows its id`);
        expect(says(`District ${district + 1}`), `unit ${unit} shows its district`);
        expect(rows[district].matches(".on"), `unit ${unit} marks its row`);
        if (!expected.start) continue;
        const before = expected.start[unit];
        expect(says(expected.regions[unit]), `unit ${unit} shows its region`);
        expect(says(`was ${before + 1}`) === (before !== district), `unit ${unit} shows whether it moved`);
      }
    }
    expect(hover(one("h1")).hidden, "the details go away");
  }

  function testFigures() {
    const fills = all("#by-district [data-d] > g").map((group) => getComputedStyle(group).fill);
    expect(new Set(fills).size === result.districts.length, "the districts differ in colour");
    const header = all("#districts th").map((cell) => cell.textContent);
    const end = (shape) => shape.getBBox().x + shape.getBBox().width;
    result.districts.forEach(({ size, margin, counts }, district) => {
      const cell = (name) => rows[district].cells[header.indexOf(name)].textContent;
      const total = Object.values(counts).reduce((sum, count) => sum + count);
      const percent = Math.ceil((10000 * margin) / total) / 100;
      expect(cell("size") === grouped(size) && cell("margin") === grouped(margin), `row ${district}`);
      expect(cell("in %") === `${percent.toFixed(2)}%`, `row ${district} has its margin in percent`);
      const inBand = end(all("#shares .bar")[district]) <= end(one("#shares .band"));
      expect(inBand === percent <= 10, `bar ${district} is in the band if it is close`);
      if (result.margin === 0) {
        expect(!one("#margins"), "margins that are all 0 get no chart in counts");
      } else if (expected.proved && margin === result.lower_bound) {
        expect(near(end(all("#margins .bar")[district]), end(one("#margins .bound"))), `bar ${district} meets the bound`);
      }
      hover(rows[district]);
      const shown = all("#by-district > svg [data-d]").filter((part) => getComputedStyle(part).opacity === "1");
      expect(shown.length === 1 && shown[0].dataset.d === `${district}`, `row ${district} picks out its district`);
    });
  }

  function testZoom() {
    const map = one("#by-district svg");
    const [box, whole] = [map.viewBox.baseVal, map.viewBox.baseVal.width];
    const zoomIs = (zoom) => all(".map > svg").every((each) => near(each.viewBox.baseVal.width * zoom, whole));
    map.scrollIntoView({ block: "center" });
    const screen = map.getBoundingClientRect();
    const send = (Kind, type, options) => map.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...options }));
    const at = (right) => ({ clientX: screen.x + screen.width / 2 + right, clientY: screen.y + screen.height / 2 });
    const press = (key) => send(KeyboardEvent, "keydown", { key });
    const touch = (type, pointerId, right) => send(PointerEvent, type, { pointerId, ...at(right) });

    one("#zoom-in").click();
    one("#zoom-in").click();
    expect(zoomIs(4), "the button zooms every map");
    one("#zoom-out").click();
    expect(zoomIs(2), "the button zooms out");
    let left = box.x;
    touch("pointerdown", 1, 0);
    touch("pointermove", 1, 30);
    touch("pointerup", 1, 30);
    expect(near((left - box.x) * map.getScreenCTM().a, 30), "the map follows a drag");
    touch("pointerdown", 1, 0);
    touch("pointerdown", 2, 20);
    touch("pointermove", 2, 60);
    touch("pointerup", 1, 0);
    touch("pointerup", 2, 60);
    expect(zoomIs(6), "two fingers zoom");
    one("#zoom-reset").click();
    expect(zoomIs(1) && box.x === 0, "the button shows the whole map");

    send(WheelEvent, "wheel", { deltaY: -100, ...at(0) });
    expect(zoomIs(1), "the wheel alone is left to the page");
    send(WheelEvent, "wheel", { deltaY: -100, ctrlKey: true, ...at(0) });
    send(MouseEvent, "dblclick", at(0));
    expect(zoomIs(4), "Ctrl with the wheel, and a double click, zoom");

    map.focus();
    expect(document.activeElement === map, "the map takes the keyboard");
    press("0");
    press("+");
    press("+");
    press("-");
    expect(zoomIs(2), "keys zoom");
    expect(!one("#tip").hidden || !expected.start, "keys show the unit in the middle");
    left = box.x;
    press("ArrowRight");
    expect(box.x > left, "keys pan");
    for (let count = 0; count < 20; count += 1) press("ArrowLeft");
    expect(box.x === 0, "the map cannot be lost");
    press("0");
    rows[0].querySelector("button").click();
    expect(isInView(one('#by-district [data-d="0"]')), "a district's name shows it whole");
    one("#zoom-reset").click();
  }

  function isInView(part) {
    const [inner, outer] = [part, part.ownerSVGElement].map((each) => each.getBoundingClientRect());
    return ["left", "top"].every((side) => inner[side] >= outer[side] - 1) &&
      ["right", "bottom"].every((side) => inner[side] <= outer[side] + 1);
  }

  function testRegions() {
    const shown = () => all(".map > svg .regions").filter((lines) => getComputedStyle(lines).display !== "none").length;
    expect(shown() === 3, "the maps have region lines");
    one("#show-regions").click();
    expect(shown() === 0, "region lines can be turned off");
    one("#show-regions").click();

    const districtsIn = (region) => new Set(result.assignment.filter((_, unit) => expected.regions[unit] === region));
    const split = [...new Set(expected.regions)].filter((region) => districtsIn(region).size > 1);
    expect(split.length > 0 && all("#splits tbody tr").length === split.length, "each split region is listed");
    for (const row of all("#splits tbody tr")) {
      const [name, splits] = [...row.cells].map((cell) => cell.textContent);
      expect(Number(splits) === districtsIn(name).size - 1, `${name} has its splits`);
      const outline = one(`.marks [data-r="${row.dataset.r}"]`);
      expect(getComputedStyle(outline).visibility === "hidden", `${name} is not marked at first`);
      row.querySelector("button").click();
      expect(getComputedStyle(outline).visibility === "visible" && isInView(outline), `${name} is shown on the map`);
    }
    const moved = expected.start.filter((before, unit) => before !== result.assignment[unit]).length;
    expect(one("#before svg") && one("#moved h3").textContent === `${moved} units moved`, "the change is drawn");
    const areas = all("#areas tbody tr");
    expect(areas.length > 0 && areas.length === all(".rings > *").length, "each area that moved has a ring and a row");
    const units = all("#flows tbody tr").reduce((sum, row) => sum + Number(row.cells[2].textContent), 0);
    expect(units === moved, "the flows add up");
    areas[0].querySelector("button").click();
    expect(isInView(one(".rings .chosen")), "an area's number shows it on the map");
  }

  testText();
  testHover();
  testFigures();
  testZoom();
  if (expected.regions) testRegions();
}
