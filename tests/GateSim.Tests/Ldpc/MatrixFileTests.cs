using System.Text;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;

namespace GateSim.Tests.Ldpc;

public class MatrixFileTests
{
    private const string Weights = "4 2\n2 3\n1 2 1 1\n2 3\n";
    private const string Alist = Weights + "1\n1 2\n2\n2\n1 2\n2 3 4\n";

    private static readonly int[][] Rows =
    [
        [0, 1],
        [1, 2, 3],
    ];

    [TestCase("h.alist", Alist)]
    [TestCase("h.alist", Weights + "1 0\n1 2\n2 0\n2 0\n1 2 0\n2 3 4")]
    [TestCase("h.ALIST", "# size\r\n4 2\r\n\r\n2\t3 # most\r\n1 2 1 1\r\n2 3\r\n1\r\n1 2\r\n2\r\n2\r\n1 2 \r\n2 3 4\r\n")]
    [TestCase("h", Alist)]
    [TestCase("h_Dform", "0 1 \n1 2 3 \n")]
    [TestCase("h", "1 0\n3 2 1")]
    [TestCase("h.csv", "My matrix\n1;1;0;0\n0;1;1;1\n")]
    [TestCase("h.txt", "1.0e+00 1.0e+00 0.0e+00 0.0e+00\n0 1 1 1\n")]
    [TestCase(
        "h.mtx",
        "%%MatrixMarket matrix coordinate integer general\n% note\n2 4 6\n1 1 1\n1 2 1\n2 2 1\n2 3 1\n2 4 1\n1 4 0\n"
    )]
    public void Reads(string name, string text)
    {
        using var scratch = new Scratch();
        foreach (Encoding encoding in new[] { Encoding.ASCII, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(scratch[name], text, encoding);
            Assert.That(MatrixFile.Read(scratch[name]).Rows(), Is.EqualTo(Rows));
        }
    }

    [TestCase("h.alist", "", "h.alist: the file is empty")]
    [TestCase("h.alist", Weights + "1\n1 2\n", "h.alist:6: the file is cut off")]
    [TestCase("h.alist", Weights + "1\n1 2\n2\n2\n1 2\n2 3", "h.alist:10: the file is cut off")]
    [TestCase(
        "h.alist",
        Weights + "2\n1 2\n1\n2\n1 2\n2 3 4\n",
        "h.alist:5: column 1 lists row 2, but that row, on line 10, does not"
    )]
    [TestCase("h.alist", Weights + "1\n1 3\n2\n2\n1 2\n2 3 4\n", "h.alist:6: row 3 is outside 1 to 2")]
    [TestCase("h.alist", "4 2\n2 3\n1 2 1 1\n3 3\n", "h.alist:4: the row weights add up to 6")]
    [TestCase("h.alist", "4 2\n2 3\n1 2 x 1\n", "h.alist:3: 'x' is not a whole number")]
    [TestCase("h.alist", "2000000000 2\n2 3\n", "h.alist:1: a matrix of 2 rows and 2000000000 columns is over the limit")]
    [TestCase("h_Dform", "0 1\n1 2 2\n", "h_Dform:2: column 2 is listed twice")]
    [TestCase("h.qc", "2 2 3\n0 1\n2 3\n", "h.qc:3: shift 3 is outside -1 to 2")]
    [TestCase("shifts", "1 2 4\n5 10 20\n", "--circulant Z")]
    public void Refuses(string name, string text, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(Assert.Throws<InputException>(() => MatrixFile.Read(scratch.Write(name, text))).Message, Does.Contain(cause));
    }

    [TestCase("0 2\n1 3\n", "_size", "4 4 2", "h_Dform:2: the file is cut off")]
    [TestCase("0 2\n1", "_size", "2 4 2", "h_Dform:2: the file is cut off")]
    [TestCase("0 2\n1 4\n", "_size", "2 4 1", "h_Dform:2: column 4 is outside 0 to 3")]
    [TestCase("0 2\n1 3\n", "_RowDegree", "3\n2\n", "h_Dform:1: the row has 2 entries")]
    public void A_dform_file_must_agree_with_its_companions(string rows, string suffix, string companion, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write($"h_Dform{suffix}", companion);
        Assert.That(
            Assert.Throws<InputException>(() => MatrixFile.Read(scratch.Write("h_Dform", rows))).Message,
            Does.Contain(cause)
        );
    }

    [Test]
    public void Every_format_round_trips_even_with_empty_rows_and_columns(
        [Values("h.alist", "h_Dform", "h.mtx", "h.csv", "h.txt", "h.qc")] string name
    ) => Samples.ForSeeds(20, random =>
        {
            using var scratch = new Scratch();
            LdpcCode code =
                name == "h.qc"
                    ? CodeCatalog.Load($"qc:z=5,n=30,dv=2,dc=3,seed={random.Next()}")
                    : Samples.Code(random, 12, 14, 3);
            MatrixFile.Write(code, scratch[name]);
            LdpcCode copy = MatrixFile.Read(scratch[name]);
            Assert.That(copy.Rows(), Is.EqualTo(code.Rows()));
            Assert.That(copy.Length, Is.EqualTo(code.Length));
        });

    [Category(Outside.Category)]
    [TestCase("CodeDolecek_dv4_dc28_N2212_R0857_L79_QC_Dform", "array-2212")]
    [TestCase("CodeDolecek_dv4_dc28_N2212_R0857_L79_QC", "array-2212")]
    [TestCase("IRISC_dv4_R050_L54_N1296_Base_mat", "IRISC_dv4_R050_L54_N1296_Dform")]
    public void Two_forms_of_a_real_code_are_the_same_matrix(string file, string other)
    {
        var options = new MatrixOptions { CirculantSize = file.EndsWith("QC", StringComparison.Ordinal) ? 79 : null };
        LdpcCode code = CodeCatalog.LoadWith(Outside.Data($"codes/{file}"), options);
        Assert.That(
            code.Rows(),
            Is.EqualTo(CodeCatalog.Load(CodeCatalog.Names.Contains(other) ? other : Outside.Data($"codes/{other}")).Rows())
        );
    }

    /// <summary>Each file's name states its length and dimension.</summary>
    [Category(Outside.Category)]
    [TestCase("10GBPS-ETHERNET_1723_2048.alist", 2048, 1723)]
    [TestCase("AR4JA_4096_8192.qc", 8192, 4096)]
    [TestCase("CCSDS_64_128.alist", 128, 64)]
    [TestCase("DEBUG_6_3.alist", 6, 3)]
    [TestCase("DVB-S2_64800x32400.alist", 64800, 32400)]
    [TestCase("MACKAY_504_1008.alist", 1008, 504)]
    [TestCase("WIMAX_288_576.alist", 576, 288)]
    public void Standard_codes_have_their_dimensions(string file, int transmitted, int dimension)
    {
        LdpcCode code = MatrixFile.Read(Outside.Data($"codes/{file}"));
        Assert.That((code.Length - code.PuncturedCount, CodeProperties.Of(code).Dimension), Is.EqualTo((transmitted, dimension)));
    }
}
