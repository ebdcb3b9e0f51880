// Building blocks of the page. Strings always become text nodes, so a user's label is never read as HTML.

const MOST_OPTIONS = 300;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child !== null && child !== false));
  return node;
}

const note = text => element("p", { className: "note" }, text);

const controlBar = (...controls) => element("div", { className: "controls" }, ...controls);

function addSection(id, title, ...children) {
  const section = element("section", { id }, element("h2", {}, title), ...children);
  document.getElementById("provenance").before(section);
  document.querySelector("nav").append(element("a", { href: `#${id}` }, title));
  return section;
}

/** A labelled drop-down of [value, text] pairs, or null if there is no choice. A very long list is thinned. */
function dropdown(label, options, selected, onChange) {
  if (options.length < 2) {
    return null;
  }

  const stride = Math.ceil(options.length / MOST_OPTIONS);
  const shown = options.filter(([value], at) => at % stride === 0 || at === options.length - 1 || value === selected);
  const select = element(
    "select",
    { name: label, onchange: () => onChange(shown[select.selectedIndex][0]) },
    shown.map(([value, text]) => element("option", { selected: value === selected }, text)));
  return element("label", {}, `${label} `, select);
}

/** A table of [title, read, className] columns. */
function plainTable(columns, rows) {
  const header = columns.map(([title, , className = ""]) => element("th", { className }, title));
  const body = rows.map(row =>
    element("tr", {}, columns.map(([, read, className = ""]) => element("td", { className }, read(row)))));
  return scrolling(header, body);
}

const scrolling = (header, body) => element("div", { className: "scroll" },
  element("table", {}, element("thead", {}, element("tr", {}, header)), element("tbody", {}, body)));

/** Three digits, and a dash where too few runs converged. */
function brief(number) {
  if (number === null || !Number.isFinite(number)) {
    return number === null ? "" : "–";
  }

  const size = Math.abs(number);
  return size >= 100 && size < 1e7 ? number.toFixed(0)
    : size >= 1e7 || (size > 0 && size < 1e-3) ? number.toExponential(2).replace("+", "")
    : String(Number(number.toPrecision(3)));
}

function duration(seconds) {
  const [scale, unit] = seconds < 1e-3 ? [1e6, "µs"] : seconds < 1 ? [1e3, "ms"] : [1, "s"];
  return Number.isFinite(seconds) ? `${brief(seconds * scale)} ${unit}` : brief(seconds);
}

const level = noise => noise === null ? "estimated" : noise > 0 && noise < 1e-4 ? noise.toExponential() : String(noise);

const factor = number => Number.isFinite(number) ? `${brief(number)}×` : brief(number);

const percent = share => share === null ? "" : `${Math.round(100 * share)}%`;

const distinct = values => [...new Set(values)];

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }

  return groups;
}

const least = numbers => numbers.reduce((a, b) => Math.min(a, b), Infinity);

const greatest = numbers => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
