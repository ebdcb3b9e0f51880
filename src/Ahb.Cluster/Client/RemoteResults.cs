using Ahb.Sweep;

namespace Ahb.Cluster;

/// <summary>Reads a study's results through the coordinator, for those who cannot see its store.</summary>
public static class RemoteResults
{
    /// <summary>The line must stay open while the results are in use, since histories and solutions are streamed.</summary>
    public static async Task<StudyResults> ReadAsync(Line line, string name, CancellationToken cancellation)
    {
        var study = new Study(await line.RequestAsync<StudyDefinition>(new GetStudy { Name = name }, cancellation));
        var inputs = new Inputs();
        foreach (string hash in study.InputHashes(Keys.Truth))
        {
            inputs.Add(await line.FetchInputAsync(hash, cancellation));
        }

        return new(study, Batches(line, name, cancellation).ToBlockingEnumerable(cancellation), inputs);
    }

    private static async IAsyncEnumerable<ResultBatch> Batches(
        Line line, string name, [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = new GetResults { Name = name };
        while (await line.RequestAsync<ResultPage>(request, cancellation) is var page && page.NextPosition > request.Position)
        {
            request = new() { Name = name, Position = page.NextPosition };
            foreach (var batch in page.Batches)
            {
                yield return batch;
            }
        }
    }
}
