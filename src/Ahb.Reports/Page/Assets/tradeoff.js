// Error against work, for the choices that are safe.

function pointTraces(points) {
  return [...groupBy(points, point => point.family)].map(([family, own]) => ({
    name: literal(family), mode: "markers", hoverinfo: "text", x: own.map(point => point.work), y: own.map(point => point.error),
    hovertext: own.map(point => `${literal(point.name)}<br>work ${brief(point.work)}, error ${brief(point.error)}`),
    marker: {
      color: colours.get(family), opacity: 0.85, size: own.map(point => point.efficient ? 11 : 7),
      symbol: own.map(point => point.pastLimit ? "triangle-up" : "circle"),
    },
  }));
}

function tradeOffChart({ relative, points }) {
  const outline = (name, chosen, trace) =>
    chosen.length === 0 ? []
    : [{ name, hoverinfo: "skip", x: chosen.map(point => point.work), y: chosen.map(point => point.error), ...trace }];
  const traces = [
    ...outline("efficient choices", points.filter(point => point.efficient),
      { mode: "lines+markers", line: { color: "#8a949e", width: 1.2, shape: "hv" },
        marker: { size: 17, symbol: "circle-open" } }),
    ...pointTraces(points),
    ...outline("recommended", points.filter(point => point.recommended),
      { mode: "markers", marker: { symbol: "square-open", size: 24, color: INK, line: { width: 2 } } }),
  ];
  const xaxis = logAxis(relative ? "work, as a multiple of the least" : "work (operator applications)",
    points.map(point => point.work));
  const yaxis = logAxis(`${study.errorName}${relative ? ", as a multiple of the least" : ""}`, points.map(point => point.error));
  return { title: "Error against work", traces, layout: { xaxis, yaxis }, plotHeight: 300 };
}

function addTradeOff() {
  if (!(study.tradeOffs[0]?.points.length > 1)) {
    return;
  }

  const controls = controlBar(), grid = chartGrid("wide");
  const draw = tradeOff => drawCharts(grid, [tradeOffChart(tradeOff)]);
  addSection("tradeoff", "Error against work",
    note("Each point is a choice that converged in every run; lower left is better. A choice is efficient if no other has both "
      + "less work and less error."
      + (study.tradeOffs[0].points.some(point => point.pastLimit) ? " A triangle has a step past its theory's limit." : "")),
    controls, grid);
  controls.append(dropdown("situation", study.tradeOffs.map(one => [one, one.name]), study.tradeOffs[0], draw) ?? "");
  draw(study.tradeOffs[0]);
}
