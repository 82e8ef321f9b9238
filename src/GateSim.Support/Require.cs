using System.Globalization;

namespace GateSim.Support;

/// <summary>Range checks on values that users choose, all worded alike.</summary>
internal static class Require
{
    public static void That(bool holds, string name, object? value, string range)
    {
        if (!holds)
        {
            throw new InputException(string.Create(CultureInfo.InvariantCulture, $"{name} must be {range}, not {value}."));
        }
    }

    public static void Between(string name, long value, long least, long most) =>
        That(
            value >= least && value <= most,
            name,
            value,
            most == int.MaxValue ? $"at least {least}" : $"from {least} to {most}"
        );
}
