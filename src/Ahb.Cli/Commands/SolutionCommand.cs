using System.CommandLine;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb solution: writes the solution of one job.</summary>
internal static class SolutionCommand
{
    private static readonly Argument<string?> JobId = new("JOB")
    {
        Description = "A job's id, or its first digits. [default: the recommended choice's, at the lowest noise]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> OutFile =
        Options.ForPath(new("--out") { Description = "The .npy or .png file to write.", HelpName = "FILE", Required = true });

    public static Command Create()
    {
        var command = new Command("solution", "Write a job's solution, which is computed again if it was not kept.")
        {
            Options.Name, JobId, OutFile, Options.Where, Options.Plugins,
            Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = Options.BesideStore(parsed, parsed.GetRequiredValue(OutFile));
        bool asImage = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => true,
            ".npy" => false,
            _ => throw new BadInputException($"--out cannot be {path}. End it with .npy for the values, or .png for an image."),
        };
        var where = Options.WhereOf(parsed);
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        var results = await source.ResultsAsync(await source.NameAsync(parsed.GetRequiredValue(Options.Name)));
        Outcome.WarnIfUnfinished(results);

        var run = ChosenRun.Find(new Analysis(results), parsed.GetValue(JobId), where);
        Terminal.Say(run.Description);
        var solution = run.KeptSolution(results) ?? await ComputeAsync(parsed, source, run, cancellation);
        byte[] bytes = asImage ? PngExport.Bytes(Drawable(solution)) : NpyExport.Bytes(solution);
        OutputFile.Write(path, stream => stream.Write(bytes));
        Terminal.Say($"Wrote {path}: {Describe(solution, asImage)}.");
    }

    private static async Task<Picture> ComputeAsync(
        ParseResult parsed, StudySource source, ChosenRun run, CancellationToken cancellation)
    {
        var study = run.Job.Cell.Study;
        var plugins = new[] { Keys.ProblemPlugin, Keys.MethodPlugin }.Select(key => run.Job.Settings.Find(key)?.Text);
        using var catalog = StudyArgument.CatalogFor(parsed, study, plugins.OfType<string>());
        var inputs = await source.InputsAsync(study);
        Terminal.Say($"It was not kept, so it is computed again. The job took {Numbers.Duration(run.Result.ElapsedSeconds)}.");
        return await Task.Factory.StartNew(
            () => Recomputation.SolutionOf(run.Job, run.Result, catalog, inputs, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    private static Picture Drawable(Picture solution) =>
        solution.Columns == 1 ? throw new BadInputException("The solution is a signal, not an image. Write it as .npy, or "
            + "plot it with 'ahb figure NAME solutions'. For a matrix, shape under [problem] makes it an image.")
        : solution.Values.All(double.IsFinite) ? solution
        : throw new FailureException("The solution has values that are not finite, which no image can show. Write it as .npy.");

    private static string Describe(Picture solution, bool asImage) =>
        (solution.Columns == 1 ? Numbers.Count(solution.Rows, "value") : $"{solution.Rows} rows by {solution.Columns} columns")
        + (!asImage ? ""
            : $", from {Numbers.Brief(solution.Values.Min())} (black) to {Numbers.Brief(solution.Values.Max())} (white)");
}
