using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>The options that settle what a matrix file leaves open.</summary>
internal sealed class MatrixOptionSet(Syntax syntax)
{
    private readonly Option<string?> circulant = syntax.Text(
        OptionName.Circulant,
        "Z",
        "The side of the cyclic blocks that each number of a base matrix stands for"
    );
    private readonly EnumOption<MatrixFormat> format = new(
        syntax,
        OptionName.Format,
        "What a matrix file's numbers mean [default: told from the file]"
    )
    {
        HelpName = "FORMAT",
    };
    private readonly Option<bool> transpose = syntax.Flag(
        OptionName.Transpose,
        "The matrix file's rows are the bits, and its columns the checks"
    );
    private readonly Option<int?> indexBase = syntax.Number<int>(
        OptionName.IndexBase,
        "0|1",
        "What the matrix file counts from [default: told from the file]"
    );
    private readonly Option<string?> variable = syntax.Text(
        OptionName.Variable,
        "NAME",
        "The matrix to take from a MATLAB or NumPy file with several"
    );

    public Option[] All { get; } = syntax.Options;

    /// <summary>The options that choose between readings. A circulant size is ignored where it is not needed.</summary>
    public IEnumerable<Option> Choices => All.Except([circulant]);

    public static MatrixOptionSet Of(Syntax syntax) => new(syntax.Under("For a matrix file:"));

    public LdpcCode Load(Invocation call, string name)
    {
        int? size = call.Peek(circulant) is { } text ? Numbers.Parse<int>(circulant.Name, text) : null;
        var options = new MatrixOptions
        {
            CirculantSize = call.Record(circulant, size),
            Format = call.IsGiven(format) ? format.Read(call) : null,
            Transpose = call.ReadIfGiven(transpose),
            IndexBase = call.ReadIfGiven(indexBase),
            Variable = call.ReadIfGiven(variable),
        };
        LdpcCode code = NetlistFile.ExtensionOf(name) is ".blif" or ".aig" or ".aag"
            ? throw new InputException(name, null, "this is a netlist, and the command takes a code.")
            : CodeCatalog.LoadWith(name, options);
        call.Warn(code.Warnings);
        return code;
    }
}
