using System.Collections.Concurrent;
using System.Diagnostics;
using Ahb.Cluster.Worker;
using Ahb.Solvers;
using Google.Protobuf;

namespace Ahb.Cluster.Tests;

/// <summary>Slots on a real board, with a matrix that is just large enough to be shared.</summary>
public sealed class LockStepTests : IDisposable
{
    private const string Large = "problem = { kind = 'gravity', nodes = 641 }\n";

    private readonly JobBoard _board = new(TimeProvider.System);
    private readonly Probe _probe = new();
    private readonly ConcurrentBag<Thread> _slots = [];
    private LoadedStudy _loaded = null!;
    private JobRunner _runner = null!;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Jobs_of_any_method_length_and_problem_give_the_results_that_they_give_alone(int slots)
    {
        Load("""
            repetitions = 2
            problem = { kind = ["gravity", "deriv2"], nodes = 641 }
            noise.relative = [0.03, 0.003]
            stop.max_iterations = 25
            output.solutions = "all"
            method.kind = ["ahb", "landweber", "nesterov", "cgls", "nu"]
            """);

        var results = Run(slots);

        Assert.Equal(Alone(), results.Select(WithoutTimes));
        Assert.True(results.Count(result => result.IsShared) > results.Count / 2);
    }

    [Fact]
    public void Jobs_that_wait_for_one_estimate_of_the_noise_do_not_block_each_other()
    {
        Load(Large + "noise.relative = 0.02\nstop.delta = 'estimated'\nmethod = { kind = 'ahb', beta = [0.3, 0.5, 0.7, 0.9] }");

        var results = Run(slots: 2);

        Assert.All(results, result => Assert.NotNull(result.Estimate));
        Assert.Equal(Alone(), results.Select(WithoutTimes));
    }

