"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const tip = document.getElementById("tip");

// Users' text only ever goes through textContent.
function line(name, value, kind) {
  const row = tip.appendChild(document.createElement("div"));
  row.className = kind ?? "";
  for (const text of [name, value]) {
    row.appendChild(document.createElement("span")).textContent = text;
  }
}

function describeUnit(unit) {
  const [id, title, district, size, counts] = data.units[unit];
  tip.replaceChildren();
  line(title || id, title && title !== id ? `id ${id}` : "", "head");
  line("size", size);
  for (const [color, count] of counts.slice(0, 12)) line(data.colors[color], count);
  const [name, total, margin, leader] = data.districts[district];
  line(`District ${name}`, "", "head");
  line("size", total);
  line("margin", `${margin} ${leader}`);
}

function highlight(district, dimOthers) {
  document.querySelectorAll(".on").forEach((part) => part.classList.remove("on"));
  document.querySelectorAll(`[data-d="${district}"]`).forEach((part) => part.classList.add("on"));
  document.body.classList.toggle("dimmed", dimOthers);
}

function point(event) {
  const target = event.target;
  const unit = /^#?u(\d+)$/.exec(target.getAttribute("href") ?? target.id)?.[1];
  const district = target.closest("[data-d]")?.dataset.d;
  highlight(district, district !== undefined && !target.closest(".map"));
  tip.hidden = unit === undefined;
  if (tip.hidden) return;
  describeUnit(unit);
  const fit = (at, size, room) => Math.max(0, at + 16 + size > room ? at - 16 - size : at + 16);
  tip.style.left = `${fit(event.clientX, tip.offsetWidth, innerWidth)}px`;
  tip.style.top = `${fit(event.clientY, tip.offsetHeight, innerHeight)}px`;
}

document.documentElement.addEventListener("pointermove", point);
document.documentElement.addEventListener("pointerdown", point);
