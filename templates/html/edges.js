// A table that is wider than the page scrolls sideways. A column that an edge or the fixed first
// column cuts shows "…" in place of its numbers, so that 24,293,474 is never read as 293,474.

const cutColumns = new WeakMap();

// The part of the window, from left to right, in which a table's moving columns can be seen.
function clearWidths(scroll) {
  const frame = scroll.getBoundingClientRect();
  const first = scroll.querySelector("thead tr:last-child > :first-child");
  const fixed = first && getComputedStyle(first).position === "sticky";
  return [frame.left + (fixed ? first.offsetWidth : 0), frame.right, fixed];
}

function veilCutColumns(scroll) {
  const table = scroll.firstChild;
  const [left, right, fixed] = clearWidths(scroll);
  const sides = [...table.tHead.lastElementChild.cells].map((cell, at) => {
    if ((fixed && !at) || cell.matches(".text, .prose, .number")) return "";
    const box = cell.getBoundingClientRect();
    const [start, end] = [box.left + 3, box.right - 8]; // no digit stands in the padding
    if (end - start > right - left) return ""; // it could never be read
    return start < left && box.right > left ? "left" : end > right && box.left < right ? "right" : "";
  });
  const before = cutColumns.get(scroll) ?? [];
  sides.forEach((side, at) => {
    if (side === (before[at] ?? "")) return;
    for (const { cells } of table.querySelectorAll("tr:not(.groups, .heading, .note)")) {
      if (side && cells[at].textContent) cells[at].dataset.cut = side;
      else delete cells[at].dataset.cut;
    }
  });
  cutColumns.set(scroll, sides);
  scroll.classList.toggle("scrolled", scroll.scrollLeft > 0);
}

function revealSideways(node) {
  const scroll = node.closest(".scroll");
  if (!scroll) return;
  const cell = node.closest("td, th");
  const box = (cell ?? node).getBoundingClientRect();
  const [left, right, fixed] = clearWidths(scroll);
  if (fixed && cell.cellIndex === 0) return;
  if (box.left < left) scroll.scrollLeft -= Math.ceil(left - box.left);
  else if (box.right > right) scroll.scrollLeft += Math.min(Math.ceil(box.right - right), box.left - left);
  if (cell) veilCutColumns(scroll);
}

main.addEventListener("scroll", ({ target }) => target.matches(".table .scroll") && veilCutColumns(target), true);

// Headings cannot stay in view inside a box that scrolls sideways, so a table that fits has none.
const fitting = new ResizeObserver((changes) => {
  for (const scroll of new Set(changes.map(({ target }) => target.closest(".scroll")))) {
    scroll.classList.toggle("fits", scroll.firstChild.offsetWidth <= scroll.offsetWidth + 1);
    veilCutColumns(scroll);
  }
});
// Only tables in sight are measured, since measuring lays them out.
const sighting = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    for (const box of [target, target.firstChild]) fitting[isIntersecting ? "observe" : "unobserve"](box);
  }
}, { rootMargin: "200px" });
for (const scroll of main.querySelectorAll(".table .scroll")) sighting.observe(scroll);
