namespace Ahb.Sweep;

/// <summary>The order in which jobs are handed out.</summary>
public static class JobOrder
{
    /// <summary>
    /// Keeps each problem's jobs together, so that a node builds it once, and starts with the jobs that look
    /// longest, so that none of them runs alone at the end.
    /// </summary>
    /// <returns>Each cell's index, with a guess of the effort of one of its jobs in no particular unit.</returns>
    public static IEnumerable<(int Cell, double Effort)> Of(Study study)
    {
        var problems = new Dictionary<string, (double Size, int Number)>();
        var ranks = new (double Size, int Problem, double Length, int Cell)[study.CellCount];
        for (int cell = 0; cell < ranks.Length; cell++)
        {
            var settings = study.SettingsAt(cell);
            string identity = settings.Identity(PreparedProblem.DependsOn);
            if (!problems.TryGetValue(identity, out var problem))
            {
                double size = Catalog.BuiltIn.FindProblem(settings.Text(Keys.Problem))?.WorkPerIteration(settings) ?? 0;
                problems[identity] = problem = (size, problems.Count);
            }

            ranks[cell] = (-problem.Size, problem.Number, -GuessIterations(settings), cell);
        }

        Array.Sort(ranks);
        return ranks.Select(rank => (rank.Cell, (1 - rank.Size) * (1 - rank.Length)));
    }

    // Without momentum the count grows about like 1/δ, and with it like the square root of that.
    private static double GuessIterations(Settings settings)
    {
        bool belowTheNoise = settings.ResidualGoal(delta: 1) < 1;
        if (settings.RunsToLimit || belowTheNoise)
        {
            return settings.Number(Keys.MaxIterations);
        }

        double plain = 1 / Math.Max(settings.NoiseLevel * settings.Number(Keys.DeltaFactor), 1e-30);
        double cap = settings.Text(Keys.Method) == "landweber" ? 0 : settings.Find(Keys.Beta)?.Number ?? 1;
        double capped = (1 - Math.Min(cap, 1)) * plain / (settings.Find(Keys.Mu0)?.Number ?? 1);
        return Math.Min(Math.Sqrt(plain) + capped, settings.Number(Keys.MaxIterations));
    }
}
