// Iterations, time and error against the noise level.

function quartileBars(levels, column) {
  const gap = (cell, end) => finiteOrGap(Math.abs(cell[column + end] - cell[column]));
  return {
    type: "data", thickness: 1, width: 3, color: colours.get(levels[0].family), visible: hasAny(`${column}Low`, levels),
    array: levels.map(cell => gap(cell, "High")), arrayminus: levels.map(cell => gap(cell, "Low")),
  };
}

function noiseChart(title, axisTitle, column, series) {
  const drawable = series.filter(levels => levels.some(cell => Number.isFinite(cell[column])));
  const traces = drawable.map(levels => lineOf(levels[0].method, {
    mode: "lines+markers",
    x: levels.map(cell => cell.noise),
    y: levels.map(cell => finiteOrGap(cell[column])),
    error_y: quartileBars(levels, column),
    marker: {
      size: levels.map(cell => cell.missed ? 10 : 6), opacity: 1,
      line: { color: levels.map(cell => cell.missed ? INK : colours.get(cell.family)), width: 1.5 },
    },
  }));
  const xaxis = logAxis(study.noiseName, traces.flatMap(trace => trace.x));
  return { title, traces, layout: { xaxis, yaxis: logAxis(axisTitle, traces.flatMap(trace => trace.y)) } };
}

function rateTable(series) {
  const fitted = series.map(([first]) => first).filter(cell => cell.errorRate !== null);
  return fitted.length === 0 ? [] : [
    note("The rate p of error ∝ δᵖ, fitted to the medians by least squares in the logarithms:"),
    plainTable([["method", cell => cell.method, "text"], ["rate p", cell => cell.errorRate.toFixed(2)]], fitted),
  ];
}

function addNoiseCharts() {
  if (distinct(study.columns.noise).filter(level => level > 0).length < 2
    || !cells.some(cell => Number.isFinite(cell.iterations))) {
    return;
  }

  const controls = controlBar(), grid = chartGrid(), rates = element("div", {});
  const explanation = (study.draws ? `Medians over ${study.draws}, with bars between the quartiles. `
    : "One run for each point. ")
    + (cells.some(cell => cell.missed)
      ? "A large point has runs that did not converge; it is left out if half of them did not."
      : "");
  addSection("noise", "Against the noise level", note(explanation), controls, grid, rates);
  view.watch(() => {
    const levels = view.overNoise().filter(cell => cell.noise > 0).sort((a, b) => a.noise - b.noise);
    const series = [...groupBy(levels, cell => cell.method).values()];
    controls.replaceChildren(...view.controls(sharedAxes).filter(Boolean));
    drawCharts(grid, [
      noiseChart("Iterations", "iterations", "iterations", series),
      noiseChart("Time", "seconds", "seconds", series),
      noiseChart("Error", study.errorName, "error", series),
    ]);
    rates.replaceChildren(...grid.children.length ? rateTable(series) : [note("No shown method converged with these settings.")]);
  });
}
