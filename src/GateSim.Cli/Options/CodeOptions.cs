using GateSim.Ldpc.Codes;

namespace GateSim.Cli.Options;

/// <summary>The argument that names a code.</summary>
internal sealed class CodeOptions
{
    private readonly Argument<string> code;

    public CodeOptions(Command command, string name = "CODE", string alternative = "")
    {
        code = new Argument<string>(name)
        {
            Description =
                $"A matrix file, an expression such as regular:n=1106,dv=4,dc=28, or one of {string.Join(", ", CodeCatalog.Names)}{alternative}",
            HelpName = name,
        };
        code.CompletionSources.Add([.. CodeCatalog.Names]);
        command.Add(code);
        Matrix = new MatrixOptionSet(command);
    }

    public MatrixOptionSet Matrix { get; }

    public string NameIn(Invocation call) => call.Read(code);

    public LdpcCode Load(Invocation call) => Matrix.Load(call, NameIn(call));
}
