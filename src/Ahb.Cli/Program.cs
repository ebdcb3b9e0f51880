using System.CommandLine;
using Ahb.Cli;

var (run, tune) = (RunCommand.Create(), RunCommand.CreateTune());
var (seed, worker) = (SeedCommand.Create(), WorkerCommand.Create());
var root = new RootCommand("Compares iterative methods for ill-posed inverse problems over a grid of settings.")
{
    run,
    tune,
    PlanCommand.Create(),
    CheckCommand.Create(),
    InitCommand.Create(),
    ListCommand.Create(),
    ReportCommand.Create(),
    ExportCommand.Create(),
    FigureCommand.Create(),
    SolutionCommand.Create(),
    UnpackCommand.Create(),
    StatusCommand.Create(),
    DropCommand.Create(),
    CancelCommand.Create(),
    seed,
    worker,
    KeyCommand.Create(),
    Options.Verbose,
};
return await Shell.RunAsync(root, [run, tune, seed, worker], args);
