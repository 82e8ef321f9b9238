using GateSim.Cli.Commands;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>The options that settle what a matrix file leaves open.</summary>
internal sealed class MatrixOptionSet
{
    private readonly Option<string?> circulant = new(OptionName.Circulant)
    {
        Description = "The side of the cyclic blocks that each number of a base matrix stands for",
        HelpName = "Z",
    };
    private readonly Choice<MatrixFormat> format = new(
        OptionName.Format,
        "What a matrix file's numbers mean [default: told from the file]"
    )
    {
        HelpName = "FORMAT",
    };
    private readonly Option<bool> transpose = new(OptionName.Transpose)
    {
        Description = "The matrix file's rows are the bits, and its columns the checks",
    };
    private readonly Option<int?> indexBase = Numbers.Option<int>(
        OptionName.IndexBase,
        "0|1",
        "What the matrix file counts from [default: told from the file]"
    );
    private readonly Option<string?> variable = new(OptionName.Variable)
    {
        Description = "The matrix to take from a MATLAB or NumPy file with several",
        HelpName = "NAME",
    };

    public MatrixOptionSet(ToolCommand command) => command.AddUnder("For a matrix file:", All);

    public Option[] All => [circulant, .. Choices];

    /// <summary>Those that choose between readings. A circulant size is ignored where it is not needed.</summary>
    public Option[] Choices => [format, transpose, indexBase, variable];

    public LdpcCode Load(Invocation call, string name)
    {
        var options = new MatrixOptions
        {
            CirculantSize = call.Record(
                circulant,
                call.Peek(circulant) is { } text ? Numbers.Parse<int>(circulant.Name, text) : (int?)null
            ),
            Format = call.IsGiven(format) ? format.Read(call) : null,
            Transpose = call.IsGiven(transpose) && call.Read(transpose),
            IndexBase = call.IsGiven(indexBase) ? call.Read(indexBase) : null,
            Variable = call.IsGiven(variable) ? call.Read(variable) : null,
        };
        LdpcCode code = NetlistFile.ExtensionOf(name) is ".blif" or ".aig" or ".aag"
            ? throw new InputException(name, null, "this is a netlist, and the command takes a code.")
            : CodeCatalog.LoadWith(name, options);
        call.Warn(code.Warnings);
        return code;
    }
}
