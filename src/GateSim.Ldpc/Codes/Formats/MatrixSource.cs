namespace GateSim.Ldpc.Codes.Formats;

/// <summary>A matrix file that is being read: its name, what the user said of it, and what the readers have to say.</summary>
internal sealed class MatrixSource(string path, MatrixOptions options)
{
    private readonly List<string> warnings = [];

    public string Path => path;

    public string Name => System.IO.Path.GetFileName(path);

    /// <summary>The path that tells the format and the companions, which is the one before packing.</summary>
    public string PlainPath { get; } = InputFile.Unpacked(path);

    public MatrixOptions Options => options;

    public ImmutableArray<string> Warnings => [.. warnings];

    public bool NameEndsIn(string ending) => PlainPath.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    public void Warn(string doubt) => warnings.Add($"{Name}: {doubt}");

    public InputException Fault(int? line, string cause) => new(path, line, cause);

    /// <summary>The error for a file that has two readings, each with the option that chooses it.</summary>
    public InputException Ambiguous(int? line, (string Reading, string Option) first, (string Reading, string Option) second) =>
        Fault(
            line,
            $"this could be {first.Reading}, or {second.Reading}. "
                + $"Give {first.Option} for the first, or {second.Option} for the second."
        );

    public void CheckSize(int? line, long rows, long columns, long edges = 0)
    {
        if (LdpcCode.SizeFault(rows, columns, edges) is { } cause)
        {
            throw Fault(line, cause);
        }
    }
}
