// Runs in a page, and lists what is cut off or covered.
export function layoutFaults() {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true });
  const sticksOut = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1;
  const faults = [];

  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`the page is ${scrollWidth} wide`);
  for (const table of all("table").filter(isShown)) {
    const isCut = (cell) => sticksOut(box(cell), box(table.parentElement)) || cell.scrollWidth > cell.clientWidth + 1;
    const cut = all("th, td", table).filter(isShown).find(isCut);
    if (cut) faults.push(`the table ${table.closest("section").id} is clipped at "${cut.textContent}"`);
  }

  for (const svg of all("svg").filter((each) => !each.ownerSVGElement)) {
    const frame = box(svg);
    const isOutside = (own) => sticksOut(own, frame) || own.top < frame.top - 1 || own.bottom > frame.bottom + 1;
    const isZoomed = svg.matches(".zoomed .map > svg");
    const cut = all("text", svg).filter(isShown).find((text) => !isZoomed && text.textContent && isOutside(box(text)));
    if (cut) faults.push(`"${cut.textContent}" is clipped in ${svg.ariaLabel}`);

    const labels = all(".label:not(.star)", svg).filter(isShown);
    const boxes = labels.map((label) => box(label.querySelector("rect, text")));
    boxes.forEach((one, index) => {
      const covers = (other) => Math.min(one.right - other.left, other.right - one.left, one.bottom - other.top, other.bottom - one.top) > 1;
      const other = boxes.slice(0, index).findIndex(covers);
      if (other >= 0) faults.push(`${labels[index].textContent} covers ${labels[other].textContent} in ${svg.ariaLabel}`);
    });
  }
  return faults;
}

// Runs in a page, and spoils it in the two ways that `layoutFaults` has to see.
export function spoil() {
  document.querySelector("td").style.minWidth = "3000px";
  const label = document.querySelector(".map > svg .district[visibility=visible]").parentElement;
  label.after(label.cloneNode(true));
}
