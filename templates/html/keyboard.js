// The keys: / searches, C goes to the contents, Escape returns, and the arrows move through a table.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// The next number in a direction, passing over cells that hold none.
function neighbour(link, [down, right]) {
  const cell = link.closest("td, th");
  const rows = [...cell.closest("table").rows].filter((row) => !row.hidden);
  const next = rows.indexOf(cell.parentElement) + down;
  let [row, column] = [next, cell.cellIndex + right];
  for (; rows[row] && (down || rows[row].cells[column]); row += down, column += right) {
    const found = rows[row].cells[column]?.querySelector("a");
    if (found) return found;
  }
  if (!down) return null;
  // A column may end before the table does; no number must be out of reach.
  for (row = next; rows[row]; row += down) {
    const links = rows[row].querySelectorAll("a");
    const distance = (other) => Math.abs(other.parentElement.cellIndex - cell.cellIndex);
    if (links.length) return [...links].sort((a, b) => distance(a) - distance(b))[0];
  }
  return null;
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
  if (event.key === "/") {
    searchBox.focus();
    searchBox.select();
  } else if (event.key.toLowerCase() === "c") {
    showContents(true);
  } else if (event.key === "Escape" && contents.contains(event.target)) {
    showContents(false);
    refocus();
  } else if (/^Arrow(Up|Down)/.test(event.key) && contents.contains(event.target)) {
    const shown = contentsLinks.filter((link) => link.offsetParent);
    shown[shown.indexOf(event.target) + STEPS[event.key][0]]?.focus();
  } else if (event.key === "Escape" && !panel.hidden) {
    closePanel();
  } else if (event.key in STEPS && event.target.matches("table a")) {
    neighbour(event.target, STEPS[event.key])?.focus({ preventScroll: true });
  } else {
    return;
  }
  event.preventDefault();
});

// Before the search box hears it, and lets the focus fall to the top of the page.
document.addEventListener("keydown", ({ key, target }) => {
  if (key === "Escape" && target === searchBox) refocus();
}, true);

// A table is one stop for the Tab key: the number that last had the focus, or else its first.
function resetTabStop(table, link = table.querySelector("tr:not([hidden]) a")) {
  table.querySelector("a:not([tabindex])")?.setAttribute("tabindex", -1);
  link?.removeAttribute("tabindex");
}

// A browser takes what is under the bar, the headings or a fixed column to be in sight.
main.addEventListener("focusin", ({ target }) => {
  if (target.matches("table a")) resetTabStop(target.closest("table"), target);
  if (!target.matches(":is(a, button, input, summary):focus-visible")) return;
  const [box, [top, bottom]] = [target.getBoundingClientRect(), clearHeights(target)];
  scrollBy(0, Math.min(0, box.top - top - 4) || Math.max(0, box.bottom - bottom + 4));
  revealSideways(target);
});
