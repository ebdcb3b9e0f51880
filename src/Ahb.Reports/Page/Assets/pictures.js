// Reconstructions beside the truth.

const valuesOf = picture => picture.steps.map(steps => picture.low + steps * picture.step);

function signalTrace(picture) {
  const mode = picture.rows > 40 ? "lines" : "lines+markers";
  return { x0: (picture.block + 1) / 2, dx: picture.block, y: valuesOf(picture), mode };
}

function signalChart(solutions, truth) {
  const traces = solutions.map(solution => lineOf(cells[solution.cell].method, signalTrace(solution)));
  if (truth) {
    traces.unshift({ ...signalTrace(truth), name: "truth", line: { color: "#b8bfc6", width: 5 } });
  }

  return { title: "Solutions", traces,
    layout: { xaxis: linearAxis("index of the unknown"), yaxis: linearAxis("x", { exponentformat: "power" }) } };
}

function differenceChart(solutions, truth) {
  const exact = valuesOf(truth);
  const traces = solutions.map(solution => lineOf(cells[solution.cell].method,
    { ...signalTrace(solution), y: valuesOf(solution).map((value, at) => value - exact[at]) }));
  const yaxis = linearAxis("x − x†", { zeroline: true, exponentformat: "power" });
  return { title: "Difference from the truth", traces, layout: { xaxis: linearAxis("index of the unknown"), yaxis } };
}

/** The picture's first row is at the top, as its matrix would be printed. */
function imageChart(title, picture, scale) {
  const values = valuesOf(picture), hidden = { visible: false, constrain: "domain" };
  const z = Array.from({ length: picture.rows }, (_, row) =>
    Array.from({ length: picture.columns }, (_, column) => values[column * picture.rows + row]));
  const trace = {
    type: "heatmap", z, ...scale, colorscale: "Greys", dx: picture.block, dy: picture.block, x0: 1, y0: 1,
    colorbar: { thickness: 9, outlinewidth: 0, xpad: 4, exponentformat: "power" },
    hovertemplate: "row %{y}, column %{x}: %{z:.3g}<extra></extra>",
  };
  const layout = {
    height: 290, margin: { l: 2, r: 48, t: 40, b: 6 }, showlegend: false,
    xaxis: hidden, yaxis: { ...hidden, autorange: "reversed", scaleanchor: "x" },
  };
  return { title, traces: [trace], layout };
}

function imageCharts(solutions, truth) {
  // The truth sets the scale, since one wild pixel of a reconstruction would wash out all the pictures.
  const values = (truth?.step > 0 ? [truth] : solutions).flatMap(valuesOf);
  const scale = { zmin: least(values), zmax: greatest(values) };
  return [truth && imageChart("truth", truth, scale), ...solutions.map(one => imageChart(cells[one.cell].method, one, scale))];
}

function addPictures() {
  const solutions = new Map(study.solutions.map(solution => [solution.cell, solution]));

  // A lone solution for measured data already stands at the top.
  if (solutions.size === 0 || (solutions.size === 1 && study.solutions[0].fit && study.truths.length === 0)) {
    return;
  }

  const controls = controlBar(), grid = chartGrid(), missing = note("");
  const explanation = `${firstDraw}Each run is shown where it ended.`
    + (study.solutions.some(solution => solution.columns > 1)
      ? " All images share one scale, with the first row at the top."
      : "");
  addSection("pictures", "Reconstructions", note(explanation), controls, grid, missing);
  view.watch(() => {
    const wanted = view.atNoise(), shown = wanted.map(cell => solutions.get(cell.index)).filter(Boolean);
    const truth = study.truths.find(one => one.problem === shown[0]?.problem), areImages = shown[0]?.columns > 1;
    controls.replaceChildren(...view.controls([noiseAxis, ...sharedAxes]).filter(Boolean));
    missing.textContent = shown.length < wanted.length
      ? "Some solutions are not in this page: they diverged, or are only in solutions/."
      : "";
    grid.className = `charts ${areImages ? "images" : "pairs"}`;
    drawCharts(grid, shown.length === 0 ? []
      : areImages ? imageCharts(shown, truth)
      : [signalChart(shown, truth), truth && differenceChart(shown, truth)]);
  });
}
