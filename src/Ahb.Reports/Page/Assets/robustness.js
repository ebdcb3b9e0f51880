// How much the results depend on the settings.

const MOST_BARS = 24;

function addPart(section, title, explanation, ...children) {
  section.append(element("h3", {}, title), note(explanation), ...children);
}

function addHeatMaps(section, maps) {
  if (maps.families.length > 0) {
    const grey = cells.some(cell => !Number.isFinite(cell.iterations))
      ? " A tile is grey if half of its runs or more did not converge."
      : "";
    addPart(section, maps.families.length > 1 ? "Over two axes" : `${maps.families[0].name} over two axes`,
      `${study.draws ? `Medians over ${study.draws}.` : ""}${grey}`, maps.controls, maps.grid);
    maps.choose(maps.families[0]);
    maps.draw();
  }
}

function addEffects(section) {
  if (study.effects.length > 0) {
    const columns = [
      ["method", effect => effect.family, "text"],
      ["axis", effect => effect.axis, "text"],
      ["iterations", effect => factor(effect.figures[0])],
      hasAny("error") && ["error", effect => factor(effect.figures[1])],
      ["decides convergence", effect => percent(effect.figures[2])],
    ];
    addPart(section, "Which axis matters",
      "Vary one axis and hold the rest: the typical factor between its worst and best value, among settings that converge, "
      + "and how often some of its values converge while others do not.", plainTable(columns.filter(Boolean), study.effects));
  }
}

function momentumBars(among) {
  const y = [among.map(cell => literal(cell.method)), among.map(cell => `noise ${level(cell.noise)}`)];
  const bar = (name, color, read) => ({
    type: "bar", orientation: "h", name, x: among.map(read), y: among.map((_, at) => at), marker: { color },
    hovertemplate: "%{x:.1%}",
  });
  const ticktext = among.map((_, at) => `${y[0][at]}${window.innerWidth < 640 ? "<br>" : ", "}${y[1][at]} `);
  const rowHeight = window.innerWidth < 640 ? 30 : 20, height = 40 + among.length * rowHeight + 80;
  return {
    title: "Share of the steps",
    traces: among.length === 0 ? [] : [
      bar("βₙ = 0", "#1d232a", cell => cell.withoutMomentum),
      bar("in between", "#cdd3d9", cell => Math.max(0, 1 - cell.withoutMomentum - cell.atCap)),
      bar("at the cap", "#717d89", cell => cell.atCap),
    ],
    layout: {
      barmode: "stack", height, margin: { l: 10, r: 24, t: 40, b: 80 },
      legend: { orientation: "h", traceorder: "normal", x: 1, xanchor: "right", y: 0, yref: "container", yanchor: "bottom" },
      xaxis: linearAxis("", { range: [0, 1], tickformat: ".0%" }),
      yaxis: linearAxis(
        "", { autorange: "reversed", tickvals: among.map((_, at) => at), ticktext, tickfont: { size: 11 }, showgrid: false }),
    },
  };
}

function addMomentumUse() {
  if (hasAny("atCap")) {
    const controls = controlBar(), grid = chartGrid("pairs");
    addSection("momentum", "How the momentum rule acts",
      note("How often βₙ was 0, which restarts the momentum, and how often the cap held it back."), controls, grid);
    view.watch(() => {
      const adaptive = [...groupBy(view.overNoise().filter(cell => cell.atCap !== null), cell => cell.method).values()].flat();
      controls.replaceChildren(...view.controls(sharedAxes).filter(Boolean));
      drawCharts(grid, [momentumBars(adaptive.filter((_, at) => at % Math.ceil(adaptive.length / MOST_BARS) === 0))]);
    });
  }
}

function addRobustness() {
  const maps = new HeatMaps(), findings = document.getElementById("robustness-findings").content;
  if (findings.querySelector("dt") || maps.families.length > 0 || study.effects.length > 0) {
    const section = addSection("robustness", "Robustness", findings);
    addHeatMaps(section, maps);
    addEffects(section);
  }
}
