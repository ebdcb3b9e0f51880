// One method's figures over two swept axes, with the other axes held fixed.

const MOST_LABELLED_TILES = 130;
const LABEL_SIZE = window.innerWidth < 640 ? 8 : 10;
const MAP_MARGINS = 130;

const MAP_FIGURES = [
  { title: "Iterations", read: cell => cell.iterations, format: brief, logarithmic: true },
  { title: study.errorName[0].toUpperCase() + study.errorName.slice(1),
    read: cell => cell.error, format: brief, logarithmic: true },
  { title: "Time", read: cell => cell.seconds, format: duration, logarithmic: true },
  { title: `Runs that ${study.goodRunsTitle}`, read: cell => 1 - cell.missed / cell.runs, format: percent },
  { title: "Steps with βₙ = 0", read: cell => cell.withoutMomentum, format: percent },
  { title: "Steps with βₙ at its cap", read: cell => cell.atCap, format: percent },
].filter(figure => cells.some(cell => figure.read(cell) !== null));

const positionsOn = (axis, among) =>
  distinct(among.map(cell => axis.positions[cell.index])).filter(at => at >= 0).sort((a, b) => a - b);

/** The axes on which a method has more than one value, its own first. */
const sweptAxes = among => [...methodAxes, ...sharedAxes, noiseAxis].filter(axis => positionsOn(axis, among).length > 1);

/** The cells as rows of tiles, with undefined where the study has none. */
function tilesOf(among, x, y) {
  const [columns, rows] = [x, y].map(axis => new Map(positionsOn(axis, among).map((position, at) => [position, at])));
  const tiles = Array.from(rows, () => Array.from(columns, () => undefined));
  for (const cell of among.filter(cell => x.positions[cell.index] >= 0 && y.positions[cell.index] >= 0)) {
    tiles[rows.get(y.positions[cell.index])][columns.get(x.positions[cell.index])] = cell;
  }

  return tiles;
}

function tileAxis(axis, among) {
  const labels = positionsOn(axis, among).map(position => axis.values[position]);
  return linearAxis(axis.name, { labels, showgrid: false, range: [-0.5, labels.length - 0.5] });
}

/** A frame around the recommended choice's tile. */
function pickTraces(tiles) {
  const row = tiles.findIndex(line => line.some(cell => cell?.recommended));
  const column = tiles[row]?.findIndex(cell => cell?.recommended);
  return row < 0 ? [] : [{
    name: "recommended", mode: "lines", hoverinfo: "skip", line: { color: "#e4002b", width: 3 },
    x: [-1, 1, 1, -1, -1].map(side => column + 0.46 * side), y: [-1, -1, 1, 1, -1].map(side => row + 0.46 * side),
  }];
}

/** The edges between tiles within the theory's limit and tiles past it. */
function limitTraces(tiles) {
  const [x, y] = [[], []], differs = (a, b) => a && b && a.aboveLimit !== b.aboveLimit;
  const addEdge = (x0, y0, x1, y1) => (x.push(x0, x1, null), y.push(y0, y1, null));
  tiles.forEach((line, row) => line.forEach((cell, column) => {
    if (differs(cell, line[column + 1])) addEdge(column + 0.5, row - 0.5, column + 0.5, row + 0.5);
    if (differs(cell, tiles[row + 1]?.[column])) addEdge(column - 0.5, row + 0.5, column + 0.5, row + 0.5);
  }));
  const line = (color, width) => ({ x, y, mode: "lines", hoverinfo: "skip", line: { color, width } });
  return x.length === 0
    ? []
    : [{ ...line("#fff", 7), showlegend: false }, { ...line("#000", 3), name: "the theory's limit μₘₐₓ" }];
}

function markTraces(tiles, labelled, name, isMarked, marker) {
  const marked = tiles.flatMap((line, row) => line.map((cell, column) => ({ cell, row, column })))
    .filter(tile => tile.cell && isMarked(tile.cell));
  return marked.length === 0 ? [] : [{
    name, mode: "markers", hoverinfo: "skip", marker: { size: labelled ? 9 : 4, ...marker },
    x: marked.map(tile => tile.column + (labelled ? 0.36 : 0)), y: marked.map(tile => tile.row + (labelled ? 0.3 : 0)),
  }];
}

// A tile shows one situation, and the quickest choice there may fail in another.
const missTraces = (tiles, labelled) => [
  ...markTraces(tiles, labelled, "runs that did not converge", cell => cell.missed,
    { symbol: "x", color: "#000", line: { color: "#fff", width: labelled ? 1 : 0 } }),
  ...markTraces(tiles, labelled, "not safe in another situation", cell => cell.missesElsewhere,
    { symbol: "circle", color: "#fff", line: { color: "#000", width: 1 } }),
];

