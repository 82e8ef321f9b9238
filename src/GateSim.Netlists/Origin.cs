namespace GateSim.Netlists;

/// <summary>Where a net or a cell comes from. Every rewriting hands it on, so a mapped LUT still names its line of HDL.</summary>
/// <param name="Scope">The unit that it belongs to, as a path such as <c>vnu12</c> or <c>top/alu</c>. Empty at the top.</param>
/// <param name="Source">The line that made it, if it was read from HDL.</param>
public sealed record Origin(string Scope, SourceLine? Source = null)
{
    /// <summary>The top of a design, at no known line.</summary>
    public static Origin Top { get; } = new("");
}

/// <summary>A line of a user's file.</summary>
/// <param name="File">The file, by the name that the user gave it.</param>
/// <param name="Line">The line, counted from 1.</param>
public readonly record struct SourceLine(string File, int Line)
{
    /// <summary>The form <c>file:line</c>, which editors and terminals follow.</summary>
    public override string ToString() => $"{File}:{Line}";
}
