// The figures, unpacked from what lossrev/render/html/explanations.py wrote.

const data = JSON.parse(document.querySelector("script.figures").textContent);
const shared = data.shared;

class Figure {
  constructor([id, name, context, shown, used, working, source, users, rarities]) {
    [this.label, this.kind, this.mark, this.exhibit, this.rounding] = shared[name];
    this.id = id;
    this.context = shared[context];
    this.shown = shown;
    this.used = used || shown;
    this.packed = { working, source, users, ...rarities };
    this.links = []; // where it stands in the document, in order
  }

  get address() { return "#" + encodeURIComponent(this.id); }
  get working() { return unpackWorking(this.packed.working); }
  get own() { return unpackWorking(this.packed.own); }
  get ownValue() { return this.packed.ownValue; }
  get source() { return sourceText(this.packed.source); }
  get users() { return this.packed.users.map((number) => figures[number]); }
  get notes() { return (this.packed.notes ?? []).map((note) => shared[note]); }

  get departures() {
    return (this.packed.departures ?? []).map(([departure, source, value]) => {
      const [kind, title, reason] = shared[departure];
      return { kind, title, reason, value, source: sourceText(source) };
    });
  }

  get ties() {
    return (this.packed.ties ?? []).map(([printed, verdict]) => {
      const [where, status, note] = shared[verdict];
      return { printed, where, status, note };
    });
  }

  // Its context, less what it shares with a figure beside it.
  contextBeside(other) {
    return this.context.filter((part) => !other?.context.includes(part)).join(", ");
  }

  // Its own sheet if it is on one, else wherever it first stands. A working stands nowhere.
  get home() {
    const onSheets = this.links.filter((link) => link.closest(".sheet table"));
    const own = onSheets.find((link) => placeName(link).replace(/, sheet \d+$/, "") === this.exhibit);
    return own ?? onSheets[0] ?? this.links.find((link) => !link.closest(".tie-out"));
  }
}

function unpackWorking(packed) {
  if (!packed) return null;
  const [words, numbers, longer, ...operands] = packed;
  return { words: shared[words], numbers: shared[numbers], longer, operands: operands.map((n) => figures[n]) };
}

function sourceText(packed) {
  if (!packed) return "";
  const [[file, key], line] = [shared[packed[0]], packed[1]];
  return file + (line ? ` line ${line}` : "") + (key ? `, ${key}` : "");
}

function placeName(node) {
  return node.closest("[data-name]").dataset.name;
}

// The id of a figure or a section, from an address as it may have been typed.
function nameIn(address) {
  try {
    return decodeURIComponent(address.slice(1));
  } catch {
    return address.slice(1);
  }
}

// Children that are strings become text, so nothing that a user wrote is ever read as markup.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const figures = data.figures.map((row) => new Figure(row));
const figuresById = new Map(figures.map((figure) => [figure.id, figure]));
const figureAt = (address) => figuresById.get(nameIn(address));
const main = document.querySelector("main");
for (const link of main.querySelectorAll("a[href]")) {
  figureAt(link.getAttribute("href"))?.links.push(link);
}
