namespace GateSim.Ldpc.Codes;

/// <summary>
/// A binary code given by its sparse parity-check matrix H: a row for each check, a column for each variable.
/// Positions are zero-based. H may be irregular, and may have empty, repeated or dependent rows.
/// </summary>
public sealed class LdpcCode
{
    /// <summary>The most rows, and the most columns, that a matrix may have.</summary>
    public const int MaxDimension = 1 << 20;

    /// <summary>The most ones that a matrix may hold.</summary>
    public const int MaxEdges = 1 << 24;

    /// <summary>Beyond this length the rank of a matrix can take longer than its error rates.</summary>
    internal const int LongestRanked = 1 << 16;

    private readonly Lazy<int> dimension;
    private readonly Adjacency rows;
    private readonly Adjacency columns;
    private readonly Adjacency edgesByVariable;

    /// <summary>Makes a code from the columns in which each row has its ones, in any order.</summary>
    public LdpcCode(string name, int length, IEnumerable<IEnumerable<int>> checks)
        : this(name, length, Adjacency.Of(checks)) { }

    /// <summary>Makes a code from lists of columns, which it keeps and sorts in place.</summary>
    internal LdpcCode(string name, int length, Adjacency checks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        Name = name;
        rows = checks;
        for (int check = 0; check < rows.Count; check++)
        {
            rows.Items.AsSpan(EdgesOfCheck(check)).Sort();
            int previous = -1;
            foreach (int variable in rows[check])
            {
                if (variable <= previous || variable >= length)
                {
                    throw new ArgumentException($"Column {variable} of row {check} is repeated or out of range.", nameof(checks));
                }

                previous = variable;
            }
        }

        columns = rows.Transpose(length);
        edgesByVariable = Adjacency.Group(rows.Items, length);
        dimension = new(() =>
            length > LongestRanked ? Math.Max(0, length - CheckCount) : new Encoder(this).MessagePositions.Length
        );
    }

    /// <summary>The built-in name, generator expression or file name that the code came from.</summary>
    public string Name { get; }

    /// <summary>N, the number of variables.</summary>
    public int Length => columns.Count;

    /// <summary>M, the number of checks.</summary>
    public int CheckCount => rows.Count;

    /// <summary>The number of ones in H.</summary>
    public int EdgeCount => rows.Items.Length;

    /// <summary>How many variables are not sent over the Gaussian channel. The binary symmetric one sends them all.</summary>
    public int PuncturedCount => Punctured.Length;

    /// <summary>The variables that are not sent over the Gaussian channel, ascending.</summary>
    public ImmutableArray<int> Punctured { get; private set; } = [];

    /// <summary>The variables that are sent more than once, ascending, each as often as it is sent again.</summary>
    public ImmutableArray<int> Repeated { get; private set; } = [];

    /// <summary>The bits that a frame takes on the Gaussian channel.</summary>
    public int TransmittedCount => Length - Punctured.Length + Repeated.Length;

    /// <summary>What was taken for granted in reading the code's file, and what looks odd in it.</summary>
    public ImmutableArray<string> Warnings { get; private set; } = [];

    /// <summary>K. In a code of more than <see cref="LongestRanked"/> bits, the checks are taken to be independent.</summary>
    internal int Dimension => dimension.Value;

    /// <summary>K over the bits that are sent.</summary>
    internal double TransmittedRate => (double)Dimension / Math.Max(1, TransmittedCount);

    /// <summary>Each check's variables. A position in this list is an edge.</summary>
    internal Adjacency Checks => rows;

    /// <summary>The variables of a check, ascending.</summary>
    public ReadOnlySpan<int> VariablesOf(int check) => rows[check];

    /// <summary>The checks of a variable, ascending.</summary>
    public ReadOnlySpan<int> ChecksOf(int variable) => columns[variable];

    /// <summary>For each check, whether a word fails it. A codeword fails none.</summary>
    public bool[] Syndrome(ReadOnlySpan<bool> word)
    {
        var syndrome = new bool[CheckCount];
        for (int check = 0; check < syndrome.Length; check++)
        {
            syndrome[check] = Fails(check, word);
        }

        return syndrome;
    }

    internal LdpcCode With(
        ImmutableArray<int>? punctured = null,
        ImmutableArray<string>? warnings = null,
        ImmutableArray<int>? repeated = null
    )
    {
        var copy = (LdpcCode)MemberwiseClone();
        copy.Punctured = punctured ?? Punctured;
        copy.Warnings = warnings ?? Warnings;
        copy.Repeated = repeated ?? Repeated;
        return copy;
    }

    /// <summary>This code, with each of its variables sent so many times.</summary>
    internal LdpcCode WithSends(int[] sends) =>
        With(
            punctured: [.. Enumerable.Range(0, Length).Where(variable => sends[variable] == 0)],
            repeated: [.. sends.SelectMany((count, variable) => Enumerable.Repeat(variable, Math.Max(0, count - 1)))]
        );

    /// <summary>How often each variable is sent.</summary>
    internal int[] Sends()
    {
        int[] sends = [.. Enumerable.Repeat(1, Length)];
        foreach (int variable in Punctured)
        {
            sends[variable]--;
        }

        foreach (int variable in Repeated)
        {
            sends[variable]++;
        }

        return sends;
    }

    /// <summary>The code of the first rows and of some columns, which are ascending.</summary>
    internal LdpcCode Submatrix(int rowCount, int[] kept) =>
        new(
            Name,
            kept.Length,
            Rows().Take(rowCount).Select(row => row.Select(column => Array.BinarySearch(kept, column)).Where(place => place >= 0))
        );

    internal LdpcCode Transposed() => new(Name, CheckCount, columns);

    internal bool Fails(int check, ReadOnlySpan<bool> word)
    {
        bool parity = false;
        foreach (int variable in rows[check])
        {
            parity ^= word[variable];
        }

        return parity;
    }

    /// <summary>Edges are numbered row by row, so those of one check are consecutive.</summary>
    internal Range EdgesOfCheck(int check) => rows.StartOf(check)..rows.StartOf(check + 1);

    /// <summary>A variable's edges, in the order of <see cref="ChecksOf"/>.</summary>
    internal ReadOnlySpan<int> EdgesOfVariable(int variable) => edgesByVariable[variable];

    /// <summary>Each row as an array of its columns.</summary>
    internal IEnumerable<int[]> Rows() => Enumerable.Range(0, CheckCount).Select(check => rows[check].ToArray());

    /// <summary>Each column as an array of its rows.</summary>
    internal IEnumerable<int[]> Columns() => Enumerable.Range(0, Length).Select(variable => columns[variable].ToArray());

    /// <summary>Why a matrix of this size is refused, or null if it is not.</summary>
    internal static string? SizeFault(long rowCount, long columnCount, long edges = 0) =>
        rowCount < 1 || columnCount < 1 ? $"a matrix of {rowCount} rows and {columnCount} columns is empty."
        : Math.Max(rowCount, columnCount) > MaxDimension
            ? $"a matrix of {rowCount} rows and {columnCount} columns is over the limit of {MaxDimension} each."
        : edges > MaxEdges ? $"a matrix with {edges} ones is over the limit of {MaxEdges}."
        : null;
}
