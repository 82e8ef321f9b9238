using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Cli.Commands;

internal sealed class CodeCommand : ToolCommand
{
    private readonly CodeOptions codeOptions;
    private readonly RateMatchingOptionSet rateMatching;
    private readonly Option<bool> list = new("--list") { Description = "Show the built-in codes, in place of one code" };
    private readonly FileOption output = new(
        "--output",
        "Write the matrix; the name ends in .alist, .qc, .mtx, .csv, .txt or Dform"
    );

    public CodeCommand()
        : base("code", "Describe or convert a code.", "tanner-155 -o tanner.alist")
    {
        codeOptions = new CodeOptions(this);
        codeOptions.Argument.Arity = ArgumentArity.ZeroOrOne;
        rateMatching = new RateMatchingOptionSet(this);
        Add(list);
        Add(output);
    }

    protected override string SeedAdvice =>
        " A generated code's seed is part of its expression, as in regular:n=96,dv=3,dc=6,seed=2.";

    protected override Outcome Execute(Invocation call)
    {
        if (call.Peek(list) == call.IsGiven(codeOptions.Argument))
        {
            throw new InputException(call.Peek(list) ? "--list takes no CODE." : "CODE is missing. See 'gatesim code --help'.");
        }

        return call.Peek(list) ? List(call) : Describe(call, rateMatching.Apply(call, codeOptions.Load(call)));
    }

    private Outcome List(Invocation call)
    {
        call.Record(list, true);
        return new Outcome(CodeReport.Catalog, summary =>
        {
            summary.Heading("Built-in codes");
            summary.Lines([
                string.Join(", ", CodeCatalog.Names),
                "regular:n=N,dv=DV,dc=DC[,seed=S] and qc:z=Z,n=N,dv=DV,dc=DC[,seed=S] generate others.",
            ]);
            summary.Table(
                ["Standard", ">Codes", "Such as", "Names"],
                StandardFamily.All.Select(family =>
                    new[]
                    {
                        family.Title,
                        $"{family.Names.Length}",
                        family.Names[0],
                        family.Choices is "" ? "" : $"{family.Pattern}. {family.Choices}",
                    }
                )
            );
            summary.Lines(["--json gives every name."]);
        });
    }

    private Outcome Describe(Invocation call, LdpcCode code)
    {
        string? path = call.Read(output);
        if (path is not null)
        {
            MatrixFile.Write(code, path);
            call.Warn(MatrixFile.LossesIn(path, code));
        }

        var properties = CodeProperties.Of(code);
        return new Outcome(
            () => CodeReport.ToJson(code, properties),
            summary =>
            {
                summary.Heading(code.Name);
                summary.Facts(
                    ("Length N", $"{code.Length:N0} bits"),
                    ("Checks M", $"{code.CheckCount:N0}, of rank {properties.Rank:N0}"),
                    ("Dimension K", $"{properties.Dimension:N0} bits"),
                    ("Rate", $"{properties.Rate:0.####}"),
                    ("Edges", $"{code.EdgeCount:N0}"),
                    ("Column weight dv", Describe(properties.VariableDegrees)),
                    ("Row weight dc", Describe(properties.CheckDegrees)),
                    ("Girth", properties.Girth is { } girth ? $"{girth}" : "none: the graph has no cycle"),
                    ("Circulant size Z", properties.CirculantSize > 1 ? $"{properties.CirculantSize}" : "1: not quasi-cyclic"),
                    ("Punctured", code.PuncturedCount > 0 ? $"{code.PuncturedCount:N0} bits" : null),
                    ("Repeated", code.Repeated.Length > 0 ? $"{code.Repeated.Length:N0} bits" : null),
                    (
                        "Transmitted",
                        code.TransmittedCount != code.Length
                            ? $"{code.TransmittedCount:N0} bits, at the rate {properties.TransmittedRate:0.####}"
                            : null
                    ),
                    ("Written to", path)
                );
            }
        );
    }

    private static string Describe(ImmutableSortedDictionary<int, int> degrees) =>
        degrees.Count switch
        {
            1 => $"{degrees.Keys.Single()}",
            <= 6 => string.Join(", ", degrees.Select(pair => $"{pair.Key} (x{pair.Value:N0})")),
            _ => $"{degrees.Keys.Min()} to {degrees.Keys.Max()}",
        };
}
