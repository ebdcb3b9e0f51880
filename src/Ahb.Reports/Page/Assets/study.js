// The study as PageData.cs wrote it, and what the reader has chosen to look at.

async function readStudy() {
  const text = atob(document.getElementById("data").textContent);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const study = await readStudy();

/** One row of the columns. Each column is a property, so that 100,000 cells need no copy of their values. */
class Cell {
  constructor(index) {
    this.index = index;
  }
}

for (const [name, column] of Object.entries(study.columns)) {
  Object.defineProperty(Cell.prototype, name, { get() { return column[this.index]; } });
}

const cells = study.columns.method.map((_, index) => new Cell(index));

function axisOf(key, name, values, read, format = String) {
  const positions = new Map(values.map((value, at) => [value, at]));
  return { key, name, shared: true, values: values.map(format), positions: cells.map(cell => positions.get(read(cell))) };
}

// An axis has its values as text, and each cell's position among them, which is -1 where it does not apply.
const noiseAxis = axisOf("noise", "noise", distinct(study.columns.noise).sort((a, b) => b - a), cell => cell.noise, level);
const familyAxis = axisOf("family", "method", distinct(study.columns.family), cell => cell.family);
const sharedAxes = study.axes.filter(axis => axis.shared);
const methodAxes = study.axes.filter(axis => !axis.shared);

const firstDraw = study.draws ? "The first noise draw. " : "";
const optionsOf = axis => axis.values.map((text, at) => [at, text]);

const hasAny = (column, among = cells) => among.some(cell => cell[column] !== null);

/** Whether a cell has the chosen position on each axis that applies to it. */
const isAt = (cell, axes, chosen) =>
  axes.every(axis => axis.positions[cell.index] < 0 || axis.positions[cell.index] === chosen.get(axis));

/**
 * After a choice on one axis, moves the others as little as it takes to reach a cell. Settings that go together, and defaults
 * that follow the problem, leave combinations that the study does not have.
 */
function settle(chosen, axes, changed, among = cells) {
  const misses = cell => axes.filter(axis => !isAt(cell, [axis], chosen)).length;
  const nearest = among.filter(cell => changed.positions[cell.index] === chosen.get(changed))
    .reduce((best, cell) => best && misses(best) <= misses(cell) ? best : cell, null);
  for (const axis of axes.filter(axis => nearest && axis.positions[nearest.index] >= 0)) {
    chosen.set(axis, axis.positions[nearest.index]);
  }
}

/** The scenario, noise level and method settings that the charts show. */
const view = {
  chosen: new Map(),
  shown: new Set(study.featured),
  listeners: [],

  /** Calls draw now, and again whenever the view changes. */
  watch(draw) {
    this.listeners.push(draw);
    draw();
  },

  changed() {
    this.listeners.forEach(draw => draw());
  },

  /** The cells of the shown methods in the chosen scenario, at every noise level. */
  overNoise() {
    return cells.filter(cell => this.shown.has(cell.method) && isAt(cell, sharedAxes, this.chosen));
  },

  atNoise() {
    return this.overNoise().filter(cell => isAt(cell, [noiseAxis], this.chosen));
  },

  controls(axes) {
    return axes.map(axis => dropdown(axis.name, optionsOf(axis), this.chosen.get(axis), position => {
      this.chosen.set(axis, position);
      settle(this.chosen, [noiseAxis, ...sharedAxes], axis);
      this.changed();
    }));
  },
};

/** Starts where the recommended choice is. */
function chooseFirstView() {
  const first = cells[study.mainCell] ?? cells[0];
  for (const axis of [noiseAxis, ...sharedAxes]) {
    view.chosen.set(axis, Math.max(0, axis.positions[first.index]));
  }
}
