// What else the search finds: an exhibit by its name, a section by its title, and any passage of text.

const PASSAGES = "section > p, .meaning, .bullets li, .notes li, .warnings li, .cover dd, figcaption, td:is(.text, .prose), tbody th.prose, tr.note td";
const EXHIBIT_KINDS = data.search.exhibitKinds;
const AROUND = 60; // letters of a passage before the word that was found

// Each has an address from the start, so that Back and reload return to it.
const passages = [...main.querySelectorAll(PASSAGES)].filter((node) => node.closest("[data-name]") && !node.closest("details, noscript"));
passages.forEach((node, at) => { node.id ||= `text_${at}`; });

const placeEntry = (address, title, detail) =>
  element("a", { class: "entry", href: address }, element("span", {}, title, element("small", {}, detail)));

function textItem(label, rest, link) {
  const whole = `${label} ${rest}`;
  const valueCost = ({ typed }) => (typed && whole.includes(typed) ? COSTS.elsewhere : Infinity);
  return { label: plainWords(label), text: plainWords(whole), valueCost, link };
}

function indexSections() {
  return [...main.querySelectorAll(".sheet, .narrative, .narrative h3[id], .tie-out")].map((section) => {
    const label = (section.querySelector(".title") ?? section.querySelector("h2") ?? section).textContent;
    const subtitle = section.querySelector(".subtitle")?.textContent;
    const detail = [placeName(section), subtitle].filter(Boolean).join(" · ");
    const rest = `${section.querySelector(".caption")?.textContent ?? ""} ${detail}`;
    const link = () => placeEntry(`#${section.id}`, element("b", {}, label), detail);
    return { ...textItem(label, rest, link), section, place: section.matches(".sheet") ? placeName(section) : "" };
  });
}

// The words of a passage around the first that was asked for.
function excerpt(text, query) {
  const wanted = partsOf(query).flatMap((part) => [part.typed, ...part.names.map((name) => name.trim())]).filter(Boolean);
  const lower = text.toLowerCase().replace(/[-–]/g, " ");
  const at = Math.min(...wanted.map((words) => ` ${lower}`.indexOf(` ${words}`)).filter((found) => found >= 0));
  const start = at > AROUND && at < Infinity ? text.indexOf(" ", at - AROUND) + 1 : 0;
  return (start ? "… " : "") + text.slice(start).replace(/^(.{140}\S*) .*/s, "$1 …");
}

// Text that stands in several places is listed once. A panel's notes may stand on no sheet.
function indexPassages() {
  const places = new Map();
  const add = (text, address, place) => text && !places.has(text) && places.set(text, [address, place]);
  for (const node of passages) add(node.textContent.trim(), `#${node.id}`, placeName(node));
  const shown = [...places.keys()].join("\n");
  const unseen = remembering((text) => !shown.includes(text.slice(-80)));
  for (const figure of figures) {
    const notes = [...figure.notes, ...figure.departures.map(({ reason }) => reason)];
    for (const note of notes.filter(unseen)) add(note, figure.address, figure.label);
  }
  return [...places].map(([text, [address, place]]) =>
    textItem("", text, (query) => placeEntry(address, excerpt(text, query), place)));
}

// For "Exhibit B", "app d", "BB" or "table 8 sheet 2": its sheets. `sure` if the query can mean nothing else.
function namedExhibit(sections, query) {
  const [, name, sheet] = /^(.*?)(?: (?:sheet|page|p) ?(\d+))?$/.exec(query.toLowerCase().replace(/[\s.,-]+/g, " ").trim());
  const [, word, mark] = /^(?:([a-z]+)(?: |(?=\d)))?([a-z]{1,2}|\d+[a-z]?)$/.exec(name) ?? [];
  const kind = Object.hasOwn(EXHIBIT_KINDS, word) && EXHIBIT_KINDS[word];
  const sheetsOf = (fits) => sections.filter(({ place }) => {
    const [caption, number = "1"] = place.toLowerCase().split(", sheet ");
    return place && fits(caption) && (!sheet || sheet === number);
  });
  const exact = sheetsOf((caption) => caption === (kind ? `${kind} ${mark}` : name));
  const alike = mark && (kind || !word) ? sheetsOf((caption) => caption.endsWith(` ${mark}`)) : [];
  return { sheets: exact.length ? exact : alike, sure: Boolean(kind), exact: exact.length > 0 };
}
