namespace Ahb.Sweep;

/// <summary>
/// The order in which jobs are handed out: draw by draw, so that a partial report already compares. Within a draw, each
/// problem's and each noise level's jobs stay together, and those that look longest come first, so that none of them runs
/// alone at the end.
/// </summary>
public sealed class JobOrder
{
    // Problems go through their draws together only while a node's cache is likely to hold them all.
    private const int MostProblemsTogether = 128;
    private const double MostValuesTogether = 2e8;

    // Only neighbours in the order share passes, so a large problem takes several draws before the next one does.
    private const double LargeProblem = 400_000;
    private const int JobsInARow = 64;

    private const double UsualNoiseLevel = 0.01;

    private readonly Study _study;
    private readonly Guess[] _byCell;

    public JobOrder(Study study)
    {
        _study = study;
        var problems = new Dictionary<string, ProblemGuess>();
        _byCell = [.. Enumerable.Range(0, study.CellCount).Select(cell => GuessAt(cell, problems))];
    }

    /// <summary>The index of every job.</summary>
    public IEnumerable<int> Jobs =>
        GridJobs.Concat(Enumerable.Range(_study.GridJobCount, _study.IndexCount - _study.GridJobCount));

    private IEnumerable<int> GridJobs =>
        from cells in Groups()
        let problems = cells.GroupBy(cell => _byCell[cell].Problem).ToList()
        from draws in Enumerable.Range(0, _study.Repetitions).Chunk(problems.Max(DrawsInARow))
        from problem in problems
        from draw in draws
        from cell in problem
        where draw < _study.DrawsOf(cell)
        select (cell * _study.Repetitions) + draw;

    /// <summary>A guess of the effort of one of a cell's jobs, in no particular unit.</summary>
    public double EffortOf(int cell) => (1 + _byCell[cell].Problem.Size) * (1 + _byCell[cell].Iterations);

    /// <summary>The same for settings on their own.</summary>
    internal static double GuessEffort(Settings settings) =>
        (1 + (Catalog.BuiltIn.FindProblem(settings)?.WorkPerIteration(settings) ?? 0)) * (1 + GuessIterations(settings));

    /// <summary>Roughly the number of values that an iteration touches; 0 if that is not known.</summary>
    public static double SizeOf(Settings settings) => Catalog.BuiltIn.FindProblem(settings)?.WorkPerIteration(settings) ?? 0;

    private static int DrawsInARow(IGrouping<ProblemGuess, int> cells) =>
        cells.Key.Size < LargeProblem ? 1 : ((JobsInARow - 1) / cells.Count()) + 1;

    // Without momentum the count grows about like 1/δ, and with it like the square root of that.
    private static double GuessIterations(Settings settings)
    {
        double most = settings.Number(Keys.MaxIterations);
        bool aimsBelowTheNoise = settings.Number(Keys.Tau) * settings.Number(Keys.DeltaFactor) < 1;
        if (settings.RunsToLimit || aimsBelowTheNoise)
        {
            return most;
        }

        double level = double.IsNaN(settings.NoiseLevel) ? UsualNoiseLevel : settings.NoiseLevel;
        double plainSteps = 1 / Math.Max(level * settings.Number(Keys.DeltaFactor), 1e-30);
        double momentum = Math.Min(Catalog.BuiltIn.FindMethod(settings)?.GuessMomentum(settings) ?? 1, 1);
        double forLackOfMomentum = (1 - momentum) * plainSteps / (settings.Find(Keys.Mu0)?.Number ?? 1);
        return Math.Min(Math.Sqrt(plainSteps) + forLackOfMomentum, most);
    }

    private Guess GuessAt(int cell, Dictionary<string, ProblemGuess> problems)
    {
        var settings = _study.SettingsAt(cell);
        string identity = settings.Identity(PreparedProblem.DependsOn);
        if (!problems.TryGetValue(identity, out var problem))
        {
            problems[identity] = problem = new(problems.Count, SizeOf(settings));
        }

        return new(cell, problem, settings.NoiseLevel, GuessIterations(settings));
    }

    /// <summary>Each problem's cells: the largest problem first, then the lowest noise, then the most iterations.</summary>
    private IEnumerable<IGrouping<ProblemGuess, int>> CellsByProblem() => _byCell
        .OrderByDescending(guess => guess.Problem.Size).ThenBy(guess => guess.Problem.Number)
        .ThenBy(guess => guess.Noise).ThenByDescending(guess => guess.Iterations)
        .GroupBy(guess => guess.Problem, guess => guess.Cell);

    /// <summary>The cells that go through their draws together.</summary>
    private IEnumerable<List<int>> Groups()
    {
        var (cells, problems, values) = (new List<int>(), 0, 0.0);
        foreach (var problem in CellsByProblem())
        {
            bool isFull = problems == MostProblemsTogether || values + problem.Key.Size > MostValuesTogether;
            if (isFull && problems > 0)
            {
                yield return cells;
                (cells, problems, values) = ([], 0, 0);
            }

            cells.AddRange(problem);
            problems++;
            values += problem.Key.Size;
        }

        yield return cells;
    }

    private sealed record ProblemGuess(int Number, double Size);

    private readonly record struct Guess(int Cell, ProblemGuess Problem, double Noise, double Iterations);
}
