using System.Globalization;

namespace GateSim.Ldpc.Codes.Construction;

/// <summary>The numbers after the colon of an expression such as <c>regular:n=1106,dv=4,dc=28</c>.</summary>
internal sealed class Settings
{
    private const string SeedKey = "seed";

    private readonly string expression;
    private readonly string[] keys;
    private readonly Dictionary<string, ulong> values = [];

    public Settings(string expression, string[] keys)
    {
        this.expression = expression;
        this.keys = keys;
        string list = expression.ToLowerInvariant().Split(':', 2)[1];
        foreach (string setting in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            if (!keys.Contains(pair[0]))
            {
                throw Fault($"there is no setting {Spelling.Quote(pair[0])}. {Spelling.Advice(pair[0], keys)}");
            }

            if (pair.Length < 2 || !ulong.TryParse(pair[1], NumberStyles.None, CultureInfo.InvariantCulture, out ulong value))
            {
                throw Fault($"{pair[0]} takes a whole number, as in {pair[0]}=4.");
            }

            if (!values.TryAdd(pair[0], value))
            {
                throw Fault($"{pair[0]} is given twice.");
            }
        }
    }

    public ulong Seed => values.GetValueOrDefault(SeedKey, 1UL);

    public int Required(string key, int least, int most) =>
        !values.TryGetValue(key, out ulong value)
            ? throw Fault($"{key} is missing. Give {string.Join(", ", keys.Except([SeedKey]))}.")
        : value < (ulong)least || value > (ulong)most ? throw Fault($"{key} must be from {least} to {most}.")
        : (int)value;

    public InputException Fault(string cause) => new($"{Spelling.Quote(expression)}: {cause}");
}
