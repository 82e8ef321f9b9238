using GateSim.Cli.Commands;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Cli.Options;

/// <summary>The argument that names a code.</summary>
internal sealed class CodeOptions
{
    private readonly Argument<string> code;

    public CodeOptions(ToolCommand command, string name = "CODE", string alternative = "")
    {
        code = new Argument<string>(name)
        {
            Description =
                "A matrix file, an expression such as regular:n=1106,dv=4,dc=28, "
                + $"or a built-in code such as tanner-155 or wifi-648-r12 (see 'code --list'){alternative}",
            HelpName = name,
        };
        code.CompletionSources.Add(Names);
        command.Add(code);
        Matrix = new MatrixOptionSet(command);
    }

    public static string[] Names => [.. CodeCatalog.Names, .. StandardFamily.All.SelectMany(family => family.Names)];

    public MatrixOptionSet Matrix { get; }

    public Argument<string> Argument => code;

    public string NameIn(Invocation call) => call.Read(code);

    public LdpcCode Load(Invocation call) => Matrix.Load(call, NameIn(call));
}
