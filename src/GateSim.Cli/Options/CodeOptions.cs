using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Cli.Options;

/// <summary>The argument that names a code.</summary>
internal sealed class CodeOptions(Syntax syntax, string name = "CODE", string alternative = "", bool isOptional = false)
{
    public static IEnumerable<string> Names => CodeCatalog.Names.Concat(StandardFamily.All.SelectMany(family => family.Names));

    public Argument<string> Argument { get; } =
        syntax.Word(
            name,
            "A matrix file, an expression such as regular:n=1106,dv=4,dc=28, "
                + $"or a built-in code such as tanner-155 or wifi-648-r12 (see 'code --list'){alternative}",
            Names,
            isOptional
        );

    public MatrixOptionSet Matrix { get; } = MatrixOptionSet.Of(syntax);

    public string NameIn(Invocation call) => call.Read(Argument);

    public LdpcCode Load(Invocation call) => Matrix.Load(call, NameIn(call));
}
