using Ahb.Sweep;

namespace Ahb.Cluster;

/// <summary>Follows the results that are stored under a name, without their histories and solutions.</summary>
public sealed class ResultFeed(CoordinatorClient coordinator, string name)
{
    private readonly List<ResultBatch> _batches = [];
    private long _position;

    /// <summary>Fetches what is new, and returns the results of the study's jobs.</summary>
    public async Task<StudyResults> ReadAsync(Study study, CancellationToken cancellation)
    {
        while (await coordinator.RequestAsync<ResultPage>(new GetResults { Name = name, Position = _position }, cancellation)
            is var page && page.NextPosition > _position)
        {
            _position = page.NextPosition;
            _batches.AddRange(page.Batches);
            foreach (var result in page.Batches.SelectMany(batch => batch.Results))
            {
                result.DropDetails();
            }
        }

        return new(study, _batches, new Inputs());
    }
}
