// For measured data: the reconstruction, the data and the residual, above everything but the grave warnings.

/** The size that all but a few wild values stay below. */
function usualSize(values) {
  const sizes = Float64Array.from(values, Math.abs).sort();
  return sizes[Math.floor(0.995 * (sizes.length - 1))] || sizes.at(-1) || 1;
}

function dataImage(title, picture, fit, scale) {
  const { traces: [trace], layout } = imageChart(title, picture, {});
  const [across, down, first] = study.isScan ? ["ray", "view", 0] : ["column", "row", 1];
  Object.assign(trace, scale, {
    dx: fit.columnStride, dy: fit.rowStride, x0: first, y0: first,
    hovertemplate: `${down} %{y}, ${across} %{x}: %{z:.3g}<extra></extra>`,
  });
  const sinogram = {
    margin: { ...layout.margin, l: 46, b: 40 },
    xaxis: linearAxis(across), yaxis: linearAxis(down, { autorange: "reversed" }),
  };
  return { title, traces: [trace], layout: study.isScan ? { ...layout, ...sinogram } : layout };
}

function dataSignal(title, picture, fit) {
  const trace = { ...signalTrace(picture), x0: 1, dx: fit.rowStride, line: { color: INK, width: 1.2 } };
  const yaxis = linearAxis("", { exponentformat: "power" });
  const layout = { showlegend: false, xaxis: linearAxis("index of the value"), yaxis };
  return { title, traces: [trace], plotHeight: 194, layout };
}

function fitCharts(solution) {
  const { fit } = solution, title = cells[solution.cell].method;

  // A blurred image is in the solution's unit, and a scale of its own would hide the contrast that was gained.
  const values = valuesOf(solution), shared = study.isBlur ? { zmin: least(values), zmax: greatest(values) } : {};
  const first = solution.columns > 1
    ? imageChart(title, solution, shared)
    : dataSignal(title, solution, { rowStride: solution.block });
  if (solution.columns === 1) {
    first.layout.xaxis = linearAxis("index of the unknown");
  }

  const size = usualSize(valuesOf(fit.residual));
  return fit.data.columns === 1
    ? [first, dataSignal("Data", fit.data, fit), dataSignal("Residual F(x) − y", fit.residual, fit)]
    : [first, dataImage("Data", fit.data, fit, shared),
      dataImage("Residual F(x) − y", fit.residual, fit, { colorscale: "RdBu", zmin: -size, zmax: size })];
}

function addFit() {
  const solutions = study.solutions.filter(solution => solution.fit);
  if (solutions.length === 0) {
    return;
  }

  const grid = chartGrid("images");
  const nameOf = ({ cell }) => [cells[cell].method, cells[cell].scenario, noiseAxis.values.length > 1
    ? `noise ${level(cells[cell].noise)}` : ""].filter(Boolean).join(", ");
  const first = Math.max(0, solutions.findIndex(solution => solution.cell === study.mainCell));
  const draw = at => drawCharts(grid, fitCharts(solutions[at]));
  const choice = dropdown("run", solutions.map((solution, at) => [at, nameOf(solution)]), first, draw);
  document.querySelector("#findings .answer").before(element("div", { id: "fit" }, choice && controlBar(choice), grid,
    note("If the model fits, the residual looks like noise. A pattern in it is what the model, or an early stop, leaves out.")));
  draw(first);
}
