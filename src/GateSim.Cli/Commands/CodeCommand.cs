using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Cli.Commands;

internal sealed class CodeCommand : ToolCommand
{
    private readonly CodeOptions codeOptions;
    private readonly RateMatchingOptionSet rateMatching;
    private readonly Option<bool> list = new(OptionName.List) { Description = "Show the built-in codes, in place of one code" };
    private readonly FileOption output = new(
        OptionName.Output,
        "Write the matrix to a file whose name ends in .alist, .qc, .mtx, .csv, .txt or Dform"
    );
    private readonly ReportOption page = new();

    public CodeCommand()
        : base(
            "code",
            "Describe a code, draw its parity-check matrix, or convert it to another format.",
            "tanner-155 -o tanner.alist"
        )
    {
        codeOptions = new CodeOptions(this);
        codeOptions.Argument.Arity = ArgumentArity.ZeroOrOne;
        rateMatching = new RateMatchingOptionSet(this);
        Add(list);
        Add(output);
        Add(page);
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
        using ReportFolder? folder = page.Open(call, Name);
        if (call.Read(output) is { } path)
        {
            ReportOption.RequireApart(folder, path);
            MatrixFile.Write(code, path);
            call.Warn(MatrixFile.LossesIn(path, code));
            call.Wrote("the matrix", path);
        }

        var report = new CodeReport(code, call.Recorded);
        ReportOption.Write(call, folder, report);
        return new Outcome(report.Results, report.Summarize);
    }
}
