using System.Security.Cryptography;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Tests.Ldpc;

public class StandardCodeTests
{
    [TestCase("wifi-648-r12", 648, 324, 648, 27)]
    [TestCase("wifi-1944-r56", 1944, 1620, 1944, 81)]
    [TestCase("wimax-672-r23a", 672, 448, 672, 28)]
    [TestCase("wimax-2304-r34b", 2304, 1728, 2304, 96)]
    [TestCase("nr-bg1-z384", 26112, 8448, 25344, 384)]
    [TestCase("NR-BG2-Z52", 2704, 520, 2600, 52)]
    [TestCase("ccsds-tc-256", 256, 128, 256, 32)]
    [TestCase("ccsds-ar4ja-1024-r12", 2560, 1024, 2048, 128)]
    [TestCase("ccsds-ar4ja-4096-r45", 5632, 4096, 5120, 128)]
    [TestCase("ccsds-c2", 8176, 7156, 8176, 511)]
    [TestCase("dvbs2-16200-r12", 16200, 7200, 16200, 1)]
    [TestCase("10gbase-t", 2048, 1723, 2048, 1)]
    public void A_code_has_the_size_that_its_standard_states(
        string name,
        int length,
        int dimension,
        int transmitted,
        int circulant
    )
    {
        Tool code = Tool.Run($"code {name} --json");
        Assert.That(
            "n k transmitted circulant_size".Split(' ').Select(code.Get<int>),
            Is.EqualTo(new[] { length, dimension, transmitted, circulant })
        );
    }

