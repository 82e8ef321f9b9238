using GateSim.Cli.Options;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;

namespace GateSim.Cli.Commands;

internal sealed class CodeCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "code",
        "Describe a code, draw its parity-check matrix, or convert it to another format.",
        "tanner-155 -o tanner.alist"
    )
{
    private readonly CodeOptions codeOptions = new(syntax, isOptional: true);
    private readonly RateMatchingOptionSet rateMatching = RateMatchingOptionSet.Of(syntax);
    private readonly Option<bool> list = syntax.Flag(OptionName.List, "Show the built-in codes, in place of one code");
    private readonly FileOption output = new(
        syntax,
        OptionName.Output,
        "Write the matrix to a file whose name ends in .alist, .qc, .mtx, .csv, .txt or Dform"
    );
    private readonly ReportOption page = new(syntax);

    protected override string SeedAdvice =>
        " A generated code's seed is part of its expression, as in regular:n=96,dv=3,dc=6,seed=2.";

    protected override Outcome Execute(Invocation call)
    {
        if (call.Peek(list) == call.IsGiven(codeOptions.Argument))
        {
            throw new InputException(call.Peek(list) ? "--list takes no CODE." : "CODE is missing. See 'gatesim code --help'.");
        }

        if (call.Peek(list))
        {
            call.Record(list, true);
            return new Outcome(CodeReport.Catalog, CodeReport.SummarizeCatalog);
        }

        LdpcCode code = rateMatching.Apply(call, codeOptions.Load(call));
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
