using GateSim.Ldpc.Codes;

namespace GateSim.Cli.Options;

/// <summary>The one option that reading a code depends on.</summary>
internal sealed class CirculantOption : Option<string?>
{
    public CirculantOption()
        : base("--circulant") => (Description, HelpName) = ("The circulant size of a bare base matrix", "Z");

    public LdpcCode Load(Invocation call, string code)
    {
        int? size = call.Record(this, call.Peek(this) is { } text ? Numbers.Parse<int>(Name, text) : (int?)null);
        Require.Between("circulant", size ?? 1, 1, LdpcCode.MaxDimension);
        return Path.GetExtension(code).ToLowerInvariant() is ".blif" or ".aig" or ".aag"
            ? throw new InputException(code, null, "this is a netlist, and the command takes a code.")
            : CodeCatalog.Load(code, size);
    }
}
