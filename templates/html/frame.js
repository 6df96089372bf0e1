// The contents, which follow the reader and on a narrow screen are a drawer.

const contents = document.querySelector(".contents");
const contentsButton = document.querySelector(".contents-button");
const contentsLinks = [...contents.querySelectorAll("a")];
const contentsTargets = contentsLinks.map((link) => document.getElementById(link.hash.slice(1)));

function followReader() {
  const link = contentsLinks[lastAbove(contentsTargets, bar.offsetHeight + 80)];
  if (!link.hasAttribute("aria-current")) {
    contents.querySelector("[aria-current]")?.removeAttribute("aria-current");
    contents.querySelector(".open")?.classList.remove("open");
    link.setAttribute("aria-current", "location");
    link.closest(".contents > ul > li").classList.add("open");
    keepInView(link);
  }
}

function keepInView(link) {
  const [box, frame] = [link.getBoundingClientRect(), contents.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.bottom) {
    contents.scrollTop += box.top - frame.top - frame.height / 3;
  }
}

function showContents(open) {
  document.body.classList.toggle("browsing", open);
  contentsButton.setAttribute("aria-expanded", open);
  if (!open) return;
  const link = contents.querySelector("[aria-current]");
  keepInView(link);
  link.focus({ preventScroll: true });
}

document.addEventListener("click", ({ target }) => {
  showContents(target.matches("button.skip") || (target === contentsButton && !document.body.classList.contains("browsing")));
});
addEventListener("scroll", followReader);
followReader();
