using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>What every kind gets from the settings system.</summary>
public sealed class KindTests
{
    [Fact]
    public void The_list_has_every_kind_with_its_keys_and_those_of_a_plugin()
    {
        using var sandbox = new Sandbox();

        string list = sandbox.Run("list", "--plugin", Sandbox.Plugin("Deblur")).Output;

        Assert.All(BuiltInKinds.All, kind => Assert.Contains($"  {kind.Name}: {kind.Help}\n", list));
        Assert.Matches(@"shift +3 ", list);
        Assert.Matches(@"polyak: .*Deblur\)\n +momentum +0.9 ", list);
        Assert.DoesNotContain("tomography", sandbox.Run("list", "nesterov").Output);
    }

    [Fact]
    public void A_study_holds_every_default_and_limit_that_its_jobs_have()
    {
        var study = Read.Study("""
            problem = { kind = "tomography", geometry = "fan-flat", size = [8, 16] }
            noise.relative = 0.01
            method = { kind = "ahb" }
            """);
        var stored = study.Definition.Clone();

        // No release knows these kinds, so nothing can fill anything in.
        stored.Branches[0].Shared.Axes[0].Values[0] = "forgotten";
        stored.Branches[0].Methods[0].Axes[0].Values[0] = "unheard-of";

        var (then, now) = (study.SettingsAt(1), new Study(stored).SettingsAt(1));
        Assert.Equal(then.Entries.Where(IsNoKind), now.Entries.Where(IsNoKind));
        Assert.Equal((32, 64), (now.Number(Keys.SourceDistance), now.Number(Keys.DetectorDistance)));
        Assert.Equal(2 * (1 - (1 / 1.05)), StepLimit.Of(now));

        static bool IsNoKind(KeyValuePair<string, Value> entry) => entry.Key is not (Keys.Problem or Keys.Method);
    }

    [Fact]
    public void A_method_is_left_out_where_it_does_not_apply()
    {
        var loaded = Read.Loaded("""
            problem = { kind = ["fredholm", "elliptic"], nodes = 20, cells = 8 }
            regularizer.kind = ["quadratic", "nonnegative"]
            noise.relative = 0.01
            method.kind = ["cgls", "ahb"]
            """);

        var cells = loaded.Study.Cells.Select(cell => cell.Settings).ToLookup(settings => settings.Family);
        Assert.Equal(4, cells["ahb"].Count());
        Assert.Equal(("fredholm", "quadratic"),
            (Assert.Single(cells["cgls"]).Text(Keys.Problem), cells["cgls"].First().Text(Keys.Regularizer)));
        Assert.Equal(2,
            loaded.Warnings.Count(warning => warning.StartsWith("s.toml:4: cgls is left out", StringComparison.Ordinal)));
        Assert.Equal(2, loaded.Study.Definition.Notices.Count);
    }

    [Fact]
    public void A_method_that_applies_nowhere_is_refused() => Assert.Contains(
        "cgls needs the quadratic regularizer, not l1. Under [regularizer], set kind",
        Read.Faults(Studies.Small(top: "regularizer.kind = ['l1', 'nonnegative']", method: "['cgls', 'ahb']")));

    [Fact]
    public void A_plugins_kind_wins_over_a_built_in_one_and_leaves_other_studies_alone()
    {
        var catalog = Catalog.BuiltIn.With("here", "here@1", [new PluginMethodKind(new Damped(), "here@1")]);
        var builtIn = Read.Study(Studies.Small(method: "'nesterov'")).JobAt(0);

        var loaded = StudyReader.Parse(Studies.Small(method: "'nesterov'") + "shift = -0.5", "s.toml", catalog);

        Assert.Contains("is the plugin's here", Assert.Single(loaded.Warnings));
        Assert.IsType<PluginMethodKind>(catalog.MethodOf(loaded.Study.SettingsAt(0)));
        Assert.IsType<NesterovKind>(catalog.MethodOf(builtIn.Settings));
    }

    [Fact]
    public void A_plugin_can_state_its_theorys_limit()
    {
        var catalog = Catalog.BuiltIn.With("here", "here@1", [new PluginMethodKind(new Damped(), "here@1")]);

        var loaded = StudyReader.Parse(Studies.Small(method: "'nesterov'") + "shift = [0, 1]\nmu0 = 1.5", "s.toml", catalog);

        Assert.Equal([true, false], loaded.Study.Cells.Select(cell => StepLimit.IsExceeded(cell.Settings)));
        Assert.Contains(loaded.Warnings, warning => warning.Contains("mu0 = 1.5 is past the theory's limit of 1.01"));
    }

    private sealed class Damped : IMethodPlugin
    {
        public string Kind => "nesterov";

        public IReadOnlyList<Setting> Settings => [Setting.Number("shift", 0)];

        public bool UsesStepRule => true;

        public Func<StepLimitContext, double?> StepLimit => context => context.Tau + context.Values.Number("shift");

        public Method Create(ISettingValues values) => Method.Landweber(values.StepRule);
    }
}
