// Runs at the end of a plan's page, and leaves its verdict in an output element.
function report(expected, resultText, svgText) {
  const result = JSON.parse(resultText);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const grouped = (number) => number.toLocaleString("en-US");
  let checks = 0;
  const expect = (holds, what) => {
    checks += 1;
    if (!holds) throw new Error(what);
  };
  const hover = (element) => {
    const box = element.getBoundingClientRect();
    const [clientX, clientY] = [box.x + box.width / 2, box.y + box.height / 2];
    const event = new PointerEvent("pointermove", { bubbles: true, clientX, clientY });
    document.elementFromPoint(clientX, clientY).dispatchEvent(event);
    return document.getElementById("tip");
  };

  function test() {
    expect(document.title === expected.title, "the title is text");
    expect(all("h1")[0].textContent === expected.title, "the heading is text");
    expect(all("script").length === 3 && all("img, b").length === 0, "no text became markup");
    expect(performance.getEntriesByType("resource").length === 0, "the page loads nothing");

    for (const map of ["#by-district [id^=u]", "#by-color use"]) {
      expect(all(map).length === expected.ids.length, `${map} has every unit`);
      for (const shape of all(map)) {
        const unit = Number((shape.id || shape.getAttribute("href")).match(/\d+/)[0]);
        const district = result.assignment[unit];
        const details = hover(shape);
        expect(!details.hidden && all("span", details)[0].textContent === expected.ids[unit], `unit ${unit} shows its id`);
        expect(details.textContent.includes(`District ${district + 1}`), `unit ${unit} shows its district`);
        expect(all("tbody tr")[district].matches(".on"), `unit ${unit} marks its row`);
      }
    }
    expect(hover(all("h1")[0]).hidden, "the details go away");

    const fills = all("#by-district [data-d] > g").map((group) => getComputedStyle(group).fill);
    expect(new Set(fills).size === result.districts.length, "the districts differ in colour");
    const [bars, bound] = [all(".bar"), all(".bound")[0].getBBox().x];
    result.districts.forEach(({ size, margin }, district) => {
      const row = all("tbody tr")[district];
      const cells = all("td", row).map((cell) => cell.textContent);
      expect(cells[2] === grouped(size) && cells.at(-2) === grouped(margin), `row ${district}`);
      const end = bars[district].x.baseVal.value + bars[district].width.baseVal.value;
      expect(margin !== result.lower_bound || Math.abs(end - bound) < 0.2, `bar ${district} meets the bound`);
      hover(row);
      const shown = all("#by-district [data-d]").filter((part) => getComputedStyle(part).opacity === "1");
      expect(shown.length === 1 && shown[0].dataset.d === `${district}`, `row ${district} picks out its district`);
    });

    const svg = new DOMParser().parseFromString(svgText, "image/svg+xml");
    expect(all("parsererror, script, img", svg).length === 0, "the SVG is well formed, and its text is text");
    expected.ids.forEach((id, unit) => {
      expect(svg.getElementById(`u${unit}`).textContent.startsWith(`${id}:`), `the SVG names unit ${unit}`);
    });
  }

  let verdict;
  try {
    test();
    verdict = `passed ${checks} checks`;
  } catch (error) {
    verdict = `${error}`;
  }
  document.body.appendChild(document.createElement("output")).textContent = verdict;
}
