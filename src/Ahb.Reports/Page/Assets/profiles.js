// Dolan–Moré performance profiles.

function profileChart(measure, profiles) {
  const end = Math.max(2, 1.3 * greatest(profiles.flatMap(profile => profile.factors)));
  const traces = profiles.map(({ method, factors, shares }) => lineOf(method, {
    x: [1, ...factors, end],
    y: [factors[0] === 1 ? shares[0] : 0, ...shares, shares.at(-1) ?? 0],
    line: { shape: "hv" },
  }));
  const xaxis = logAxis("factor over the best method", [1, end]);
  const yaxis = linearAxis("share of the data sets", { range: [-0.02, 1.03], tickformat: ".0%" });
  return { title: `Profile of the ${measure}`, traces, layout: { xaxis, yaxis } };
}

function addProfiles() {
  if (!study.profiles.some(profile => profile.factors.length > 0)) {
    return;
  }

  const grid = chartGrid("pairs");
  addSection("profiles", "Performance profiles",
    note("After Dolan and Moré: the share of all data sets, over every noise level, draw and shared setting, on which a method "
      + "came within a factor of the best one. Higher is better. A curve that ends below 100% did not always converge."
      + (study.leftOut.length > 0 ? ` A data set that ${study.leftOut.join(" or ")} does not apply to counts as unsolved.` : "")
      + (study.featured.length < familyOfMethod.size ? " The best is taken over all settings, of which these are a few." : "")),
    grid);
  drawCharts(
    grid, [...groupBy(study.profiles, profile => profile.measure)].map(([measure, lines]) => profileChart(measure, lines)));
}
