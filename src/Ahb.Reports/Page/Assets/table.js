// The comparison table, with filters, sorting and pages.

const ROWS_PER_PAGE = 40;
const ANY = -2;

function withSpread(column, format) {
  return cell => {
    const [median, low, high] = [cell[column], cell[`${column}Low`], cell[`${column}High`]];
    const spread = low === null || !Number.isFinite(median)
      ? ""
      : ` [${brief(low * format.scale(median))}, ${brief(high * format.scale(median))}]`;
    return [format.text(median), element("small", {}, spread)];
  };
}

const AS_NUMBER = { text: brief, scale: () => 1 };
const AS_TIME = { text: duration, scale: seconds => seconds < 1e-3 ? 1e6 : seconds < 1 ? 1e3 : 1 };
const AS_FACTOR = { text: factor, scale: () => 1 };

function speedUpOf(column) {
  const figure = withSpread(column, AS_FACTOR);
  return cell =>
    cell.verdict === "baseline" ? "" : cell[column] !== null && !Number.isFinite(cell.iterations) ? "–" : figure(cell);
}

function methodOf(cell) {
  const box = element("input", {
    type: "checkbox", checked: view.shown.has(cell.method), title: "Show in the charts",
    onchange() {
      view.shown[box.checked ? "add" : "delete"](cell.method);
      view.changed();
    },
  });
  box.style.accentColor = colours.get(cell.family);
  return element("label", {}, box, ` ${cell.method}`, cell.aboveLimit ? " †" : "");
}

function tableColumns() {
  const measured = (title, column, show) => hasAny(column) && { title, value: cell => cell[column], show };
  const position = axis => cell => axis.positions[cell.index];
  return [
    ...sharedAxes.map(axis =>
      ({ title: axis.name, value: position(axis), show: cell => axis.values[position(axis)(cell)] ?? "", text: true })),
    { title: "noise", value: cell => cell.noise, show: cell => level(cell.noise), text: true },
    { title: "method", value: cell => cell.method, show: methodOf, text: true },
    {
      title: study.goodRunsTitle, value: cell => 1 - cell.missed / cell.runs,
      show: cell => element("span", { className: cell.missed ? "missed" : "" }, `${cell.runs - cell.missed}/${cell.runs}`),
    },
    measured("iterations", "iterations", withSpread("iterations", AS_NUMBER)),
    measured("time", "seconds", withSpread("seconds", AS_TIME)),
    measured(study.errorName, "error", withSpread("error", AS_NUMBER))
      || measured("residual", "residual", withSpread("residual", AS_NUMBER)),
    measured("work", "work", cell => brief(cell.work)),
    measured("speed-up", "speedUp", speedUpOf("speedUp")),
    measured("in time", "timeSpeedUp", speedUpOf("timeSpeedUp")),
    hasAny("verdict") && { title: "verdict", value: cell => cell.verdict, show: cell => cell.verdict ?? "", text: true },
  ].filter(Boolean);
}

function tableNote() {
  return [
    study.draws && `Medians [quartiles] over ${study.draws}.`,
    hasAny("speedUp") && "A speed-up is the median, over the draws, of the baseline's iterations or time divided by the method's"
      + (study.draws ? " [95% bootstrap interval]." : "."),
    cells.some(cell => cell.missed) && "A run that did not converge ranks last, and a dash stands where too few did.",
    study.stepNote,
    study.tiedNote,
    cells.some(cell => cell.aboveLimit) && "† marks a step past the theory's limit.",
    study.allCells > cells.length
      && `This page holds the first ${cells.length} of ${study.allCells} settings; summary.csv has all.`,
    "Tick a method to show it in the charts.",
  ].filter(Boolean).join(" ");
}

class ComparisonTable {
  columns = tableColumns();
  filters = new Map();
  sortedBy = null;
  direction = 1;
  page = 0;
  rows = cells;
  node = element("div", {});

  controls() {
    return controlBar([...sharedAxes, noiseAxis, familyAxis, ...methodAxes].map(axis =>
      dropdown(axis.name, axis.values.length > 1 ? [[ANY, "all"], ...optionsOf(axis)] : [], ANY, position => {
        this.filters.set(axis, position);
        this.select();
      })));
  }

  select() {
    const filters = [...this.filters].filter(([, position]) => position !== ANY);
    this.rows = cells.filter(cell => filters.every(([axis, position]) => axis.positions[cell.index] === position));
    if (this.sortedBy) {
      this.rows = this.rows.map(cell => [this.sortedBy.value(cell), cell]).sort(([a], [b]) => this.compare(a, b))
        .map(([, cell]) => cell);
    }

    this.turnTo(0);
  }

  // Empty cells come last in either direction.
  compare(a, b) {
    return a === null || b === null ? (a === null) - (b === null) : this.direction * ((a > b) - (a < b));
  }

  turnTo(page) {
    this.page = page;
    this.draw();
  }

  draw() {
    const first = this.page * ROWS_PER_PAGE, shown = this.rows.slice(first, first + ROWS_PER_PAGE);
    const startsBlock = (cell, at) =>
      !this.sortedBy && at > 0 && (cell.noise !== shown[at - 1].noise || cell.scenario !== shown[at - 1].scenario);
    const body = shown.map((cell, at) => element("tr", { className: startsBlock(cell, at) ? "block" : "" },
      this.columns.map(column => element("td", { className: column.text ? "text" : "" }, column.show(cell)))));
    const table = scrolling(this.columns.map(column => this.header(column)), body);
    this.node.replaceChildren(table, this.pager(first, shown.length));
    this.fit();
  }

  /** Intervals go below their figures if that saves scrolling sideways. */
  fit() {
    const table = this.node.firstChild;
    table.classList.toggle("stacked", table.classList.contains("stacked") || table.scrollWidth > table.clientWidth);
  }

  header(column) {
    const sort = () => {
      this.direction = this.sortedBy === column ? -this.direction : 1;
      this.sortedBy = column;
      this.select();
    };
    const ariaSort = this.sortedBy !== column ? null : this.direction > 0 ? "ascending" : "descending";
    return element("th", { className: column.text ? "text" : "", ariaSort }, element("button", { onclick: sort }, column.title));
  }

  pager(first, count) {
    const turn = (text, step, disabled) => element("button", { disabled, onclick: () => this.turnTo(this.page + step) }, text);
    return this.rows.length <= ROWS_PER_PAGE ? controlBar(count ? "" : "No setting passes these filters.") : controlBar(
      turn("Previous", -1, first === 0),
      turn("Next", 1, first + count === this.rows.length),
      `Rows ${first + 1} to ${first + count} of ${this.rows.length.toLocaleString("en")}`);
  }
}

function addProblemTables() {
  const tables = document.getElementById("problem-tables").content;
  if (tables.hasChildNodes()) {
    addSection("problems", "Problem by method", tables);
  }
}

function addComparison() {
  const table = new ComparisonTable();
  const fold = element("details", { id: "all-settings", ontoggle: () => table.fit() },
    element("summary", {}, `All ${cells.length.toLocaleString("en")} settings`), note(tableNote()), table.controls(), table.node);
  addSection("comparison", "Comparison", document.getElementById("best-table").content, fold);
  view.watch(() => table.draw());
}
