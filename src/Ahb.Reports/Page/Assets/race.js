// How 'ahb tune' came to its pick, and how far the pick's settings can be moved.

const GOOD = "#0072b2", BAD = "#d55e00", FAINT = "#a9b1b9";

function roundsChart(rounds) {
  const bars = (name, color, repechage) => ({
    name, type: "bar", marker: { color }, textposition: "outside", cliponaxis: false, hoverinfo: "text",
    x: rounds.map((_, at) => at), y: rounds.map(round => round.repechage === repechage ? round.choices : null),
    text: rounds.map(round => round.repechage === repechage && rounds.length <= 16 ? String(round.choices) : ""),
    hovertext: rounds.map(round => `${round.choices} choices, up to draw ${round.draws}`),
  });
  const traces = [bars("still in the race", GOOD, false), bars("a second chance", FAINT, true)]
    .filter(trace => trace.y.some(Boolean));
  const xaxis = linearAxis("draws after the round", { labels: rounds.map(round => String(round.draws)) });
  return { title: "Choices in each round", traces, layout: { barmode: "overlay", xaxis, yaxis: linearAxis("choices") } };
}

function firstDrawChart({ choices, situations }) {
  const shown = choices.filter(choice => choice.figures.every(Number.isFinite));
  const groups = [
    ["dropped after one draw", choice => choice.fate === "dropped" && choice.draws === 1, { color: FAINT, size: 5 }],
    ["dropped later", choice => choice.fate === "dropped" && choice.draws > 1, { color: "#56616c", size: 6 }],
    ["missed a later draw", choice => choice.fate === "unsafe", { color: BAD, size: 7, symbol: "x" }],
    ["ran to the end", choice => ["finalist", "recommended"].includes(choice.fate), { color: GOOD, size: 9 }],
    ["recommended", choice => choice.fate === "recommended", { color: INK, size: 20, symbol: "square-open", line: { width: 2 } }],
  ];
  const traces = groups.map(([name, belongs, marker]) => {
    const own = shown.filter(belongs);
    return {
      name, marker, mode: "markers", hoverinfo: "text",
      x: own.map(choice => choice.figures[0]), y: own.map(choice => choice.figures[1]),
      hovertext: own.map(choice => `${literal(choice.name)}<br>ran ${choice.draws} of the draws`),
    };
  }).filter(trace => trace.x.length > 0);
  const mean = situations > 1 ? ", geometric mean" : "";
  const xaxis = logAxis(`work${mean}`, shown.map(choice => choice.figures[0]));
  const yaxis = logAxis(`${study.errorName}${mean}`, shown.map(choice => choice.figures[1]));
  return { title: "Every choice on the first draw", traces, layout: { xaxis, yaxis } };
}

function marginChart({ name, marks: [start, edge, limit], trials }) {
  const passed = trials.filter(trial => trial.misses === 0 && trial.runs > 0), missed = trials.filter(trial => trial.misses > 0);
  const factors = [1, ...passed.flatMap(trial => trial.factors).filter(Number.isFinite)];
  const [low, high] = [least(factors) / 1.15, greatest(factors) * 1.15];
  const hover = trial => `${literal(name)} = ${trial.value}: ${trial.runs - trial.misses} of ${trial.runs} runs`;
  const points = (title, column, marker) => ({
    name: title, mode: "markers", marker: { size: 9, ...marker }, hoverinfo: "text", hovertext: passed.map(hover),
    x: passed.map(trial => trial.value), y: passed.map(trial => finiteOrGap(trial.factors[column])),
  });
  const line = (title, x, style) =>
    Number.isFinite(x) && { name: title, mode: "lines", x: [x, x], y: [low, high], line: { width: 1.5, ...style } };
  const traces = [
    line("the pick", start, { color: FAINT, width: 4 }),
    line("the theory's limit", limit, { color: INK, dash: "dot" }),
    line("the margin", edge, { color: GOOD, dash: "dash" }),
    points("work", 0, { color: GOOD }),
    points("error", 1, { color: INK, symbol: "diamond-open" }),
    { name: "a run missed", mode: "markers", marker: { color: BAD, size: 9, symbol: "x" }, hoverinfo: "text",
      hovertext: missed.map(hover), x: missed.map(trial => trial.value), y: missed.map(() => high) },
  ].filter(trace => trace && trace.y.some(Number.isFinite));
  const xaxis = logAxis(name, [start, limit, ...trials.map(trial => trial.value)]);
  return { title: `The margin of ${name}`, traces, layout: { xaxis, yaxis: logAxis("multiple of the pick's", [low, high]) } };
}

function addRace() {
  if (!study.race) {
    return;
  }

  const rounds = chartGrid("pairs"), margins = chartGrid("pairs");
  addSection("race", "The race", note("Only the first draw was run by every choice, so only that is drawn; a choice that missed "
    + "it has no point. Whether a dropped choice is safe is not known. The later sections show only the choices that ran to the "
    + "end."), rounds);
  drawCharts(rounds, [roundsChart(study.race.rounds), firstDrawChart(study.race)]);
  if (study.race.margins.length > 0) {
    addSection("margins", "Margins", note("Each value is compared with the pick on the same data. Most ran only the "
      + "hardest draw, and the margin itself every draw."), margins);
    drawCharts(margins, study.race.margins.map(marginChart));
  }
}
