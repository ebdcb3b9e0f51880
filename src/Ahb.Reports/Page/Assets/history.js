// The course of the first draw's runs.

const LONGEST_LINEAR_RUN = 150;

function goalLine(goal, axis) {
  const y = axis.type === "log" ? Math.log10(goal) : goal;
  return goal > 0 ? {
    shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: goal, y1: goal, line: { color: INK, width: 1, dash: "dot" } }],
    annotations: [{ text: "τδ", xref: "paper", x: 0, y, xanchor: "left", yanchor: "bottom", showarrow: false }],
  } : {};
}

function courseAxis(runs, along) {
  const title = along === "seconds" ? "seconds" : "iteration n";
  const isLong = runs.some(run => run.iteration.at(-1) > LONGEST_LINEAR_RUN);
  return isLong ? logAxis(title, runs.flatMap(run => run[along].slice(1))) : linearAxis(title, { exponentformat: "power" });
}

function courseChart(runs, column, along) {
  const xaxis = courseAxis(runs, along), start = xaxis.type === "log" ? 1 : 0;
  const drawable = runs.filter(run => run[column].some(Number.isFinite));
  const traces = drawable.map(run => lineOf(cells[run.cell].method, {
    mode: "lines+markers",
    x: run[along].slice(start),
    y: run[column].slice(start).map(finiteOrGap),
    marker: {
      size: run.iteration.slice(start).map(n => n === run.iteration.at(-1) ? 7 : 0),
      opacity: 1, symbol: "circle", line: { width: 0 },
    },
  }));
  const isResidual = column === "residual", goal = isResidual ? runs[0].goal : [];
  const yaxis = boundedLogAxis(isResidual ? "residual" : study.errorName, drawable.map(run => run[column]), goal);
  return {
    title: `${isResidual ? "Residual" : "Error"} against ${along === "seconds" ? "time" : "iteration"}`,
    traces,
    layout: { xaxis, yaxis, ...goalLine(goal[0], yaxis) },
  };
}

/** Lets a diverging run leave the chart, so that it does not flatten the others. */
function boundedLogAxis(title, curves, marks) {
  const ceiling = 30 * greatest(curves.map(curve => curve[0]));
  const all = [...curves.flat(), ...marks].filter(value => value > 0), kept = all.filter(value => value <= ceiling);
  return kept.length === all.length || kept.length === 0
    ? logAxis(title, all)
    : logAxis(title, [...kept, ceiling], { type: "log", range: [Math.log10(least(kept) / 1.5), Math.log10(ceiling)] });
}

function momentumChart(runs) {
  // Without a cap, βₙ jumps between 0 and thousands. This scale is linear near 0 and logarithmic far from it.
  const largest = greatest(runs.flatMap(run => run.beta.filter(Number.isFinite)));
  const height = beta => beta !== null && largest > 4 ? Math.asinh(beta) : beta;
  const ticks = [0, ...Array.from({ length: 12 }, (_, power) => 10 ** power)];
  const traces = runs.filter(run => run.beta.some(beta => beta > 0)).map(run => lineOf(cells[run.cell].method, {
    mode: "markers", x: run.iteration, y: run.beta.map(height), customdata: run.beta,
    marker: { opacity: 0.8 }, hovertemplate: "n = %{x}: %{customdata}",
  }));
  const yaxis = linearAxis("βₙ", largest > 4 ? { tickvals: ticks.map(height), ticktext: ticks.map(brief) } : {});
  return { title: "Momentum βₙ", traces, layout: { xaxis: courseAxis(runs, "iteration"), yaxis } };
}

function addHistories() {
  const histories = new Map(study.histories.map(run => [run.cell, run]));
  if (!study.histories.some(run => run.iteration.length > 1)) {
    return;
  }

  const controls = controlBar(), grid = chartGrid("pairs"), missing = note("");
  addSection("history", "Course of the runs",
    note(`${firstDraw}A dot marks where a run ended. Of a long run, about 100 iterations are recorded.`),
    controls, grid, missing);
  view.watch(() => {
    const wanted = view.atNoise(), runs = wanted.map(cell => histories.get(cell.index)).filter(Boolean);
    controls.replaceChildren(...view.controls([noiseAxis, ...sharedAxes]).filter(Boolean));
    missing.textContent = runs.length < wanted.length
      ? "Some histories are not in this page; 'ahb export --table history' has all that were kept."
      : "";
    drawCharts(grid, runs.length === 0 ? [] : [
      ...["error", "residual"].flatMap(column => ["iteration", "seconds"].map(along => courseChart(runs, column, along))),
      momentumChart(runs),
    ]);
  });
}