    [Fact]
    public void A_slot_runs_one_thread_at_a_time_and_its_jobs_times_add_up_to_no_more_than_its_own()
    {
        LoadProbes(jobs: 20, steps: 10);
        int running = 0, overlaps = 0, mostAtOnce = 0;
        _probe.OnStep = (_, _) =>
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref running) - 1);
            mostAtOnce = Math.Max(mostAtOnce, Running());
            Thread.Sleep(1);
            Interlocked.Decrement(ref running);
        };
        var watch = Stopwatch.StartNew();

        var results = Run(slots: 1);

        Assert.Equal((0, 16), (overlaps, mostAtOnce));
        Assert.InRange(results.Sum(result => result.WallSeconds), 20 * 10 * 0.001, watch.Elapsed.TotalSeconds);
        Assert.All(results, result => Assert.InRange(result.Seconds, 1e-5, result.WallSeconds));
    }

    [Fact]
    public void A_job_does_not_run_out_of_time_while_a_companion_is_slow()
    {
        LoadProbes(jobs: 2, steps: 10, "max_seconds = 1");
        _probe.OnStep = (job, step) => Thread.Sleep(job == 1 && step == 5 ? 1300 : 0);

        Assert.Equal([JobStatus.MaxIterations, JobStatus.Timeout], Run(slots: 1).Select(result => result.Status));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_job_that_fails_or_is_taken_back_leaves_the_others_their_results(int job)
    {
        LoadProbes(jobs: 4, steps: 10);
        var alone = Alone();
        _probe.OnStep = (which, step) =>
        {
            if ((which, step) == (job, 5))
            {
                _board.Apply(new() { Dropped = { JobKey.Pack([new(_loaded.Study.Revision, 1)]) } });
                throw new InvalidOperationException("Broken.");
            }
        };

        var results = Run(slots: 1, count: 3);

        Assert.Equal("Broken.", Assert.Single(results, result => result.Status == JobStatus.Failed).Message);
        Assert.Equal([alone[2 - job], alone[3]], results.Where(result => result.IsShared).Select(WithoutTimes));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_job_that_runs_out_of_memory_runs_again_after_its_companions(int job)
    {
        LoadProbes(jobs: 4, steps: 10);
        var alone = Alone();
        int failures = 0;
        _probe.OnStep = (which, step) =>
        {
            if ((which, step) == (job, 5) && failures++ == 0)
            {
                throw new InsufficientMemoryException();
            }
        };

        var results = Run(slots: 1);

        Assert.Equal(alone, results.Select(WithoutTimes));
        Assert.Equal(results[job], Assert.Single(results, result => !result.IsShared));
    }

    [Fact]
    public void No_more_jobs_join_than_fit_in_memory()
    {
        LoadProbes(jobs: 12, steps: 10);
        var settings = _loaded.Study.SettingsAt(0);
        var size = _loaded.Catalog.ProblemOf(settings).Measure(settings, _loaded.Inputs);
        _runner = new(_loaded.Catalog, _loaded.Inputs, (long)(size.OperatorBytes + (20 * size.BytesPerRun)));
        int mostAtOnce = 0;
        _probe.OnStep = (_, _) => mostAtOnce = Math.Max(mostAtOnce, Running());

        Assert.All(Run(slots: 1), result => Assert.Equal(JobStatus.MaxIterations, result.Status));
        Assert.InRange(mostAtOnce, 2, 6);
    }

    [Fact]
    public void A_slot_that_falls_idle_takes_over_half_of_anothers_jobs()
    {
        LoadProbes(jobs: 4, steps: 1_000_000);
        int running = 0, together = 0;
        _probe.OnStep = (_, _) =>
        {
            Interlocked.Add(ref together, Interlocked.Increment(ref running) - 1);
            Thread.Sleep(1);
            Interlocked.Decrement(ref running);
        };
        Start(slots: 1);
        WaitFor(() => Running() == 4);
        Assert.Equal(0, together);

        AddSlot();

        WaitFor(() => together > 0);
    }

    [Fact]
    public void Nothing_is_shared_for_a_small_operator()
    {
        Load("repetitions = 3\nproblem.kind = 'gravity'\nnoise.relative = 0.01\nmethod.kind = 'ahb'");

        Assert.DoesNotContain(Run(slots: 1), result => result.IsShared);
    }

    /// <summary>Closing cancels what still runs, after which every slot must come to its end.</summary>
    public void Dispose()
    {
        _board.Close();
        Assert.All(_slots, slot => Assert.True(slot.Join(Eventually.Patience)));
        _runner.Dispose();
    }

    private static void WaitFor(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Eventually.Patience));

    private static ByteString WithoutTimes(JobResult result)
    {
        var copy = result.Clone();
        (copy.Seconds, copy.WallSeconds, copy.IsShared) = (0, 0, false);
        copy.Estimate?.Seconds = 0;
        if (copy.ReadHistory() is { } history)
        {
            history.Seconds.Clear();
            copy.EncodedHistory = history.ToByteString();
        }

        return copy.ToByteString();
    }

    private void Load(string study)
    {
        var catalog = Catalog.BuiltIn.With("here", "here@1", [new PluginMethodKind(_probe, "here@1", sharesPasses: true)]);
        _loaded = StudyReader.Parse(study, "s.toml", catalog);
        _runner = new(catalog, _loaded.Inputs);
    }

    private void LoadProbes(int jobs, int steps, string stop = "") => Load($"""
        {Large}noise.relative = 0.01
        [stop]
        rule = "none"
        max_iterations = {steps}
        {stop}
        [[method]]
        kind = "probe"
        job = [{string.Join(", ", Enumerable.Range(0, jobs))}]
        """);

    private List<ByteString> Alone() =>
        [.. _loaded.Study.Jobs.Select(job => WithoutTimes(_runner.Run(job, CancellationToken.None)))];

    private void Start(int slots)
    {
        _board.Add(_loaded.Study);
        var jobs = _loaded.Study.Jobs.Select(job => new JobKey(_loaded.Study.Revision, job.Index));
        _board.Apply(new() { Leased = { JobKey.Pack(jobs) } });
        for (int slot = 0; slot < slots; slot++)
        {
            AddSlot();
        }
    }

    private void AddSlot()
    {
        var slot = new SolverSlot(_runner, _board, shares: true);
        var thread = new Thread(() =>
        {
            while (_board.Take() is { } assignment)
            {
                slot.Run(assignment);
            }
        });
        thread.IsBackground = true;
        _slots.Add(thread);
        thread.Start();
    }

    /// <summary>The results in the order of their jobs.</summary>
    private List<JobResult> Run(int slots, int? count = null)
    {
        Start(slots);
        WaitFor(() => _board.IdleFor > TimeSpan.Zero);
        _board.BeginDelivery();
        var delivery = Assert.Single(Request().Deliveries);
        Assert.Equal(count ?? _loaded.Study.JobCount, delivery.Batch.Results.Count);
        return [.. delivery.Jobs.Indexes.Zip(delivery.Batch.Results).OrderBy(job => job.Item1).Select(job => job.Item2)];
    }

    private int Running() => JobKey.Unpack(Request().Running).Count();

    private WorkRequest Request()
    {
        var request = new WorkRequest();
        _board.Describe(request);
        return request;
    }

    /// <summary>Landweber that tells of each step, by the job's number and the step's.</summary>
    private sealed class Probe : IMethodPlugin
    {
        public string Kind => "probe";

        public IReadOnlyList<Setting> Settings => [Setting.Number("job", 0)];

        public Action<int, int> OnStep { get; set; } = (_, _) => { };

        public Method Create(ISettingValues values) => Method.Landweber(new Telling(this, (int)values.Number("job")));

        private sealed class Telling(Probe probe, int job) : StepRule
        {
            public override StepSize Start(Operator forward, ReadOnlySpan<double> start)
            {
                int step = 0;
                return (_, _) =>
                {
                    probe.OnStep(job, step++);
                    return 1e-3 / (1 + job);
                };
            }
        }
    }
}
