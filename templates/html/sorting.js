// Tables of like lines, such as classes, sort by a heading and filter by their words.

const inOrder = new Intl.Collator("en", { numeric: true }).compare;
const NEXT_ORDER = { none: "ascending", ascending: "descending", descending: "none" };
const sortedLines = new Map();

// A table's lines as first written. Headings and totals stay put, and part them into runs.
function linesOf(table) {
  if (!sortedLines.has(table)) {
    const headings = headingsOf(table);
    let run = 0;
    sortedLines.set(table, [...table.tBodies[0].querySelectorAll("tr:not(.note)")].map((row) => {
      const fixed = row.matches(".heading, .total, .result");
      const cells = [...row.cells].map((cell, at) => contentOf(cell, headings[at]));
      const words = cells.filter((cell, at) => !cell.value || row.cells[at].matches("th"));
      return {
        rows: [row, noteUnder(row)].filter(Boolean), fixed, cells, run: fixed ? (run += 2) - 1 : run,
        words: [...words.map((cell) => cell.text), row.dataset.keywords].join(" ").toLowerCase(),
      };
    }));
  }
  return sortedLines.get(table);
}

function sortBy(heading) {
  const [table, at] = [heading.closest("table"), heading.cellIndex];
  const order = NEXT_ORDER[heading.getAttribute("aria-sort") ?? "none"];
  const sign = { none: 0, ascending: 1, descending: -1 }[order];
  // Either way, numbers come before words and empty cells come last.
  const rank = (cell) => (cell.value ? 0 : cell.text ? 1 : 2);
  const compare = (a, b) => rank(a) - rank(b) || sign * (a.value ? a.value - b.value : inOrder(a.text, b.text));
  const lines = [...linesOf(table)].sort((a, b) => a.run - b.run || (sign && compare(a.cells[at], b.cells[at])));
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  if (sign) heading.setAttribute("aria-sort", order);
  table.tBodies[0].append(...lines.flatMap((line) => line.rows));
  resetTabStop(table);
}

function filterBy(box) {
  const [frame, terms] = [box.closest(".table"), box.value.toLowerCase().split(/\s+/)];
  const table = frame.querySelector("table");
  const lines = linesOf(table).filter((line) => !line.fixed);
  const kept = new Set(lines.filter((line) => terms.every((term) => line.words.includes(term))));
  for (const line of lines) for (const row of line.rows) row.hidden = !kept.has(line);
  const totals = table.querySelector(".total, .result") ? " Totals are of all lines." : "";
  frame.querySelector("output").value = kept.size < lines.length ? `${kept.size} of ${lines.length} lines.${totals}` : "";
  resetTabStop(table);
}

function clearFilter(node) {
  const box = node.closest(".table").querySelector(".filter");
  box.value = "";
  filterBy(box);
}

main.addEventListener("click", ({ target }) => {
  const heading = target.closest(".sortable th[scope=col]");
  if (heading) sortBy(heading);
});
main.addEventListener("input", ({ target }) => target.matches(".filter") && filterBy(target));
