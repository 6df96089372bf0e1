// The search box. matching.js finds the figures, and passages.js the rest.

const searchBox = document.querySelector(".search input");
const results = document.querySelector(".results");
const resultList = results.querySelector("ul");
const definition = results.querySelector(".definition");
const MOST_RESULTS = 60;
const FIRST_OF_A_KIND = 4;
let index = null;
let chosen = 0;

// The entries for a query, the best first, and what must be said above them.
function lookUp(query) {
  index ??= { sections: indexSections(), passages: indexPassages() };
  const links = (items) => items.map((item) => () => item.link(query));
  const exhibit = namedExhibit(index.sections, query);
  if (exhibit.sure) return { entries: links(exhibit.sheets), said: exhibit.exact ? [] : [`There is no “${query}” here.`] };

  const found = findFigures(query);
  const sections = bestFits(index.sections, query).filter((section) => !exhibit.sheets.includes(section));
  const texts = links(bestFits(index.passages, query));
  const listed = found.map((figure) => () =>
    entry(figure, [figure.context.join(", "), figure.exhibit].filter(Boolean).join(" · "), figure.id));
  // A sheet with the very title leads, unless the best figure has those words in its name too.
  const words = plainWords(query);
  const titled = !plainWords(found[0]?.label ?? "").includes(words) && sections.find(({ place, label }) => place && label === words);
  // So does the best figure's sheet, if the term names a whole table.
  const holds = ({ place, section }) => place && found[0]?.links.some((link) => section.contains(link));
  const leads = titled || (meanings(query).some((term) => term.table) && index.sections.find(holds));
  const leading = [...exhibit.sheets, ...(leads ? [leads] : [])];
  // A thousand link ratios must not bury the one paragraph.
  const kinds = [listed, links(sections.filter((section) => section !== leads)), texts];
  const entries = [links(leading), kinds.map((kind) => kind.slice(0, FIRST_OF_A_KIND)), kinds.map((kind) => kind.slice(FIRST_OF_A_KIND))].flat(2);
  const said = meanings(query).map(({ name, means }) => [element("b", {}, `${name}: `), means]);
  return { entries, said: said.length && !found.length && !leads ? [...said, "No figure here goes by that name."] : said };
}

function choose(at) {
  const options = [...resultList.children];
  chosen = (at + options.length) % options.length || 0;
  options.forEach((option, other) => option.setAttribute("aria-selected", other === chosen));
  searchBox.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
  if (!options.length) return;
  // Only the list moves: scrollIntoView would move the page too.
  const [box, frame] = [options[chosen], resultList].map((node) => node.getBoundingClientRect());
  resultList.scrollTop += Math.min(box.top - frame.top, 0) + Math.max(box.bottom - frame.bottom, 0);
}

function showResults(open) {
  results.hidden = !open;
  searchBox.setAttribute("aria-expanded", open);
}

function search() {
  const query = searchBox.value.trim().replace(/^#/, "");
  showResults(Boolean(query));
  if (!query) return;
  const { entries, said } = lookUp(query);
  definition.replaceChildren(...said.map((text) => element("div", {}, text)));
  resultList.replaceChildren(...entries.slice(0, MOST_RESULTS).map((make, at) => {
    const link = make();
    link.tabIndex = -1;
    return element("li", { id: `search_result_${at}`, role: "option" }, link);
  }));
  const count = entries.length.toLocaleString("en-US");
  results.querySelector("p").textContent =
    entries.length > MOST_RESULTS ? `The first ${MOST_RESULTS} of ${count}. Add a word to narrow them.`
    : entries.length ? `${count} found.` : said.length ? "" : "Nothing has those words or that value.";
  choose(0);
}

searchBox.addEventListener("input", search);
searchBox.addEventListener("focus", search);
searchBox.addEventListener("blur", () => showResults(false));
// The box keeps the focus until a click on a result is complete.
results.addEventListener("mousedown", (event) => event.preventDefault());
resultList.addEventListener("click", () => searchBox.blur());
searchBox.addEventListener("keydown", (event) => {
  if (event.key === "ArrowDown") choose(chosen + 1);
  else if (event.key === "ArrowUp") choose(chosen - 1);
  else if (event.key === "Enter" && !results.hidden) resultList.children[chosen]?.firstChild.click();
  else if (event.key === "Escape") searchBox.blur();
  else return;
  event.preventDefault();
  event.stopPropagation();
});
