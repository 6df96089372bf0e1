// A chart's bars and points are links. It is one stop for the Tab key, and the arrows move within it.

const CHART_STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

for (const chart of main.querySelectorAll(".chart svg")) {
  const points = [...chart.querySelectorAll("a")];
  const stopAt = (stop) => points.forEach((point) => point.setAttribute("tabindex", point === stop ? 0 : -1));
  stopAt(points[0]);
  for (const point of points) {
    const { label, context, shown } = figureAt(point.getAttribute("href"));
    const title = document.createElementNS(chart.namespaceURI, "title");
    title.textContent = `${[label, ...context].join(", ")}: ${shown}`;
    point.append(title);
  }
  chart.parentElement.addEventListener("focusin", ({ target }) => points.includes(target) && stopAt(target));
  chart.parentElement.addEventListener("keydown", (event) => {
    if (!(event.key in CHART_STEPS) || event.altKey || event.ctrlKey || event.metaKey) return;
    points[points.indexOf(event.target) + CHART_STEPS[event.key]]?.focus();
    event.preventDefault();
  });
}
