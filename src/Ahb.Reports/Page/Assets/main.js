// Each section leaves itself out when it has nothing to show.

if (cells.length > 0) {
  chooseFirstView();
  const areMeasured = study.solutions.some(solution => solution.fit);
  const sections = [
    addFit, ...areMeasured ? [addPictures] : [], addRace, addProblemTables, addTradeOff,
    ...study.race ? [] : [addRobustness], addNoiseCharts,
    ...areMeasured ? [] : [addPictures], addHistories, addMomentumUse, addProfiles, addComparison,
  ];
  for (const add of sections) {
    add();

    // Lets the browser show what is there so far.
    await new Promise(resume => setTimeout(resume));
  }
}

document.querySelector("nav").append(element("a", { href: "#provenance" }, "Provenance"));
document.body.dataset.ready = "true";
