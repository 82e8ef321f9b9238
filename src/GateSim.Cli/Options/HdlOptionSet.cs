using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>The options that say how HDL is elaborated.</summary>
internal sealed class HdlOptionSet(Syntax syntax)
{
    private const double BytesInGigabyte = 1 << 30;

    /// <summary>A day, and more memory than any machine has.</summary>
    private const double MostSeconds = 86_400;
    private const double MostGigabytes = 65_536;

    private static readonly HdlOptions Defaults = new();

    private readonly Option<string?> top = syntax.Text(
        OptionName.Top,
        "NAME",
        "The top module or entity [default: the only one that no other uses]"
    );
    private readonly Option<string[]> parameters = syntax.Texts(
        OptionName.Parameter,
        "NAME=VALUE",
        "Set a parameter or generic of the top. It may be repeated"
    );
    private readonly Option<string[]> defines = syntax.Texts(
        OptionName.Define,
        "NAME[=VALUE]",
        "Define a Verilog macro. It may be repeated"
    );
    private readonly Option<string[]> includes = syntax.Texts(
        OptionName.Include,
        "DIR",
        "Also look for Verilog's included files here. It may be repeated"
    );
    private readonly Option<double?> timeout = syntax.Number<double>(
        OptionName.HdlTimeout,
        "SECONDS",
        $"Stop Yosys or GHDL after this long [default: {Defaults.TimeLimit.TotalSeconds}]"
    );
    private readonly Option<double?> memory = syntax.Number<double>(
        OptionName.HdlMemory,
        "GB",
        $"Stop Yosys or GHDL when it needs more memory than this [default: {Defaults.MemoryLimit / BytesInGigabyte}]"
    );
    private readonly Option<bool> noSourceCheck = syntax.Flag(
        OptionName.NoSourceCheck,
        "Take the design as it synthesises, without running its source in a simulator beside the netlist"
    );
    private readonly Option[] all = syntax.Options;

    public static HdlOptionSet Of(Syntax syntax) => new(syntax.Under("For Verilog and VHDL:"));

    /// <summary>Refuses an option that none of a command's inputs has a use for.</summary>
    public void RequireUseFor(Invocation call, params IReadOnlyList<string> sources)
    {
        if (!sources.Any(NetlistFile.IsHdl))
        {
            bool hasModules = sources.Any(source => NetlistFile.ExtensionOf(source) is ".json" or ".blif" or ".eblif");
            call.Refuse(hasModules ? all.Except([top]) : all, option =>
                $"{sources[0]}: {option} applies only to Verilog or VHDL."
            );
        }
    }

    public HdlOptions Read(Invocation call) =>
        new()
        {
            Top = call.ReadIfGiven(top),
            Parameters = Settings(call, parameters, implied: null),
            Defines = Settings(call, defines, implied: "1"),
            IncludeFolders = [.. call.ReadIfGiven(includes) ?? []],
            TimeLimit = Bounded(call, timeout, MostSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : Defaults.TimeLimit,
            MemoryLimit = (long?)(Bounded(call, memory, MostGigabytes) * BytesInGigabyte) ?? Defaults.MemoryLimit,
            ChecksSource = !call.ReadIfGiven(noSourceCheck),
        };

    private static double? Bounded(Invocation call, Option<double?> option, double most)
    {
        double? value = call.ReadIfGiven(option);
        Require.That(value is null || (value > 0 && value <= most), option.Name, value, $"above 0, and at most {most}");
        return value;
    }

    /// <summary>Reads each NAME=VALUE. A name may stand alone if there is a value that this implies.</summary>
    private static ImmutableArray<KeyValuePair<string, string>> Settings(
        Invocation call,
        Option<string[]> option,
        string? implied
    )
    {
        OrderedDictionary<string, string> settings = [];
        foreach (string word in call.ReadIfGiven(option) ?? [])
        {
            string[] parts = word.Split('=', 2);
            string value = parts.ElementAtOrDefault(1)
                ?? implied
                ?? throw new InputException($"{option.Name} needs NAME=VALUE, not {Spelling.Quote(word)}.");
            if (!settings.TryAdd(parts[0], value))
            {
                throw new InputException($"{option.Name} gives {Spelling.Quote(parts[0])} twice.");
            }
        }

        return [.. settings];
    }
}
