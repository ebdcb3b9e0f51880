// One look for all charts, and one colour for each method.

// Okabe and Ito's colour-blind-safe palette, with three of Paul Tol's in place of its faint yellow.
const COLOUR_OF_KIND = new Map([
  ["ahb", "#D55E00"], ["landweber", "#0072B2"], ["nesterov", "#009E73"],
  ["nu", "#CC79A7"], ["ahb-joint", "#E69F00"], ["cgls", "#56B4E9"],
]);
const PALETTE = [...COLOUR_OF_KIND.values(), "#332288", "#999933", "#882255"];
const DASHES = ["solid", "dash", "dot", "dashdot", "longdash"];
const SYMBOLS = ["circle", "square-open", "diamond", "triangle-up-open", "cross"];
const INK = "#1d232a";

const colours = new Map();

/** A method without a label has the same colour in every report. A label takes its kind's, if that is free. */
function assignColours() {
  const families = [...groupBy(cells, cell => cell.family).values()].map(([first]) => first);
  const isFree = colour => colour && ![...colours.values()].includes(colour);
  for (const { family, kind } of families.sort((a, b) => (b.family === b.kind) - (a.family === a.kind))) {
    colours.set(family, [COLOUR_OF_KIND.get(kind), ...PALETTE].find(isFree) ?? PALETTE[colours.size % PALETTE.length]);
  }
}

const familyOfMethod = new Map(cells.map(cell => [cell.method, cell.family]));

/** Plotly reads a few HTML tags and entities in its labels. */
const literal = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** A method's line. Settings of one method share its colour, and differ in dash and marker. */
function lineOf(method, trace) {
  const family = familyOfMethod.get(method), color = colours.get(family);
  const place = [...view.shown].filter(other => familyOfMethod.get(other) === family).indexOf(method);
  const variant = Math.max(0, place) % DASHES.length;
  return {
    name: literal(method), legendgroup: method, mode: "lines", hoverlabel: { namelength: -1 }, ...trace,
    line: { color, dash: DASHES[variant], width: 1.8, ...trace.line },
    marker: { color, symbol: SYMBOLS[variant], size: 6, ...trace.marker },
  };
}

const finiteOrGap = number => Number.isFinite(number) ? number : null;

const linearAxis = (title, more) =>
  ({ title: { text: literal(title), standoff: 8 }, automargin: true, zeroline: false, gridcolor: "#e8ebee", ...more });

/** A logarithmic axis with a label at each power of ten, or linear if the values span too little for that. */
function logAxis(title, values, more) {
  const positive = values.filter(value => value > 0 && Number.isFinite(value));
  const decades = Math.log10(greatest(positive) / least(positive));
  const ticks = decades > 2 ? { dtick: Math.ceil(decades / 7) } : { dtick: "D2", tickformat: ".6~g" };
  const logarithmic = { type: "log", exponentformat: "power", tickangle: 0, tickfont: { size: 11 }, ...ticks };
  return linearAxis(title, decades > 0.7 ? { ...logarithmic, ...more } : more);
}

const chartGrid = (className = "") => element("div", { className: `charts ${className}` });

/** Replaces a grid's charts. Each is { title, traces, layout }; those without a trace are left out. */
function drawCharts(grid, charts) {
  [...grid.children].forEach(Plotly.purge);
  const drawn = charts.filter(chart => chart?.traces.length > 0);
  grid.replaceChildren(...drawn.map(() => element("div", { className: "chart" })));
  drawn.forEach((chart, at) => drawChart(grid.children[at], chart));
}

function drawChart(node, { title, traces, layout }) {
  // The legend hangs below the axes and gets its own room, so that charts in a row stay level.
  const names = layout.showlegend === false ? [] : traces.filter(trace => trace.showlegend !== false).map(trace => trace.name);
  const perRow = Math.max(1, Math.floor((node.clientWidth - 75) / (55 + 6.2 * greatest(names.map(name => name.length)))));
  const plotHeight = 250, legendHeight = 20 * Math.ceil(names.length / perRow) + 8;
  node.ariaLabel = title;
  Plotly.newPlot(node, traces, {
    title: { text: literal(title), font: { size: 14 }, x: 0, xref: "paper", y: 1, yanchor: "top", pad: { t: 12 } },
    font: { family: "system-ui, sans-serif", size: 12, color: INK },
    height: 40 + plotHeight + 48 + legendHeight,
    margin: { l: 58, r: 14, t: 40, b: 48 + legendHeight },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: -48 / plotHeight, yanchor: "top", font: { size: 11 }, tracegroupgap: 0 },
    ...layout,
  }, {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["toImage", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: `${study.name} ${title}`.replace(/[^\p{L}\p{N}]+/gu, "-") },
  });
}
