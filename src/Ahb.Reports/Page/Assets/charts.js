// One look for all charts, and one colour for each method.

const DASHES = ["solid", "dash", "dot", "dashdot", "longdash"];
const SYMBOLS = ["circle", "square-open", "diamond", "triangle-up-open", "cross"];
const INK = "#1d232a";

const colours = new Map(study.colours.map(({ family, colour }) => [family, colour]));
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

/** A logarithmic axis, or a linear one if the values span too little for that. Its ticks wait for the chart's size. */
function logAxis(title, values, more) {
  const positive = values.filter(value => value > 0 && Number.isFinite(value));
  const span = [least(positive), greatest(positive)];
  const logarithmic = { type: "log", exponentformat: "power", tickangle: 0, tickfont: { size: 11 }, span };
  return linearAxis(title, span[1] / span[0] > 5 ? { ...logarithmic, ...more } : more);
}

/** Gives an axis as many labels as fit side by side. `room` says how many pixels a label of some length takes along it. */
function withTicks({ span, labels, ...axis }, pixels, room) {
  if (labels) {
    const stride = Math.ceil(labels.length * room(greatest(labels.map(label => label.length))) / pixels);
    const tickvals = labels.map((_, at) => at).filter(at => at % stride === 0);
    return { ...axis, tickangle: 0, tickvals, ticktext: tickvals.map(at => literal(labels[at])) };
  }

  if (!span) {
    return { nticks: Math.max(3, Math.min(8, Math.floor(pixels / room(6)))), ...axis };
  }

  // Plotly pads the range by about a tenth. From 1 to 2 is the shortest way between the labels at 1, 2 and 5.
  const decades = Math.log10(span[1] / span[0]), perDecade = pixels / (1.15 * decades);
  const letters = greatest(span.map(end => String(Number(end.toPrecision(1))).length)) + 1;
  return decades <= 2 && Math.log10(2) * perDecade >= room(letters)
    ? { ...axis, dtick: "D2", tickformat: ".6~g" }
    : { ...axis, dtick: Math.ceil(Math.max(decades / 7, room(Math.min(letters, 6)) / perDecade)) };
}

const chartGrid = (className = "") => element("div", { className: `charts ${className}` });

/** Replaces a grid's charts. Each is { title, traces, layout }; those without a trace are left out. */
function drawCharts(grid, charts) {
  [...grid.children].forEach(Plotly.purge);
  const drawn = charts.filter(chart => chart?.traces.length > 0);
  grid.replaceChildren(...drawn.map(() => element("div", { className: "chart" })));
  drawn.forEach((chart, at) => drawChart(grid.children[at], chart));
}

function drawChart(node, { title, traces, layout, plotHeight = 250, sideRoom = 85 }) {
  // The legend hangs below the axes and gets its own room, so that charts in a row stay level.
  const names = layout.showlegend === false ? [] : traces.filter(trace => trace.showlegend !== false).map(trace => trace.name);
  const perRow = Math.max(1, Math.floor((node.clientWidth - 75) / (55 + 6.2 * greatest(names.map(name => name.length)))));
  const legendHeight = 20 * Math.ceil(names.length / perRow) + 8;
  node.ariaLabel = title;
  Plotly.newPlot(node, traces, {
    title: { text: literal(title), font: { size: 14 }, x: 0, xref: "paper", y: 1, yanchor: "top", pad: { t: 12 } },
    font: { family: "system-ui, sans-serif", size: 12, color: INK },
    height: 40 + plotHeight + 48 + legendHeight,
    margin: { l: 58, r: 14, t: 40, b: 48 + legendHeight },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: -48 / plotHeight, yanchor: "top", font: { size: 11 }, tracegroupgap: 0 },
    ...layout,
    xaxis: withTicks(layout.xaxis, node.clientWidth - sideRoom, letters => 7 * letters + 10),
    yaxis: withTicks(layout.yaxis, plotHeight, () => 20),
  }, {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["toImage", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: `${study.name} ${title}`.replace(/[^\p{L}\p{N}]+/gu, "-") },
  });
}
