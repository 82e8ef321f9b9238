namespace GateSim.Netlists;

/// <summary>Hierarchical names: scopes and a leaf, joined by slashes.</summary>
internal static class Hierarchy
{
    public static string Join(string scope, string name) => scope.Length == 0 ? name : $"{scope}/{name}";

    /// <summary>A name with a suffix before its index: <c>p_oe[3]</c> for <c>p[3]</c>.</summary>
    public static string Suffixed(string name, string suffix) =>
        name.Insert(name.EndsWith(']') && name.LastIndexOf('[') is > 0 and int open ? open : name.Length, suffix);

    /// <summary>The scope in a flat name from a file. Yosys joins with dots, and begins its own names with $.</summary>
    public static string ScopeOf(string name)
    {
        int end = name.StartsWith('$') ? 0 : name.AsSpan().LastIndexOfAny('/', '.');
        return end > 0 ? name[..end] : "";
    }

    /// <summary>A name without its scope. A name that an outer module gave does not begin with it, and stays whole.</summary>
    public static string NameWithin(string scope, string name) =>
        scope.Length > 0 && name.StartsWith(scope, StringComparison.Ordinal) && name.AsSpan(scope.Length) is ['/' or '.', ..]
            ? name[(scope.Length + 1)..]
            : name;

    /// <summary>The kind of top-level unit that a scope lies in: <c>vnu</c> for <c>vnu12/adder</c>.</summary>
    public static string UnitOf(string scope)
    {
        int end = scope.AsSpan().IndexOfAny('/', '.');
        ReadOnlySpan<char> instance = end < 0 ? scope : scope.AsSpan(0, end);
        ReadOnlySpan<char> kind = instance.TrimEnd("0123456789[]_");
        return (kind.IsEmpty ? instance : kind).ToString();
    }
}
