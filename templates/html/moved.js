// In a what-if: the marks on what moved, and what the panel says a figure was.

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

for (const figure of figures.filter(movement)) {
  const was = shared[figure.packed.was]?.[0];
  // An overridden figure also has links that show the value replaced, which is not what moved.
  const replaced = (link) => figure.packed.departures && link.closest("p, li, table") && !link.classList.contains(figure.kind);
  for (const link of figure.links.filter((link) => !replaced(link))) {
    link.classList.add(movement(figure));
    link.setAttribute("title", was ? `Was ${was}, now ${figure.shown}` : "Only in the what-if");
  }
}
