using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>A sweep for a person. A subclass has the table and the charts of what its designs are compared in.</summary>
internal abstract class SweepView(SweepStudy study)
{
    private const int MostModules = 8;

    private Dictionary<SweepPoint, int>? numbers;

    protected SweepStudy Study => study;

    protected SweepPlan Plan => study.Plan;

    protected ImmutableArray<SweepPoint> Points { get; } = study.Points;

    protected Factor[] Varied => field ??= Factor.VariedIn(Points);

    public static SweepView Of(SweepStudy study) => study.Plan.ComparesCores ? new CoreSweep(study) : new DelaySweep(study);

    /// <summary>Writes the table of designs, and the recommendations.</summary>
    public abstract void Write(ISummary summary);

    public abstract void Illustrate(Page page, int threads, CancellationToken cancellation);

    /// <summary>Adds a folded section for each design, which its marks in the charts lead to.</summary>
    public void AddDesigns(Page page)
    {
        page.Heading("The designs");
        page.Add($"{Points.Select(SectionOf)}");
    }

    protected static string VerdictOf(SweepPoint point) =>
        point.RoutedSeeds == 0 || point.IsRoutable
            ? Spelling.Kebab(point.First.Verdict)
            : $"routed {point.RoutedSeeds} of {point.Rows.Length}";

    protected string LinkOf(SweepPoint point)
    {
        numbers ??= Points.Index().ToDictionary(each => each.Item, each => each.Index);
        return $"design-{numbers[point]}";
    }

    /// <summary>A row for each design: what was varied, some figures, and a star if it is on the Pareto front.</summary>
    protected void WriteTable(ISummary summary, params (string Header, Func<SweepPoint, string> Cell)[] figures)
    {
        summary.Table(Points, [.. Varied.Select(ColumnOf), .. figures, ("Pareto", point => point.IsOnParetoFront ? "*" : "")]);

        static (string, Func<SweepPoint, string>) ColumnOf(Factor factor) =>
            (factor.Axis is null ? factor.Name : $">{factor.Name}", point => factor.Text(point.Design));
    }

    protected void WriteRecommendation(ISummary summary, Recommendation choice, params (string Label, string? Value)[] facts)
    {
        string? proof = choice.Proof is null ? null : Spelling.Kebab(choice.Proof.Verdict);
        summary.Facts(choice.Proof is null or { Verdict: Formal.ProofVerdict.Proved }, [.. facts, ("Proof", proof)]);
        if (CommandLine.ToBuild(choice.Best.Design, study) is { } command)
        {
            summary.Literal("Export it with:", command);
        }
    }

    private Html SectionOf(SweepPoint point)
    {
        Html seeds = Page.TableOf(
            point.Rows,
            (">Seed", row => $"{row.Seed}"),
            ("Verdict", row => Spelling.Kebab(row.Figures.Verdict)),
            (">LUTs", row => $"{row.Figures.Luts:N0}"),
            (">Flip-flops", row => $"{row.Figures.FlipFlops:N0}"),
            (point.BlockRams > 0 ? ">Block RAMs" : "", row => $"{row.Figures.BlockRams:0.#}"),
            (">Fmax, MHz", row => $"{row.Figures.FmaxMhz:F0}"),
            (">Mb/s", row => Wording.Throughput(row.Figures.ThroughputMbps)),
            (">Tracks needed", row => $"{row.Figures.TracksNeeded:N0}"),
            ("Critical path", row => row.Figures.CriticalPath is [var start, .., var end] ? $"{start.Name} to {end.Name}" : "")
        );
        Html modules = Page.TableOf(
            point.First.Units.Take(MostModules),
            ("Largest modules", unit => Wording.Module(unit.Name)),
            (">LUTs", unit => $"{unit.Luts:N0}"),
            (">Flip-flops", unit => $"{unit.FlipFlops:N0}")
        );
        string? command = CommandLine.ToBuild(point.Design, study);
        Html export = command is null ? Html.Empty : $"<p>Export it with: <code>{command}</code></p>";
        Html title = $"<summary>{Factor.Describe(point.Design, Varied)}: {VerdictOf(point)}</summary>";
        return $"<details>{title}<div id=\"{LinkOf(point)}\">{seeds}{modules}{export}</div></details>\n";
    }
}
