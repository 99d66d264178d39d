// Cuts each timing diagram into bands that fit the page, so that no step is out of sight.
"use strict";

/** @type {Map<Element, {table: HTMLTableElement, width: number}>} */
const timings = new Map();

/**
 * Shows `table` in `box`, and again whenever the width of that changes.
 * @type {(box: Element, table: HTMLTableElement) => void}
 */
function showTiming(box, table) {
  const width = box.clientWidth;
  timings.set(box, { table, width });
  box.replaceChildren(table);
  if (!width || table.offsetWidth <= width) return;
  table.style.width = "max-content";
  const [names, ...steps] = [...table.rows[0].cells].map((cell) => cell.getBoundingClientRect().width);
  table.style.width = "";
  const bands = [];
  for (let first = 0, last = 0; first < steps.length; first = last) {
    let used = names + steps[last++];
    while (last < steps.length && used + steps[last] < width) used += steps[last++];
    const band = table.cloneNode();
    // Where not even one step fits beside the names, their words are broken.
    band.classList.toggle("tight", used >= width);
    for (const row of table.rows) {
      const cells = [row.cells[0], ...[...row.cells].slice(first + 1, last + 1)];
      band.appendChild(row.cloneNode()).append(...cells.map((cell) => cell.cloneNode(true)));
    }
    bands.push(band);
  }
  box.replaceChildren(...bands);
}

function fitTimings() {
  for (const [box, { table, width }] of timings) if (box.clientWidth !== width) showTiming(box, table);
}

for (const table of document.querySelectorAll(".bands > .timing")) showTiming(table.parentElement, table);
addEventListener("resize", fitTimings);
addEventListener("load", fitTimings);
addEventListener("toggle", fitTimings, true);
