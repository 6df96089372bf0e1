// Addresses and history. Each entry remembers its number, its depth, the focus and the scroll.

const bar = document.querySelector(".bar");
const documentTitle = bar.querySelector(".bar-title").textContent;
const titleOf = (...parts) => [bar.querySelector(".banner") && "What-if", ...parts].filter(Boolean).join(" · ");
const blocks = [...main.querySelectorAll(":is(.overview, .narrative, .sheet, .tie-out) > *")];
let currentLink = null;
let marked = [];

const topOf = (node) => node.getBoundingClientRect().top;

// The last of some nodes, in page order, to begin above a height in the window.
function lastAbove(nodes, height) {
  let [low, high] = [0, nodes.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = topOf(nodes[middle]) <= height ? [middle, high] : [low, middle - 1];
  }
  return low;
}

// By block and not by pixel, since the page reflows as the panel opens and closes.
function position() {
  const block = lastAbove(blocks, innerHeight / 3);
  return { block, top: topOf(blocks[block]) };
}

function restore({ block, top }) {
  if (blocks[block]) scrollBy(0, topOf(blocks[block]) - top);
}

function remember(focus = history.state?.focus) {
  history.replaceState({ ...history.state, position: position(), focus }, "");
}

// The heights between which neither the bar, the panel nor its table's headings cover a node.
function clearHeights(node) {
  const under = !panel.hidden && panel.offsetLeft === 0;
  const headings = node?.closest(".long tbody")?.previousElementSibling.offsetHeight ?? 0;
  return [bar.offsetHeight + headings, under ? topOf(panel) : innerHeight];
}

function reveal(link) {
  link.closest("details")?.setAttribute("open", "");
  if (link.closest("tr[hidden]")) clearFilter(link);
  const [top, bottom] = clearHeights(link);
  const box = link.getBoundingClientRect();
  if (box.top < top || box.bottom > bottom) {
    // The sheet's title comes into view too, if it is near enough.
    const start = topOf(link.closest("[data-name]"));
    const fits = box.bottom - start < 0.8 * (bottom - bar.offsetHeight);
    scrollBy(0, fits ? start - bar.offsetHeight + 4 : box.top - (top + bottom) / 2);
  }
  revealSideways(link);
}

// A table's height is a guess until it is laid out, which would move the page after a jump. So
// those near where the jump lands are laid out at once, and it is made again.
function steadily(jump) {
  const isNear = (box) => topOf(box) < 2 * innerHeight && box.getBoundingClientRect().bottom > -2 * innerHeight;
  const boxes = [...main.querySelectorAll(".sheet .scroll")];
  for (let found; found?.length !== 0; ) {
    jump();
    found = boxes.filter((box) => !box.matches(".near") && isNear(box));
    for (const box of found) box.classList.add("near");
  }
  for (const box of boxes.filter((box) => box.matches(".near") && !isNear(box))) box.classList.remove("near");
}

function markLinks(figure, link) {
  for (const old of marked) old.classList.remove("current", "operand");
  const operands = (figure?.working ?? figure?.own)?.operands ?? [];
  marked = operands.flatMap((operand) => operand.links);
  for (const operand of marked) operand.classList.add("operand");
  currentLink = link;
  link?.classList.add("current");
  if (link) marked.push(link);
}

// Makes the page match its address. `clicked` is a number in the document, which stays put.
// Back returns to where the reader had scrolled, but a page that is `opening` shows its number.
function show(clicked, opening = false) {
  const { place, position: saved, depth, focus } = history.state ?? {};
  const name = nameIn(location.hash);
  const figure = figuresById.get(name);
  const line = linesAbout.get(name);
  const moves = name === "what-moved" ? main.querySelector("a[href='#what-moved']") : null;
  const section = !figure && !line && name ? document.getElementById(name) : null;
  const link = figure ? figure.links[place] ?? figure.home : line?.row.querySelector("a") ?? moves;
  const before = saved ?? position();
  const clickedTop = clicked && topOf(clicked);

  fillPanel(figure ? explain(figure) : line ? explainLine(line) : moves ? explainMoves() : name && !section && unknownAddress(name));
  panel.querySelector(".back").hidden = !depth;
  document.title = titleOf(figure?.label ?? line?.name ?? (moves && "What moved"), documentTitle);
  markLinks(figure, link);
  if (section?.matches("details")) section.open = true;

  steadily(() => {
    if (clicked) scrollBy(0, topOf(clicked) - clickedTop);
    else restore(before);
    if (link && (opening || !saved)) reveal(link);
    else if (link) revealSideways(link);
    if (section && !saved) section.scrollIntoView();
  });
  if (!panel.hidden) focusQuietly(explanation.querySelector("h2"));
  else if (section && !saved) focusQuietly(section);
  else if (saved) refocus(documentLinks[focus]);
}

function go(address, place, clicked) {
  remember(documentLinks.indexOf(clicked ?? lastFocus));
  const depth = history.state.depth ?? 0;
  if (address === location.hash && place === history.state.place) {
    history.replaceState({ place, depth }, "");
  } else {
    history.pushState({ place, depth: depth + 1 }, "", address);
  }
  show(clicked);
}

function closePanel() {
  const link = currentLink;
  go("#", undefined, link && isInSight(link) ? link : null);
  refocus(link);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  const address = link.getAttribute("href");
  const place = figureAt(address)?.links.indexOf(link) ?? -1;
  if (place >= 0) go(address, place, link);
  else if (link.matches("a.line")) go(address, undefined, link);
  else go(address, link.dataset.place && Number(link.dataset.place));
});
panel.querySelector(".close").addEventListener("click", closePanel);
panel.querySelector(".back").addEventListener("click", () => history.back());
addEventListener("popstate", () => show());

// A browser's own buttons give no warning, so the position is kept whenever scrolling rests.
let resting;
addEventListener("scroll", () => {
  clearTimeout(resting);
  resting = setTimeout(remember, 400);
});

function measureBar() {
  document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
}

history.scrollRestoration = "manual";
if (bar.querySelector(".banner")) {
  measureBar();
  new ResizeObserver(measureBar).observe(bar);
}
show(null, true);
