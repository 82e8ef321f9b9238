using GateSim.Ldpc.Codes.Construction;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Ldpc.Codes;

/// <summary>Finds the code that a user names: a built-in one, a standard's, a generator expression or a matrix file.</summary>
public static class CodeCatalog
{
    private static readonly OrderedDictionary<string, Func<BaseMatrix>> BuiltIn = new()
    {
        ["tanner-155"] = Tanner,
        ["array-2212"] = ArrayCode,
        ["qc-1296-r50"] = () => QuasiCyclicSearch.Find(new CodeShape(1296, 4, 8), 54, seed: 1),
        ["qc-1296-r75"] = () => QuasiCyclicSearch.Find(new CodeShape(1296, 4, 16), 54, seed: 1),
    };

    /// <summary>The names of the built-in codes, besides those of each <see cref="StandardFamily"/>.</summary>
    public static ImmutableArray<string> Names { get; } = [.. BuiltIn.Keys];

    /// <summary>Constructs or reads a code.</summary>
    /// <param name="code">A built-in or standard name, an expression such as <c>regular:n=1106,dv=4,dc=28</c>, or a path.</param>
    /// <exception cref="InputException">There is no such code, or its file is faulty.</exception>
    public static LdpcCode Load(string code) => LoadWith(code, new MatrixOptions());

    /// <summary>Constructs or reads a code, with options for all that a matrix file may leave open.</summary>
    /// <exception cref="InputException">There is no such code, its file is faulty, or it is no file but has options.</exception>
    public static LdpcCode LoadWith(string code, MatrixOptions options)
    {
        options.Validate();

        // A folder of a standard code's name is likely to hold its results, and can be no matrix.
        bool isBuiltIn =
            Names.Contains(code, StringComparer.OrdinalIgnoreCase)
            || (Directory.Exists(code) && StandardFamily.Having(code) is not null);
        if (!isBuiltIn && Path.Exists(code))
        {
            return MatrixFile.ReadWith(code, options);
        }

        LdpcCode made = Construct(code);
        return options with { CirculantSize = null } == new MatrixOptions()
            ? made
            : throw new InputException(
                $"{code} is no file, but a code that GateSim makes itself. "
                    + $"Leave out {OptionName.Format}, {OptionName.Transpose}, "
                    + $"{OptionName.IndexBase} and {OptionName.Variable}, which say how to read a file."
            );
    }

    private static LdpcCode Construct(string code)
    {
        if (BuiltIn.TryGetValue(code.ToLowerInvariant(), out Func<BaseMatrix>? matrix))
        {
            return matrix().ToCode(code.ToLowerInvariant());
        }

        if (StandardFamily.Having(code) is { } family)
        {
            return family.Build(code);
        }

        if (GeneratorExpression.Resembles(code))
        {
            return GeneratorExpression.Generate(code);
        }

        if (code.AsSpan().ContainsAny('/', '\\', '.'))
        {
            throw InputFile.Missing(code);
        }

        string advice =
            StandardFamily.Resembling(code) is { Choices: not "" } meant
                ? $"The codes of {meant.Title} are {meant.Pattern}. {meant.Choices}."
            : Spelling.Closest(code, Names.Concat(StandardFamily.All.SelectMany(known => known.Names))) is { } closest
                ? $"Did you mean '{closest}'?"
            : $"'gatesim code {OptionName.List}' shows the built-in ones.";
        throw new InputException($"{Spelling.Quote(code)} is neither a built-in code nor a file. {advice}");
    }

    /// <summary>Tanner, Sridhara and Fuja, "A class of group-structured LDPC codes", 2001.</summary>
    private static BaseMatrix Tanner() => BaseMatrix.OfProducts([1, 5, 25], [1, 2, 4, 8, 16], 31);

    /// <summary>The array code with selected rows and columns of Zhang, Wang, Srinivasa and Dolecek, 2011.</summary>
    private static BaseMatrix ArrayCode() =>
        BaseMatrix.OfProducts(
            [0, 1, 3, 4],
            [2, 6, 7, 14, 17, 18, 22, 26, 27, 30, 36, 37, 38, 46, 47, 49, 55, 56, 57, 58, 61, 62, 65, 66, 67, 76, 77, 78],
            79
        );
}
