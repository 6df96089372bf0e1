// The focus goes back to where the reader was, whatever took it: the search, the contents, a panel.

const documentLinks = [...main.querySelectorAll("a[href]")];
let lastFocus = null;

function isInSight(node) {
  const [box, [top, bottom]] = [node.getBoundingClientRect(), clearHeights()];
  return node.isConnected && box.bottom > top && box.top < bottom;
}

function focusQuietly(node) {
  if (!node.matches("a, button, input, summary")) node.tabIndex = -1;
  node.focus({ preventScroll: true });
}

// If the reader has scrolled away from it, what is now at the top of the window stands in.
function refocus(node = lastFocus) {
  const at = lastAbove(blocks, bar.offsetHeight);
  const inPanel = !panel.hidden && panel.contains(node);
  focusQuietly(inPanel || (node && isInSight(node)) ? node : blocks.slice(at).find(isInSight) ?? blocks[at]);
}

document.addEventListener("focusin", ({ target }) => {
  if (target.closest("main, .panel")) lastFocus = target;
});
