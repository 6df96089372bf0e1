// A line that is about some figures, as an erratum's is, leads to them, and they lead to it.

const linesAbout = new Map([...main.querySelectorAll("tr[data-about]")].map((row) => [row.id, {
  row,
  name: row.dataset.title ?? plainText(row.querySelector("th, td:not(.number)")),
  about: row.dataset.about.split(" ").map((id) => figureAt(`#${id}`)).filter(Boolean),
}]));

// Its cells after the first, each under its heading.
function lineValues({ row }) {
  const headings = headingsOf(row.closest("table"));
  const cells = [...row.querySelectorAll("th, td:not(.number)")].slice(1).filter(plainText);
  return element("dl", { class: "both" }, cells.map((cell) => pair(headings[cell.cellIndex], plainText(cell))));
}

// A figure that is off the print because of an erratum leads there too: its tie names the erratum.
function linesPart(figure) {
  const blames = ({ name }) => figure.ties.some((tie) => tie.status === "erratum" && tie.note.endsWith(name));
  const lines = [...linesAbout.values()].filter((line) => line.about.includes(figure) || blames(line));
  return lines.length > 0 && part("lines", "See also", lines.map(({ row, name }) =>
    element("p", {}, element("a", { href: `#${row.id}` }, name), " ", element("span", { class: "hint" }, placeName(row)))));
}

function explainLine(line) {
  const note = noteUnder(line.row);
  return [
    element("h2", { tabindex: -1 }, line.name),
    hint(placeName(line.row)),
    lineValues(line),
    note && element("p", {}, note.textContent),
    part("about", "The figures it is about", figureList(line.about, { context: [] })),
  ];
}