function tileTrace(figure, tiles, labelled) {
  const each = read => tiles.map(line => line.map(cell => cell ? read(cell) : null));
  const smallest = least(each(figure.read).flat().filter(value => value > 0).concat(1));
  const scaled = value => value === null ? null : finiteOrGap(figure.logarithmic ? Math.log10(value || smallest) : value);
  const z = each(cell => scaled(figure.read(cell)));
  const known = z.flat().filter(value => value !== null);

  // The colours span at least a factor of 2, so that a few percent do not look dramatic.
  const [zmin, zmax] = figure.logarithmic && known.length
    ? [least(known), Math.max(greatest(known), least(known) + Math.log10(2))]
    : [0, 1];
  const tickvals = [zmin, (zmin + zmax) / 2, zmax];
  return {
    type: "heatmap", z, zmin, zmax, colorscale: "Viridis", xgap: labelled ? 1 : 0, ygap: labelled ? 1 : 0, showlegend: false,
    text: each(cell => Number.isFinite(figure.read(cell)) ? figure.format(figure.read(cell)) : "")
      .map(line => line.map(text => text ?? "")),
    texttemplate: labelled ? "%{text}" : "", textfont: { size: LABEL_SIZE },
    hovertext: each(cell => `${literal(`${cell.method} ${cell.scenario}`)}, noise ${level(cell.noise)}<br>`
      + `${figure.format(figure.read(cell))}; ${cell.runs - cell.missed} of ${cell.runs} ${study.goodRunsTitle}`),
    hoverinfo: "text",
    showscale: known.length > 0,
    colorbar: { thickness: 9, outlinewidth: 0, tickvals,
      ticktext: tickvals.map(value => figure.format(figure.logarithmic ? 10 ** value : value)) },
  };
}

/** Labels that would run into each other are left to the hover text. */
function labelsFit(figure, tiles, width) {
  if (tiles.length === 0 || tiles.flat().length > MOST_LABELLED_TILES) {
    return false;
  }

  const letters = greatest(tiles.flat().filter(Boolean).map(cell => figure.format(figure.read(cell)).length));
  return 0.56 * LABEL_SIZE * letters <= (width - MAP_MARGINS) / tiles[0].length;
}

function heatMap(figure, among, x, y, width) {
  const tiles = tilesOf(among, x, y), labelled = labelsFit(figure, tiles, width);
  const traces = tiles.length === 0
    ? []
    : [tileTrace(figure, tiles, labelled), ...limitTraces(tiles), ...missTraces(tiles, labelled), ...pickTraces(tiles)];
  const pastLimit = among.every(cell => cell.aboveLimit) ? ", all past μₘₐₓ" : "";
  const layout = { xaxis: tileAxis(x, among), yaxis: tileAxis(y, among), plot_bgcolor: "#e4e7ea" };
  return { title: figure.title + pastLimit, traces, layout, sideRoom: MAP_MARGINS };
}

class HeatMaps {
  families = [...groupBy(cells, cell => cell.family).values()]
    .map(among => ({ name: among[0].family, cells: among, axes: sweptAxes(among) }))
    .filter(family => family.axes.length > 1)
    .sort((a, b) => b.axes.length - a.axes.length);

  second = MAP_FIGURES[1];
  controls = controlBar();
  grid = chartGrid("pairs");

  /** Starts with the first two axes, and holds the others at the method's featured setting. */
  choose(family) {
    const featured = family.cells.find(cell => cell.index === study.mainCell)
      ?? family.cells.findLast(cell => view.shown.has(cell.method)) ?? family.cells[0];
    this.family = family;
    [this.y, this.x] = family.axes;
    this.fixed = new Map(family.axes.map(axis => [axis, view.chosen.get(axis) ?? Math.max(0, axis.positions[featured.index])]));
  }

  draw() {
    const held = this.family.axes.filter(axis => axis !== this.x && axis !== this.y);
    const among = this.family.cells.filter(cell => isAt(cell, held, this.fixed));
    this.controls.replaceChildren(...this.dropdowns(held).filter(Boolean));
    const width = parseFloat(getComputedStyle(this.grid).gridTemplateColumns);
    drawCharts(this.grid, [MAP_FIGURES[0], this.second].map(figure => heatMap(figure, among, this.x, this.y, width)));
  }

  dropdowns(held) {
    const control = (label, options, selected, set) => dropdown(label, options, selected, value => (set(value), this.draw()));
    const axes = this.family.axes.map(axis => [axis, axis.name]);
    return [
      control("method", this.families.map(family => [family, family.name]), this.family, family => this.choose(family)),
      control("across", axes, this.x, axis => [this.x, this.y] = [axis, axis === this.y ? this.x : this.y]),
      control("up", axes, this.y, axis => [this.x, this.y] = [axis === this.x ? this.y : this.x, axis]),
      ...held.map(axis => control(
        axis.name, positionsOn(axis, this.family.cells).map(at => [at, axis.values[at]]), this.fixed.get(axis),
        at => settle(this.fixed.set(axis, at), held, axis, this.family.cells))),
      control("second map", MAP_FIGURES.slice(1).map(figure => [figure, figure.title]), this.second,
        figure => this.second = figure),
    ];
  }
}
