namespace GateSim.Ldpc.Codes.Standards;

/// <summary>The codes that one standard defines.</summary>
internal sealed class StandardFamily
{
    private readonly Dictionary<string, Func<string, LdpcCode>> builders;

    internal StandardFamily(string title, string pattern, string choices, IEnumerable<(string, Func<string, LdpcCode>)> codes)
    {
        Title = title;
        Pattern = pattern;
        Choices = choices;
        builders = codes.ToDictionary(StringComparer.OrdinalIgnoreCase);
        Names = [.. builders.Keys];
    }

    /// <summary>Every family.</summary>
    public static ImmutableArray<StandardFamily> All { get; } =
    [Ieee.WiFi, Ieee.WiMax, NewRadio.Family, Ccsds.Telecommand, Ccsds.Ar4ja, Ccsds.NearEarth, Dvb.Satellite, Ieee.Ethernet];

    /// <summary>The standard, for people.</summary>
    public string Title { get; }

    /// <summary>The form of its codes' names.</summary>
    public string Pattern { get; }

    /// <summary>What the capitals in the pattern may be.</summary>
    public string Choices { get; }

    /// <summary>The names of its codes, each of which <see cref="CodeCatalog.Load"/> takes.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>A standard that has just one code.</summary>
    internal static StandardFamily OfOne(string title, string name, Func<string, LdpcCode> build) =>
        new(title, name, "", [(name, build)]);

    internal static (string, Func<string, LdpcCode>) Code(string name, Func<string, LdpcCode> build) => (name, build);

    internal static StandardFamily? Having(string name) => All.FirstOrDefault(family => family.builders.ContainsKey(name));

    /// <summary>The family whose names begin most like a name that is none of them.</summary>
    internal static StandardFamily? Resembling(string name) =>
        All.Where(family => name.StartsWith(family.Pattern.Split('-')[0], StringComparison.OrdinalIgnoreCase))
            .MaxBy(family => family.Pattern.AsSpan().CommonPrefixLength(name.ToLowerInvariant()));

    internal LdpcCode Build(string name) => builders[name](name.ToLowerInvariant());
}
