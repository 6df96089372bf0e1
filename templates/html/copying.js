// A table leaves as numbers under one row of headings, whether it is dragged over or has its
// Copy button pressed, both as HTML and as plain text.

let tableToCopy = null;

// The lines and columns in which some cell is wanted, under their headings.
function gridOf(table, wanted) {
  const headings = headingsOf(table);
  const rows = [...table.tBodies[0].querySelectorAll("tr:not([hidden], .note)")].filter((row) => [...row.cells].some(wanted));
  const lines = rows.filter((row) => !row.matches(".heading"));
  const first = table.querySelector(".number") ? 1 : 0;
  const columns = [...headings.keys()].slice(first).filter((at) => lines.some((row) => row.cells[at] && wanted(row.cells[at])));
  if (!columns.length) return [];
  const notes = lines.map(noteUnder).some((note) => note && wanted(note));
  const cellsOf = (row) => row.matches(".heading")
    ? columns.map((at, place) => ({ text: place ? "" : plainText(row) }))
    : columns.map((at) => contentOf(row.cells[at], headings[at]));
  const inPoints = (at) => lines.some((row) => contentOf(row.cells[at], "").points);
  return [
    [...columns.map((at) => headings[at] + (inPoints(at) ? " (points)" : "")), ...notes ? ["Note"] : []].map((text) => ({ text })),
    ...rows.map((row) => [...cellsOf(row), ...notes ? [{ text: noteUnder(row)?.textContent ?? "" }] : []]),
  ];
}

// Excel reads a cell's format from its style, and LibreOffice from sdnum.
function cellAsHtml({ text, value, format = "@" }) {
  const style = `mso-number-format:"${format === "@" ? "\\@" : format}"`;
  return element("td", { style, sdnum: `1033;1033;${format}`, ...value && { sdval: value } }, text);
}

// Plain text has no formats. A percentage goes as its fraction, and text that a spreadsheet would
// take for a number, a date or a formula (0031, 12-24, =A1) goes as a formula that gives that text.
function cellAsText({ text, value, isDate }) {
  if (value) return isDate ? text : value;
  const line = text.replace(/\s+/g, " ");
  if (!/^[-+=@"]|^[^a-z]*\d[^a-z]*$|^\d+e\d+$/i.test(line)) return line;
  return "=" + line.match(/.{1,120}/gu).map((piece) => `"${piece.replaceAll('"', '""')}"`).join("&");
}

// Each table that the selection touches and the passages between, or nothing if it has no table.
function selectedRows() {
  const selection = getSelection();
  const ranges = Array.from({ length: selection.rangeCount }, (_, at) => selection.getRangeAt(at));
  const within = (node, range) => {
    const own = new Range();
    own.selectNodeContents(node);
    if (own.compareBoundaryPoints(Range.START_TO_START, range) < 0) own.setStart(range.startContainer, range.startOffset);
    if (own.compareBoundaryPoints(Range.END_TO_END, range) > 0) own.setEnd(range.endContainer, range.endOffset);
    return own;
  };
  const touched = (node) => ranges.filter((range) => !range.collapsed && range.intersectsNode(node));
  // A drag that ends at the very start of a cell has taken none of it.
  const wanted = (cell) => touched(cell).some((range) => !cell.textContent || String(within(cell, range)));
  const nodes = [...main.querySelectorAll("table, h1, :is(h2, h3) > span, :is(h2, h3):not(:has(span)), h4, figcaption, p, li, dt, dd")]
    .filter((node) => touched(node).length);
  const grids = nodes.map((node) => node.matches("table") ? gridOf(node, wanted)
    : [[{ text: plainText(within(node, touched(node)[0]).cloneContents()).trim() }]].filter(([{ text }]) => text));
  if (!grids.some((grid) => grid.length > 1)) return null;
  const rows = grids.flat();
  if (rows.length > 2 || rows[1].length > 1) return rows;
  return rows[1][0].value ? [rows[1]] : null; // one cell needs no heading, and its words no help
}

document.addEventListener("copy", (event) => {
  if (!tableToCopy && document.activeElement.matches("input")) return;
  const rows = tableToCopy ? gridOf(tableToCopy, () => true) : selectedRows();
  if (!rows) return;
  const table = element("table", {}, rows.map((row) => element("tr", {}, row.map(cellAsHtml))));
  event.clipboardData.setData("text/html", `<meta charset="utf-8">${table.outerHTML}`);
  event.clipboardData.setData("text/plain", rows.map((row) => row.map(cellAsText).join("\t")).join("\n"));
  event.preventDefault();
});

main.addEventListener("click", ({ target }) => {
  if (!target.matches("button.copy")) return;
  tableToCopy = target.closest(".table").querySelector("table");
  const filteredOut = tableToCopy.querySelector("tr[hidden]") && linesOf(tableToCopy).every((line) => line.fixed || line.rows[0].hidden);
  const empty = filteredOut || !tableToCopy.tBodies[0].rows.length;
  // The newer clipboard interface would strip the cells of their formats.
  target.textContent = empty ? "Nothing to copy" : document.execCommand("copy") ? "Copied" : "Not copied";
  tableToCopy = null;
  setTimeout(() => (target.textContent = "Copy"), 2000);
});

// A drag that starts on a number selects, where it would otherwise carry off the link.
main.addEventListener("pointerover", ({ target }) => target.closest("table a")?.setAttribute("draggable", false));
