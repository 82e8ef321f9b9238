using GateSim.Cli.Commands;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>The options that say how HDL is elaborated.</summary>
internal sealed class HdlOptionSet
{
    private const double BytesInGigabyte = 1 << 30;

    /// <summary>A day, and more memory than any machine has.</summary>
    private const double LongestTimeout = 86_400,
        MostMemory = 65_536;

    private static readonly HdlOptions Standard = new();

    private readonly Option<string?> top = new(OptionName.Top)
    {
        Description = "The top module or entity [default: the only one that no other uses]",
        HelpName = "NAME",
    };
    private readonly Option<string[]> parameters = new(OptionName.Parameter)
    {
        Description = "Set a parameter or generic of the top. It may be repeated",
        HelpName = "NAME=VALUE",
    };
    private readonly Option<string[]> defines = new(OptionName.Define)
    {
        Description = "Define a Verilog macro. It may be repeated",
        HelpName = "NAME[=VALUE]",
    };
    private readonly Option<string[]> includes = new(OptionName.Include)
    {
        Description = "Also look for Verilog's included files here. It may be repeated",
        HelpName = "DIR",
    };

    private readonly Option<double?> timeout = Numbers.Option<double>(
        OptionName.HdlTimeout,
        "SECONDS",
        $"Stop Yosys or GHDL after this long [default: {Standard.TimeLimit.TotalSeconds}]"
    );
    private readonly Option<double?> memory = Numbers.Option<double>(
        OptionName.HdlMemory,
        "GB",
        $"Stop Yosys or GHDL when it needs more memory than this [default: {Standard.MemoryLimit / BytesInGigabyte}]"
    );
    private readonly Option<bool> noSourceCheck = new(OptionName.NoSourceCheck)
    {
        Description = "Take the design as it synthesises, without running its source in a simulator beside the netlist",
    };

    public HdlOptionSet(ToolCommand command) => command.AddUnder("For Verilog and VHDL:", All);

    private Option[] All => [top, parameters, defines, includes, timeout, memory, noSourceCheck];

    /// <summary>Refuses an option that none of a command's inputs has a use for.</summary>
    public void RequireUseFor(Invocation call, params IReadOnlyList<string> sources)
    {
        bool hasModules = sources.Any(source => NetlistFile.ExtensionOf(source) is ".json" or ".blif" or ".eblif");
        if (
            !sources.Any(NetlistFile.IsHdl)
            && All.Where(option => option != top || !hasModules).FirstOrDefault(call.IsGiven) is { } given
        )
        {
            throw new InputException(sources[0], null, $"{given.Name} applies only to Verilog or VHDL.");
        }
    }

    public HdlOptions Read(Invocation call) =>
        new()
        {
            Top = call.IsGiven(top) ? call.Read(top) : null,
            Parameters = Settings(call, parameters, name =>
                throw new InputException($"--parameter needs NAME=VALUE, not {Spelling.Quote(name)}.")
            ),
            Defines = Settings(call, defines, _ => "1"),
            IncludeFolders = [.. Words(call, includes)],
            TimeLimit = call.IsGiven(timeout) ? TimeSpan.FromSeconds(Bounded(call, timeout, LongestTimeout)) : Standard.TimeLimit,
            MemoryLimit = call.IsGiven(memory)
                ? (long)(Bounded(call, memory, MostMemory) * BytesInGigabyte)
                : Standard.MemoryLimit,
            ChecksSource = !call.IsGiven(noSourceCheck) || !call.Read(noSourceCheck),
        };

    private static double Bounded(Invocation call, Option<double?> option, double most)
    {
        double value = call.Read(option)!.Value;
        Require.That(value > 0 && value <= most, option.Name, value, $"above 0, and at most {most}");
        return value;
    }

    private static string[] Words(Invocation call, Option<string[]> option) => call.IsGiven(option) ? call.Read(option)! : [];

    private static ImmutableArray<KeyValuePair<string, string>> Settings(
        Invocation call,
        Option<string[]> option,
        Func<string, string> withoutValue
    )
    {
        ImmutableArray<KeyValuePair<string, string>> settings =
        [
            .. Words(call, option)
                .Select(word => word.Split('=', 2))
                .Select(parts => KeyValuePair.Create(parts[0], parts is [_, var value] ? value : withoutValue(parts[0]))),
        ];
        return settings.CountBy(setting => setting.Key).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated
            ? throw new InputException($"{option.Name} gives {Spelling.Quote(repeated)} twice.")
            : settings;
    }
}
