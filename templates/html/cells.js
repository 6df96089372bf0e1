// A table as data: its headings and its cells, without the marks and links that the page adds.

// The words of a node, less a number's raised letter.
function plainText(node) {
  if (node instanceof Text) return node.data;
  return node.nodeName === "SUP" ? "" : [...node.childNodes].map(plainText).join("");
}

// One heading to a column, as in "Medical: Paid". The column of line numbers has none.
function headingsOf(table) {
  const groups = [...table.querySelector(".groups")?.cells ?? []]
    .flatMap((cell) => Array(cell.colSpan).fill(cell.textContent));
  return [...table.tHead.lastElementChild.cells].map((cell, at) =>
    [groups[at], cell.querySelector("span")?.textContent].filter(Boolean).join(": "));
}

// 1,234.5, -$650, +6.4% or -0.08 points: its digits as shown, and its value as text. Null for anything else.
function amountIn(text) {
  const parts = /^([-+−]?)\$?((?:0|[1-9][\d,]*)(?:\.(\d+))?)(%?)( points?)?$/.exec(text);
  if (!parts) return null;
  const [, sign, size, decimals = "", percent, points] = parts;
  const digits = ("-−".includes(sign || "+") ? "-" : "") + size.replaceAll(",", "");
  const value = percent ? (digits / 100).toFixed(decimals.length + 2) : digits;
  const format = (size.includes(",") ? "#,##0" : "0") + (decimals && ".".padEnd(decimals.length + 1, "0"));
  return { text: digits + percent, value, format: format + percent, points };
}

function dateIn(text) {
  const parts = /^([A-Z][a-z]{2})[a-z]* (\d\d?), (\d{4})$/.exec(text);
  const month = parts ? "JanFebMarAprMayJunJulAugSepOctNovDec".indexOf(parts[1]) : -1;
  if (month < 0) return null;
  const day = new Date(Date.UTC(parts[3], month / 3, parts[2]));
  const iso = day.toISOString().slice(0, 10);
  return { text: iso, value: String(day / 86400000 + 25569), format: "yyyy-mm-dd", isDate: true };
}

// What a cell holds. Only a number or a date has a `value`; a class's code is neither.
function contentOf(cell, heading) {
  const text = plainText(cell).trim();
  const isCode = /\b(class|code)\b/i.test(heading) && cell.matches("th") && /^\d+$/.test(text);
  return (!isCode && (amountIn(text) ?? dateIn(text))) || { text };
}

const noteUnder = (row) => (row.nextElementSibling?.matches(".note") ? row.nextElementSibling : null);
