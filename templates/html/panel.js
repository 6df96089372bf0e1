// The explanation of one figure.

const panel = document.querySelector(".panel");
const explanation = panel.querySelector(".explanation");
const LONGEST_LIST = 12;
const overridden = figures.filter((figure) => figure.packed.own);

const hint = (...text) => element("p", { class: "hint" }, text);
const pair = (name, text) => element("div", {}, element("dt", {}, name), element("dd", {}, text));
const breakable = (id) => id.split(/(?=\.)/).map((word) => [element("wbr", {}), word]);
const part = (name, title, ...content) =>
  element("section", { "data-part": name }, element("h3", {}, title), content);

// A line in a list of figures.
function entry(figure, ...details) {
  return element("a", { class: "entry", href: figure.address },
    element("span", {}, figure.label, details.map((detail) => detail && element("small", {}, detail))),
    element("span", { class: `${figure.kind} ${movement(figure)}` }, figure.shown, figure.mark && element("sup", {}, figure.mark)));
}

function figureList(listed, beside, entryOf = entry) {
  const item = (figure) => {
    const away = figure.exhibit !== beside.exhibit && figure.exhibit;
    const detail = [figure.contextBeside(beside), away].filter(Boolean).join(" · ");
    return element("li", {}, entryOf(figure, detail));
  };
  const first = listed.length > LONGEST_LIST + 3 ? LONGEST_LIST : listed.length;
  const list = element("ul", {}, listed.slice(0, first).map(item));
  if (first === listed.length) return list;
  const more = element("button", { class: "more", type: "button" }, `Show all ${listed.length.toLocaleString("en-US")}`);
  more.addEventListener("click", () => {
    for (const figure of listed.slice(first)) list.append(item(figure));
    list.children[first].firstChild.focus();
    more.remove();
  });
  return [list, more];
}

// A pattern's odd pieces are slots, each the position of an operand.
function filled(pattern, operands, name) {
  return pattern.map((piece, at) => {
    const operand = at % 2 && operands[piece];
    return operand ? element("a", { href: operand.address, tabindex: -1 }, name(operand, piece)) : piece;
  });
}

function workingBox({ words, numbers, longer, operands }, figure, result, rounding) {
  const title = (operand) => {
    const context = operand.contextBeside(figure);
    return context ? `${operand.label} (${context})` : operand.label;
  };
  const number = (operand, slot) => (longer[slot] ?? operand.shown).replace(/^-.*/, "($&)");
  const worked = numbers.length > 3 || (numbers.length === 3 && numbers[0] + numbers[2]);
  return element("div", { class: "working" },
    element("p", { class: "words" }, "= ", filled(words, operands, title)),
    worked && element("p", { class: "numbers" }, "= ", filled(numbers, operands, number)),
    element("p", { class: "outcome" }, "= ", element("b", {}, result), rounding && `, ${rounding}`));
}

function departureBox({ kind, title, reason, value, source }, at, figure) {
  return element("section", { class: at ? "departure superseded" : "departure", "data-kind": kind },
    element("h3", {}, data.kinds[kind], at > 0 && " (superseded)"),
    element("p", {}, element("b", {}, title)),
    element("dl", { class: "both" },
      pair(at ? "Would have been" : "Used", value),
      !at && pair(figure.source ? "The input is" : "Its own formula gives", figure.ownValue)),
    reason && element("p", {}, reason),
    element("p", {}, element("code", {}, source)));
}

function tieLine({ printed, where, status, note }) {
  return element("p", {},
    element("b", {}, printed), where && ` in ${where}`, " ",
    element("span", { class: `status ${status}` }, status),
    note && element("span", { class: "hint" }, ` ${note}`));
}

function placeList(figure) {
  const places = new Map();
  figure.links.forEach((link, at) => places.has(placeName(link)) || places.set(placeName(link), at));
  const items = [...places].map(([name, at]) =>
    element("li", {}, element("a", { href: figure.address, "data-place": at }, name)));
  return [
    !figure.home && hint(figure.kind === "input" ? "No sheet shows this input." : "A working: no sheet shows it."),
    element("ul", { class: "places" }, items),
  ];
}

function explain(figure) {
  const { working, own, users, ties, notes } = figure;
  const operands = [...new Set([working, own].flatMap((formula) => formula?.operands ?? []))];
  const stopped = overridden.filter((other) => other.own.operands.includes(figure) && !users.includes(other));
  return [
    element("h2", { tabindex: -1 }, figure.label),
    figure.context.length > 0 && hint(figure.context.join(", ")),
    element("p", { class: "value" },
      element("strong", {}, figure.shown),
      element("span", { class: "hint" }, [data.kinds[figure.kind], figure.exhibit].filter(Boolean).join(" · "))),
    element("p", {}, element("code", { class: "id" }, breakable(figure.id))),
    baseBox(figure),
    figure.departures.map((departure, at) => departureBox(departure, at, figure)),
    linesPart(figure),
    working && part("formula", own ? "Formula in force" : "Formula",
      workingBox(working, figure, figure.shown, figure.rounding + (figure.used === figure.shown ? "" : ` (${figure.used})`))),
    own && part("own", "Its own formula", workingBox(own, figure, figure.ownValue)),
    figure.source && part("source", "Source", element("p", {}, figure.source)),
    notes.length > 0 && part("notes", "Notes", notes.map((note) => element("p", {}, note))),
    ties.length > 0 && part("printed", "As printed", ties.map(tieLine)),
    operands.length > 0 && part("operands", "Made from", figureList(operands, figure)),
    part("users", "Used by", users.length ? figureList(users, figure) : hint("No other figure uses it.")),
    stopped.length > 0 && part("stopped", "Would be used, but for an override, by", figureList(stopped, figure)),
    part("places", "Shown in", placeList(figure)),
  ];
}

function unknownAddress(name) {
  return [
    element("h2", { tabindex: -1 }, "Nothing has this address"),
    element("p", {}, element("code", {}, name)),
    hint("It may belong to another version of this document. Try the search."),
  ];
}

// Shows the content, or closes the panel if there is none.
function fillPanel(content) {
  panel.hidden = !content;
  document.body.classList.toggle("explaining", Boolean(content));
  explanation.replaceChildren(element("div", {}, content));
  explanation.scrollTop = 0;
}
