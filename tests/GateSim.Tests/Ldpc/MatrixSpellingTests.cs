using System.Globalization;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;

namespace GateSim.Tests.Ldpc;

/// <summary>Random codes in the spellings of other programs, written here by code that the readers do not share.</summary>
public class MatrixSpellingTests
{
    private const int Z = 7;

    /// <summary>Those that state their own size, so that a file which is cut off can be told from a whole one.</summary>
    private static readonly Dictionary<string, Func<LdpcCode, string>> Sized = new()
    {
        ["alist"] = code => AlistHeader(code) + Lists(code.Columns(), 1) + Lists(code.Rows(), 1),
        ["alist from 0"] = code => AlistHeader(code) + Lists(code.Columns(), 0) + Lists(code.Rows(), 0),
        ["alist of columns"] = code => AlistHeader(code) + Lists(code.Columns(), 1),
        ["alist of rows"] = code => AlistHeader(code) + Lists(code.Rows(), 1),
        ["PEG"] = code =>
            $"{code.Length}\n{code.CheckCount}\n{code.Rows().Max(row => row.Length)}\n{Lists(code.Rows(), 1, padded: true)}",
        ["libldpc"] = code =>
            $"nc: {code.Length}\nmc: {code.CheckCount}\nnnz: {code.EdgeCount}\npuncture [0]:\n{Pairs(code, "{0} {1}", 0)}",
        ["Octave's sparse text"] = code =>
            $"# name: H\n# nnz: {code.EdgeCount}\n# rows: {code.CheckCount}\n# columns: "
            + $"{code.Length}\n{Pairs(code, "{0} {1} 1", 1)}",
        ["pairs below a size"] = code => $"{code.CheckCount} {code.Length} {code.EdgeCount}\n{Pairs(code, "{0},{1}", 1)}",
        ["Matrix Market"] = code =>
            $"%%MatrixMarket matrix coordinate real general\n{code.CheckCount} {code.Length} "
            + $"{code.EdgeCount}\n{Pairs(code, "{0} {1} 1.0e+00", 1)}",
        ["dense below a size"] = code => $"{code.CheckCount} {code.Length}\n{Table(Dense(code), " ")}\n",
        ["MATLAB in one line"] = code => $"H = [{Table(Dense(code), " ", "; ")}];",
        ["NumPy, wrapped"] = code => $"array([[{Table(Dense(code), ",\n  ", "],\n [")}]], dtype=uint8)",
        ["C"] = code => $"int H[{code.CheckCount}][{code.Length}] = {{\n{{{Table(Dense(code), ", ", "},\n{")}}}\n}};\n",
        ["rows, columns and Z"] = code => $"{code.CheckCount / Z} {code.Length / Z} {Z}\n{Table(Shifts(code, "-1"), " ")}\n",
        ["N, M and Z"] = code => $"{code.Length} {code.CheckCount} {Z}\n{Table(Shifts(code, "-"), "\t")}\n",
    };

    private static readonly Dictionary<string, Func<LdpcCode, string>> Bare = new()
    {
        ["rows"] = code => Lists(code.Rows(), 0),
        ["MATLAB's find"] = code => Pairs(code, "{0}\t{1}", 1),
        ["SciPy's print"] = code => Pairs(code, "  ({0}, {1})\t1", 0),
        ["pandas"] = code =>
            $",{string.Join(',', Enumerable.Range(0, code.Length))}\n"
            + Table(Dense(code).Select((row, index) => row.Prepend($"{index}")), ","),
        ["dense with blanks"] = code => Table(Dense(code, ""), ";"),
        ["dense with decimal commas"] = code => Table(Dense(code, "0,0", "1,0"), ";"),
        ["dense in a margin"] = code => $"Title,,\n,,\n,{Table(Dense(code), ",", ",\n,")},",
        ["shifts with blanks"] = code => Table(Shifts(code, ""), "\t"),
        ["shifts from a PDF"] = code => Table(Shifts(code, "\u22121"), " "),
    };

    private static IEnumerable<string> SizedNames => Sized.Keys;

    private static IEnumerable<string> Names => Sized.Keys.Concat(Bare.Keys);

    [Test]
    public void A_spelling_reads_as_its_matrix([ValueSource(nameof(Names))] string spelling) => Samples.ForSeeds(25, random =>
        {
            LdpcCode code = Sample(random);
            string text = (Sized.GetValueOrDefault(spelling) ?? Bare[spelling])(code);
            AssertSame(Read(text, spelling.StartsWith("shifts", StringComparison.Ordinal) ? Z : null), code, text);
        });

    [Test]
    public void A_file_that_is_cut_off_is_refused_or_still_says_all([ValueSource(nameof(SizedNames))] string spelling)
    {
        int refused = 0;
        Samples.ForSeeds(60, random =>
        {
            LdpcCode code = Sample(random);
            string whole = Sized[spelling](code);

            // A cut within the last number cannot be told, so it comes after a separator.
            int[] places =
            [
                .. Enumerable
                    .Range(whole.Length / 3, whole.Length - (whole.Length / 3))
                    .Where(place => whole[place] is ' ' or '\n' or '\t' or ','),
            ];
            string cut = whole[..places[random.Next(places.Length)]];
            try
            {
                AssertSame(Read(cut, null), code, cut);
            }
            catch (InputException)
            {
                refused++;
            }
        });
        Assert.That(refused, Is.GreaterThan(45));
    }