    /// <summary>Each hash is of the public copies that docs/standards.md names, lifted by another program.</summary>
    [TestCase("wifi", 12, "61ba459bec858fca")]
    [TestCase("wimax", 114, "33217f1bd64ddab0")]
    [TestCase("nr", 102, "655d997c32cff2db")]
    [TestCase("ccsds", 13, "9ad04793224e8e44")]
    [TestCase("dvbs2", 21, "a5215508fee8d747")]
    [TestCase("10g", 1, "c9f58155a65f31c6")]
    public void Every_code_is_the_matrix_of_the_public_copies(string prefix, int count, string hash)
    {
        string[] names =
        [
            .. StandardFamily
                .All.SelectMany(family => family.Names)
                .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal),
        ];
        string text = string.Concat(
            names.Select(name =>
                $"{name}\n{string.Concat(CodeCatalog.Load(name).Rows().Select(row => $"{string.Join(' ', row)}\n"))}"
            )
        );
        Assert.That(
            (names.Length, Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(text)))[..16]),
            Is.EqualTo((count, hash))
        );
    }

    [Category(Outside.Category)]
    [TestCase("ccsds-tc-128", "CCSDS_64_128.alist", true)]
    [TestCase("dvbs2-64800-r12", "DVB-S2_64800x32400.alist", true)]
    [TestCase("wimax-576-r12", "WIMAX_288_576.alist", false)]
    [TestCase("ccsds-ar4ja-4096-r12", "AR4JA_4096_8192.qc", false)]
    [TestCase("10gbase-t", "10GBPS-ETHERNET_1723_2048.alist", false)]
    public void A_file_with_a_standards_name_may_be_another_matrix(string name, string file, bool isSame) =>
        Assert.That(
            RowsOf(CodeCatalog.Load(Outside.Data($"codes/{file}"))).SetEquals(RowsOf(CodeCatalog.Load(name))),
            Is.EqualTo(isSame)
        );

    [Test]
    public void The_information_bits_come_first(
        [Values(
            "wifi-648-r23",
            "wimax-576-r34b",
            "nr-bg1-z13",
            "ccsds-tc-128",
            "ccsds-ar4ja-1024-r23",
            "dvbs2-16200-r89",
            "10gbase-t"
        )]
            string name
    )
    {
        LdpcCode code = CodeCatalog.Load(name);
        var encoder = new Encoder(code);
        Assert.That(InformationSet.Of(code, encoder), Is.EqualTo(Enumerable.Range(0, encoder.MessagePositions.Length)));
    }

    [Test]
    public void The_list_has_every_name() =>
        Assert.That(
            Tool.Run("code --list --json").Json["codes"].AsArray().Select(code => (string)code["name"]).Distinct().ToList(),
            Has.Count.EqualTo(267).And.Contain("dvbs2-64800-r910")
        );

    [Test]
    public void Rate_matching_selects_the_bits_that_5G_does() => Samples.ForSeeds(40, random =>
        {
            int graph = 1 + random.Next(2);
            int size = 2 + random.Next(15);
            int version = random.Next(4);
            (int blocks, int information, int[] starts) =
                graph == 1 ? (66, 22, new[] { 0, 17, 33, 56 }) : (50, 10, [0, 13, 25, 43]);
            int fillers = random.Next(2 * size);
            int transmitted = (information * size) + random.Next(100 * size);

            // The loop of TS 38.212, 5.4.2.1, over a buffer that begins at the third block column.
            int[] sends = new int[(blocks + 2) * size];
            bool IsFiller(int column) => column >= (information * size) - fillers && column < information * size;
            for (int k = 0, j = 0; k < transmitted; j++)
            {
                int column = (2 * size) + (((starts[version] * size) + j) % (blocks * size));
                (sends[column], k) = IsFiller(column) ? (0, k) : (sends[column] + 1, k + 1);
            }

            LdpcCode matched = new RateMatching
            {
                Transmitted = transmitted,
                Shortened = fillers,
                RedundancyVersion = version,
            }.Apply(CodeCatalog.Load($"nr-bg{graph}-z{size}"));
            Assert.That(matched.Sends(), Is.EqualTo(sends.Where((_, column) => !IsFiller(column)).Take(matched.Length)));
            Assert.That(
                (matched.TransmittedCount, CodeProperties.Of(matched).Dimension),
                Is.EqualTo((transmitted, (information * size) - fillers))
            );
            Assert.That(
                matched.CheckCount,
                Is.EqualTo(size * Math.Max(4, (Array.FindLastIndex(sends, count => count > 0) / size) + 1 - information))
            );
        });

    [Test]
    public void A_file_says_what_it_cannot_keep_of_a_matched_code()
    {
        using var scratch = new Scratch();
        Assert.That(Tool.Run("code nr-bg2-z8 --transmitted 200 --json -o", scratch["m.qc"]).Warnings, Is.Empty);
        Assert.That(Tool.Run("code --json", scratch["m.qc"]).Get<int>("transmitted"), Is.EqualTo(200));
        Assert.That(
            Tool.Run("code nr-bg2-z8 --transmitted 900 --json -o", scratch["m.qc"]).Warnings,
            Does.Contain("500 repeated bits")
        );
        Tool.Run("code nr-bg2-z8 --transmitted 203 -o", scratch["m.qc"]).AssertRefused("punctured whole");
    }

    [TestCase("code wifi-648-r13", "RATE: r12, r23, r34, r56")]
    [TestCase("code nr-bg1-z17", "times a power of two")]
    [TestCase("code", "CODE is missing")]
    [TestCase("code tanner-155 --list", "takes no CODE")]
    [TestCase("code nr-bg2-z52 --transmitted 500", "cannot carry a message of 520")]
    [TestCase("code nr-bg2-z52 --shorten 520", "shorten must be from 0 to 519")]
    [TestCase("code wifi-648-r12 --redundancy-version 1", "only a built-in code of 5G")]
    [TestCase("code wifi-648-r12 --puncture 648", "from 0 to 647")]
    public void Bad_input_is_refused(string command, string cause) => Tool.Run(command).AssertRefused(cause);

    private static HashSet<string> RowsOf(LdpcCode code) => [.. code.Rows().Select(row => string.Join(' ', row))];
}
