// In a what-if: the marks on what moved, the list of it, and what the panel says a figure was.

// "moved", "unmatched" if the base has no such figure, or else nothing.
function movement({ packed }) {
  return "was" in packed ? (packed.was === null ? "unmatched" : "moved") : "";
}

function baseBox(figure) {
  if (!data.hasBase) return null;
  if (!movement(figure)) return hint("The what-if leaves it the same, to the places shown.");
  const [was, title] = shared[figure.packed.was] ?? [];
  return element("section", { class: "departure", "data-kind": "set", "data-part": "base" },
    was ? element("dl", { class: "both" }, pair("Without the what-if", was), pair("Now", figure.shown))
      : element("p", {}, "No figure answers to this one without the what-if."),
    title && hint(`There it is: ${title}.`));
}

function movedEntry(figure, detail) {
  const link = entry(figure, detail);
  link.append(element("span", { class: "now" }, link.lastChild, element("small", {}, `was ${shared[figure.packed.was][0]}`)));
  return link;
}

// Each figure is listed once, under the first heading that fits, in the order of the page.
function explainMoves() {
  const shownIn = (selector) => [...main.querySelectorAll(`${selector} a`)].map((link) => figureAt(link.getAttribute("href")));
  const left = new Set(figures.filter((figure) => movement(figure) === "moved"));
  const groups = {
    "The result and its summary": [".answer", ".meaning", ".particulars"].flatMap(shownIn),
    "Set by the what-if": figures.filter((figure) => figure.kind === "set"),
    "Results of the exhibits": shownIn(".sheet tr.result"),
    "Other figures": [...shownIn(".sheet table"), ...figures],
  };
  return [
    element("h2", { tabindex: -1 }, "What moved"),
    hint(`${left.size.toLocaleString("en-US")} in all, each with what it was without the what-if.`),
    Object.entries(groups).map(([title, members]) => {
      const listed = members.filter((figure) => left.delete(figure));
      return listed.length > 0 && part("moves", `${title} (${listed.length.toLocaleString("en-US")})`, figureList(listed, { context: [] }, movedEntry));
    }),
  ];
}

for (const figure of figures.filter(movement)) {
  const was = shared[figure.packed.was]?.[0];
  // An overridden figure also has links that show the value replaced, which is not what moved.
  const replaced = (link) => figure.packed.departures && link.closest("p, li, table") && !link.classList.contains(figure.kind);
  for (const link of figure.links.filter((link) => !replaced(link))) {
    link.classList.add(movement(figure));
    link.setAttribute("title", was ? `Was ${was}, now ${figure.shown}` : "Only in the what-if");
  }
}
