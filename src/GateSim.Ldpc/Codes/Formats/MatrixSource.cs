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

    public InputException Fault(string cause) => new(path, null, cause);

    /// <summary>The error for a file that has two readings, each with the option that chooses it.</summary>
    public InputException Ambiguous(int? line, (string Reading, string Option) first, (string Reading, string Option) second) =>
        Fault(
            line,
            $"this could be {first.Reading}, or {second.Reading}. "
                + $"Give {first.Option} for the first, or {second.Option} for the second."
        );

    /// <summary>The code of a base matrix, given as its circulants with their lines. A block that is a sum has several.</summary>
    public LdpcCode Lift(List<(int? Line, Circulant Block)> blocks, long rows, long columns, int size)
    {
        CheckSize(blocks.FirstOrDefault().Line, rows * size, columns * size, (long)blocks.Count * size);
        HashSet<Circulant> seen = [];
        foreach ((int? line, Circulant block) in blocks)
        {
            if (!seen.Add(block))
            {
                throw Fault(line, $"block ({block.Row}, {block.Column}) has the shift {block.Shift} twice.");
            }
        }

        return Circulant.Lift(Name, seen, size, ((int)rows, (int)columns));
    }

    public void CheckSize(int? line, long rows, long columns, long edges = 0)
    {
        if (LdpcCode.SizeFault(rows, columns, edges) is { } cause)
        {
            throw Fault(line, cause);
        }
    }
}
