using System.CommandLine;
using Ahb.Cli;

var root = new RootCommand("Compares iterative methods for ill-posed inverse problems over a grid of settings.")
{
    RunCommand.Create(),
    PlanCommand.Create(),
    CheckCommand.Create(),
    InitCommand.Create(),
    ReportCommand.Create(),
    ExportCommand.Create(),
    StatusCommand.Create(),
    CancelCommand.Create(),
    SeedCommand.Create(),
    WorkerCommand.Create(),
    KeyCommand.Create(),
    Options.Verbose,
};
return await Shell.RunAsync(root, args);
