using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>When a plugin's problem is built and disposed, and which theory its kinds are held to.</summary>
public sealed class PluginLifeTests
{
    private readonly Scaling _plugin = new();

    [Fact]
    public void A_build_that_failed_once_is_tried_again()
    {
        var job = Load("").Study.JobAt(0);
        using var runner = new JobRunner(NewCatalog(), new Inputs());
        var failures = new List<Exception>();
        runner.Failed += (_, error) => failures.Add(error);

        _plugin.OnCreate = _ => throw new IOException("The licence server is away.");
        var first = runner.Run(job, Cancellation);
        _plugin.OnCreate = _ => { };

        Assert.Equal((JobStatus.Failed, JobStatus.Converged), (first.Status, runner.Run(job, Cancellation).Status));
        Assert.Contains(nameof(Scaling.Create), Assert.Single(failures).StackTrace);
    }

    [Fact]
    public async Task A_slow_build_holds_up_no_other_problem()
    {
        var study = Load("factor = [1, 2]").Study;
        using var runner = new JobRunner(NewCatalog(), new Inputs());
        using var together = new Barrier(2);
        _plugin.OnCreate = _ => Assert.True(together.SignalAndWait(Eventually.Patience));

        var results = await Task.WhenAll(study.Jobs.Select(job => Task.Factory.StartNew(
            () => runner.Run(job, Cancellation), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.All(results, result => Assert.Equal(JobStatus.Converged, result.Status));
    }

    [Fact]
    public void Every_operator_is_disposed_once()
    {
        var loaded = Load("factor = [1, 2, 3]");
        using (loaded.Catalog)
        using (var runner = new JobRunner(loaded.Catalog, loaded.Inputs))
        {
            Assert.All(loaded.Study.Jobs, job => Assert.Equal(JobStatus.Converged, runner.Run(job, Cancellation).Status));
        }

        Assert.NotEmpty(_plugin.Built);
        Assert.All(_plugin.Built, built => Assert.Equal(1, built.Disposals));
    }

    [Theory]
    [InlineData("kind = 'landweber'", false)]
    [InlineData("kind = 'own', mu0 = 1.5", null)]
    [InlineData("kind = 'ahb', mu0 = 1.5", true)]
    public void A_step_is_judged_by_its_own_methods_theory(string method, bool? exceeded)
    {
        var loaded = Load("eta = 0.01", method);

        Assert.Equal(exceeded, StepLimit.IsExceeded(loaded.Study.SettingsAt(0)));
        Assert.Equal(exceeded == true ? 1 : 0, loaded.Warnings.Count);
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private Catalog NewCatalog() =>
        Catalog.BuiltIn.With("here", "here@1",
            [new PluginProblemKind(_plugin, "here@1"), new PluginMethodKind(new Own(), "here@1")]);

    private LoadedStudy Load(string keys, string method = "kind = 'ahb'") => StudyReader.Parse(
        $"noise.relative = 0.01\nmethod = {{ {method} }}\n[problem]\nkind = 'scaling'\n{keys}", "s.toml", NewCatalog());

    private sealed class Scaling : IProblemPlugin
    {
        public string Kind => "scaling";

        public IReadOnlyList<Setting> Settings => [Setting.Number("factor", 1)];

        public Action<double> OnCreate { get; set; } = _ => { };

        public System.Collections.Concurrent.ConcurrentBag<Times> Built { get; } = [];

        public Problem Create(ISettingValues values)
        {
            OnCreate(values.Number("factor"));
            var times = new Times(values.Number("factor"));
            Built.Add(times);
            return new(times) { Truth = [1] };
        }
    }

    private sealed class Times(double factor) : LinearOperator(Space.Euclidean(1), Space.Euclidean(1)), IDisposable
    {
        public int Disposals { get; private set; }

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            ObjectDisposedException.ThrowIf(Disposals > 0, this);
            result[0] = factor * x[0];
        }

        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => Apply(w, result);

        public void Dispose() => Disposals++;
    }

    private sealed class Own : IMethodPlugin
    {
        public string Kind => "own";

        public IReadOnlyList<Setting> Settings => [];

        public bool UsesStepRule => true;

        public Method Create(ISettingValues values) => Method.Landweber(values.StepRule);
    }
}