    [TestCase("#DIV/0!,1,0\n1,0,1\n0,1,1\n", ":1: '#DIV/0!' is not a whole number")]
    [TestCase("1,1,0\n1,0,#N/A\n0,1,1\n", ":2: '#N/A' is not a whole number")]
    [TestCase("1,1,0,1\n1,,1,0\n0,1,1,1\n", ":2: entry 2 is blank")]
    [TestCase("0,\"1,024\",7\n1,2,3\n", ":1: the cell \"1,024\" has a comma")]
    [TestCase("0 1 1 0; 1 0 1 1\n", "put the matrix in square brackets")]
    [TestCase("[[1 0 ... 1 1]\n [0 1 ... 1 0]]\n", ":1: entries are left out")]
    [TestCase("H = [1 1 0; 0 1 1];\nG = [1 1 1];\n", ":2: more follows")]
    [TestCase("H = [1 1 0; 0 1 1]';\n", "give --transpose")]
    [TestCase("2 2 5\n1 NaN\n-1 3\n", ":2: entry 2 is NaN")]
    [TestCase("3 2 5\n1 2+2 0\n-1 3 4\n", ":2: block (0, 1) has the shift 2 twice")]
    public void A_doubtful_table_is_refused(string text, string cause) =>
        Assert.That(Assert.Throws<InputException>(() => Read(text, null)).Message, Does.Contain(cause));

    [Test]
    public void A_title_that_could_be_a_row_is_named() =>
        Assert.That(Read("O 3 4\n0 1\n1 2 3\n", null).Warnings, Has.Some.Contain("line 1 is taken as a title"));

    [Test]
    public void Scaled_shifts_follow_the_rule_of_WiMAX()
    {
        using var scratch = new Scratch();
        var options = new MatrixOptions { CirculantSize = 24, Format = MatrixFormat.BaseScaled };
        Assert.That(
            MatrixFile.ReadWith(scratch.Write("h", "94 -1 73 0\n"), options).VariablesOf(0).ToArray(),
            Is.EqualTo((int[])[23, 48 + 18, 72])
        );
    }

    /// <summary>The standard's table is the first column of each group of the whole matrix.</summary>
    [Test]
    [Category(Outside.Category)]
    public void The_address_table_of_DVB_S2_is_known_by_its_length()
    {
        LdpcCode code = MatrixFile.Read(Outside.Data("codes/DVB-S2_64800x32400.alist"));
        string table = Lists(code.Columns().Take(32400).Where((_, column) => column % 360 == 0), 0);
        AssertSame(Read(table, null), code, "");
    }

    [Test]
    public void The_shortened_columns_of_libldpc_are_left_out()
    {
        const string Ones = "0 0\n0 1\n0 3\n1 1\n1 2\n1 4\n";
        LdpcCode code = Read($"nc: 5\nmc: 2\nnnz: 6\npuncture [1]: 3\nshorten [1]: 1\n{Ones}", null);
        Assert.That(
            code.Rows(),
            Is.EqualTo(
                (int[][])
                    [
                        [0, 2],
                        [1, 3],
                    ]
            )
        );
        Assert.That(code.Punctured, Is.EqualTo((int[])[2]));
    }

    /// <summary>A quasi-cyclic code with some empty blocks, though none of its block rows or columns is empty.</summary>
    private static LdpcCode Sample(SeededRandom random)
    {
        int rows = 2 + random.Next(3);
        int columns = 5 + random.Next(5);
        int[][] shifts =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column => (row + column) % 3 == 0 ? BaseMatrix.Empty : random.Next(Z))
                        .ToArray()
                ),
        ];
        return new BaseMatrix(shifts, Z).ToCode("sample");
    }

    private static LdpcCode Read(string text, int? circulantSize)
    {
        using var scratch = new Scratch();
        return MatrixFile.ReadWith(scratch.Write("h.txt", text), new() { CirculantSize = circulantSize });
    }

    private static void AssertSame(LdpcCode read, LdpcCode code, string text) =>
        Assert.That(read.Length == code.Length && Lists(read.Rows(), 0) == Lists(code.Rows(), 0), text);

    private static string AlistHeader(LdpcCode code) =>
        $"{code.Length} {code.CheckCount}\n{code.Columns().Max(list => list.Length)} {code.Rows().Max(list => list.Length)}\n"
        + $"{string.Join(' ', code.Columns().Select(list => list.Length))}\n"
        + $"{string.Join(' ', code.Rows().Select(list => list.Length))}\n";

    private static string Lists(IEnumerable<int[]> lists, int first, bool padded = false)
    {
        int width = padded ? lists.Max(list => list.Length) : 0;
        return string.Concat(
            lists.Select(list =>
                $"{string.Join(' ', list.Select(entry => entry + first).Concat(new int[Math.Max(0, width - list.Length)]))}\n"
            )
        );
    }

    private static string Pairs(LdpcCode code, string format, int first) =>
        string.Concat(
            code.Rows()
                .SelectMany(
                    (row, index) =>
                        row.Select(column =>
                            string.Format(CultureInfo.InvariantCulture, format, index + first, column + first) + "\n"
                        )
                )
        );

    private static IEnumerable<IEnumerable<string>> Dense(LdpcCode code, string zero = "0", string one = "1") =>
        code.Rows().Select(row => Enumerable.Range(0, code.Length).Select(column => row.Contains(column) ? one : zero));

    private static IEnumerable<IEnumerable<string>> Shifts(LdpcCode code, string empty) =>
        BaseMatrix.Of(code, Z).Shifts.Select(row => row.Select(shift => shift == BaseMatrix.Empty ? empty : $"{shift}"));

    private static string Table(IEnumerable<IEnumerable<string>> rows, string between, string after = "\n") =>
        string.Join(after, rows.Select(row => string.Join(between, row)));
}
