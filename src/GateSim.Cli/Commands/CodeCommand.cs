using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;

namespace GateSim.Cli.Commands;

internal sealed class CodeCommand : ToolCommand
{
    private readonly CodeOptions codeOptions;
    private readonly FileOption output = new(
        "--output",
        "Write the matrix; the name ends in .alist, .qc, .mtx, .csv, .txt or Dform"
    );

    public CodeCommand()
        : base("code", "Describe or convert a code.", "tanner-155 -o tanner.alist")
    {
        codeOptions = new CodeOptions(this);
        Add(output);
    }

    protected override string SeedAdvice =>
        " A generated code's seed is part of its expression, as in regular:n=96,dv=3,dc=6,seed=2.";

    protected override Outcome Execute(Invocation call)
    {
        LdpcCode code = codeOptions.Load(call);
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
                    (
                        "Punctured",
                        code.PuncturedCount > 0 ? $"{code.PuncturedCount:N0} bits, which the decoders treat as received" : null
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
