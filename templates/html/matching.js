// Which figures fit a query, the best first. For words, this follows lossrev/glossary/finder.py.

const { costs: COSTS, fillers: FILLERS } = data.search;
const SHORT_YEAR = new RegExp(data.search.shortYear, "g");

function remembering(work) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, work(key)).get(key);
}

// Lower case and singular, with a space on each side of each word: " loss ratio 2006 ".
function plainWords(text) {
  const singular = (word) => (word.length > 3 ? word.replace(/ies$/, "y").replace(/(?<=ss)es$|(?<!s)s$/, "") : word);
  const fullYear = (_, before, year) => `${before} ${year < 60 ? 20 : 19}${year}`;
  const words = text.toLowerCase().replace(SHORT_YEAR, fullYear).replace(/['’]s\b/g, "").match(/\p{L}+|\d+/gu) ?? [];
  return " " + words.filter((word) => !FILLERS.includes(word)).map((word) => `${singular(word)} `).join("");
}

const termsByName = new Map();
for (const term of data.search.terms) {
  term.names = [...new Set([term.name, ...term.also].map(plainWords))];
  for (const name of term.names) termsByName.set(name, [...(termsByName.get(name) ?? []), term]);
}
const meanings = (query) => termsByName.get(plainWords(query)) ?? [];

// A number as people write it: 1,234.5, $650, .936, -6.4% or (6.4%). Null for anything else.
function parseNumber(text) {
  const bare = text.replace(/[−–]/, "-").replace(/^\((.*)\)$/, "-$1").replace(/[$,+]/g, "");
  const parts = /^(-?(?=\.?\d)\d*(?:\.(\d*))?)(%?)$/.exec(bare);
  return parts && { value: Number(parts[1]), places: parts[2]?.length ?? 0, percent: Boolean(parts[3]) };
}

// The very number costs as a word of the label does, and one that rounds to it as a word begun.
function numberCost(number, wanted) {
  const scales = number.percent === wanted.percent ? [1] : number.percent ? [1, 0.01] : [100];
  const gap = Math.min(...scales.map((scale) => Math.abs(number.value * scale - wanted.value)));
  const step = 10 ** -wanted.places;
  return gap < step * 1e-4 ? COSTS.label : gap <= step / 2 ? COSTS.begun + COSTS.unused : Infinity;
}

// A query's parts: each a value, a word, or a run of words that is a term's name.
function partsOf(query) {
  const typed = query.split(/\s+/);
  const values = typed.filter((text) => parseNumber(text) && /\D/.test(text.replace(/^(\d+),$/, "$1")));
  const parts = values.map((text) => ({ typed: text, words: [], names: [], patterns: [], number: parseNumber(text) }));
  const words = plainWords(typed.filter((text) => !values.includes(text)).join(" ")).split(" ").filter(Boolean);
  while (words.length) {
    let count = words.length;
    while (count > 1 && !meanings(words.slice(0, count).join(" ")).length) count--;
    const run = words.splice(0, count);
    const named = meanings(run.join(" "));
    // "SIF" in a title need not be the fund that was asked for.
    const unmistakable = (name) => named.length > 1 || termsByName.get(name).length === 1;
    const glob = (id) => new RegExp(`^${id.replaceAll(".", "\\.").replaceAll("*", ".*").replaceAll("?", ".")}$`);
    parts.push({
      words: run,
      isTerm: named.length > 0,
      alone: meanings(query).length > 0,
      names: named.length ? named.flatMap((term) => term.names).filter(unmistakable) : [` ${run[0]} `],
      patterns: named.flatMap((term) => term.ids.map(glob)),
      number: parseNumber(run.join(" ")),
    });
  }
  return parts;
}

// Of an item with a `label` and a `text` in plain words. Infinity if the part is not in it.
function wordCost({ words, names, patterns, isTerm, alone }, { id, label, text, named = "" }) {
  const listed = id ? patterns.findIndex((pattern) => pattern.test(id)) : -1;
  if (listed >= 0) return COSTS.listed + listed;
  if (names.some((name) => label.includes(name))) return COSTS.label;
  if (names.some((name) => text.includes(name))) return COSTS.elsewhere;
  const begun = (word) => (text + named).includes(isTerm ? ` ${word} ` : ` ${word}`); // "mod" is not the start of "model"
  return words.length && !alone && words.every(begun) ? COSTS.begun : Infinity;
}

// The items that fit every part, the cheapest first, and otherwise in the order given.
function bestFits(items, query) {
  const parts = partsOf(query);
  const whole = !meanings(query).length && plainWords(query);
  const costOf = (item) => {
    const exact = item.label === whole || (query.includes("_") && item.named?.includes(whole));
    let [total, unused] = [exact ? COSTS.whole : 0, item.unused];
    for (const part of parts) {
      const asWords = wordCost(part, item);
      // Beside other words, 2006 is a year before it is an amount.
      const asValue = part.number && (asWords > COSTS.elsewhere || parts.length === 1)
        ? item.valueCost(part) + (part.typed ? 0 : COSTS.elsewhere) : Infinity;
      total += Math.min(asWords, asValue);
      if (total === Infinity) break;
      if (asWords < 0) unused = false; // the glossary knows better
    }
    total += unused ? COSTS.unused : 0;
    // "Roofing" alone asks for that class's chief result.
    const named = item.subject && parts.every(({ names }) => names.some((name) => item.subject.includes(name)));
    return named ? Math.min(total, COSTS.subject * parts.length + (item.subject === whole ? COSTS.whole : 0)) : total;
  };
  return (parts.length ? items : []).map((item) => ({ item, cost: costOf(item) }))
    .filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost).map(({ item }) => item);
}

function indexFigures() {
  const known = remembering(plainWords);
  const named = new Map(data.search.named.flatMap(([names, numbers]) => numbers.map((number) => [number, names])));
  const { subjects, used } = data.search;
  const about = new Map(Object.entries(subjects).map(([id, name]) => [id.replace(/\.[^.]*$/, ""), name]));
  return data.search.standing.map((number, at) => {
    const figure = figures[number];
    // A factor is also found as a sentence quotes it (-6.4%), and as the publication prints it.
    const quoted = figure.links.map((link) => (link.firstChild instanceof Text ? link.firstChild.data : ""));
    const values = [...new Set([figure.shown, figure.used, ...quoted, ...figure.ties.map((tie) => tie.printed)])];
    const numbers = values.map(parseNumber).filter(Boolean);
    const date = /^[A-Z]/.test(figure.shown) ? figure.shown : "";
    const rest = [...figure.context, ...figure.id.split("."), about.get(figure.id.split(".", 2).join(".")) ?? "", date];
    const label = known(figure.label);
    return {
      figure, id: figure.id, label, named: known(named.get(number) ?? ""), unused: used[at] === "0",
      subject: known(subjects[figure.id] ?? ""),
      text: label + rest.map((words) => known(words).slice(1)).join(""),
      valueCost: (part) => Math.min(...numbers.map((own) => numberCost(own, part.number))),
    };
  });
}

let figureIndex = null;

// An id, or a part of one with a dot in it, is looked for as it is typed.
function findFigures(query) {
  figureIndex ??= indexFigures();
  const id = query.toLowerCase();
  const byId = /^\w*[a-z]\w*\.[\w.]*$|^[\w.]+\.[a-z][\w.]*$/.test(id) ? figureIndex.filter((item) => item.id.includes(id)) : [];
  byId.sort((a, b) => (b.id === id) - (a.id === id));
  return (byId.length ? byId : bestFits(figureIndex, query)).map((item) => item.figure);
}
