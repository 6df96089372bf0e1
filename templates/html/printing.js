// Printing one part of the document. The browser's own command prints all of it.

function printOnly(section) {
  main.querySelector(".to-print")?.classList.remove("to-print");
  section?.classList.add("to-print");
  main.classList.toggle("in-part", Boolean(section));
}

document.addEventListener("click", ({ target }) => {
  if (!target.matches("button.print")) return;
  printOnly(target.closest("main > section"));
  print();
});
addEventListener("afterprint", () => printOnly(null));
