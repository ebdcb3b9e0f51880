using Ahb.Sweep;

namespace Ahb.Cluster;

/// <summary>Reads a study's results through the coordinator, for those who cannot see its store.</summary>
public static class RemoteResults
{
    /// <summary>
    /// The client must stay connected while the results are in use, since histories and solutions are streamed.
    /// </summary>
    public static async Task<StudyResults> ReadAsync(CoordinatorClient coordinator, string name, CancellationToken cancellation)
    {
        var study = new Study(await coordinator.RequestAsync<StudyDefinition>(new GetStudy { Name = name }, cancellation));
        var inputs = new Inputs();
        foreach (string hash in study.InputHashes(Keys.Truth))
        {
            inputs.Add(await coordinator.FetchInputAsync(hash, cancellation));
        }

        return new(study, Batches(coordinator, name, cancellation).ToBlockingEnumerable(cancellation), inputs);
    }

    private static async IAsyncEnumerable<ResultBatch> Batches(
        CoordinatorClient coordinator, string name,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = new GetResults { Name = name };
        while (await coordinator.RequestAsync<ResultPage>(request, cancellation) is var page
            && page.NextPosition > request.Position)
        {
            request = new() { Name = name, Position = page.NextPosition };
            foreach (var batch in page.Batches)
            {
                yield return batch;
            }
        }
    }
}
