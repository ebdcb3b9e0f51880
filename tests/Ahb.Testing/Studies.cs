namespace Ahb.Testing;

/// <summary>Study files that many tests start from. All of them are named "s".</summary>
public static class Studies
{
    /// <summary>A small Fredholm study; the method's keys come last, so more can be appended.</summary>
    public static string Small(string noise = "0.01", string top = "", string tables = "", string method = "\"ahb\"") => $"""
        name = "s"
        {top}
        [problem]
        kind = "fredholm"
        nodes = 50
        [noise]
        absolute = {noise}
        {tables}
        [[method]]
        kind = {method}

        """;

    /// <summary>Jobs that each run a fixed number of iterations, about a million in three seconds.</summary>
    public static string Lasting(int jobs, int iterations) => $"""
        name = "s"
        repetitions = {jobs}
        [problem]
        kind = "fredholm"
        [noise]
        absolute = 1e-4
        [stop]
        rule = "none"
        max_iterations = {iterations}
        [[method]]
        kind = "ahb"
        beta = 0.9

        """;
}
