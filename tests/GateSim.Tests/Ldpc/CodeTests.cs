using System.Security.Cryptography;
using System.Text;
using GateSim.Ldpc.Codes;

namespace GateSim.Tests.Ldpc;

public class CodeTests
{
    [TestCase("tanner-155", 155, 93, 91, 8, 31)]
    [TestCase("array-2212", 2212, 316, 313, 6, 79)]
    [TestCase("qc-1296-r50", 1296, 648, 647, 8, 54)]
    [TestCase("qc-1296-r75", 1296, 324, 323, 6, 54)]
    [TestCase("regular:n=1106,dv=4,dc=28", 1106, 158, 157, 6, 1)]
    [TestCase("regular:n=1008,dv=3,dc=6", 1008, 504, 504, 8, 1)]
    public void Built_in_and_generated_codes_have_their_properties(
        string name,
        int length,
        int checks,
        int rank,
        int girth,
        int circulantSize
    )
    {
        LdpcCode code = CodeCatalog.Load(name);
        var found = CodeProperties.Of(code);
        Assert.That(
            (code.Length, code.CheckCount, found.Rank, found.Girth, found.CirculantSize),
            Is.EqualTo((length, checks, rank, (int?)girth, circulantSize))
        );
    }

    /// <summary>A failure here breaks a promise to users. Mend the generator, not the digest.</summary>
    [TestCase("qc-1296-r50", "32e29e2813047953")]
    [TestCase("qc-1296-r75", "d0f1876ef5b9d3c7")]
    [TestCase("regular:n=1106,dv=4,dc=28", "f9bb0f2940f067a6")]
    [TestCase("regular:n=120,dv=3,dc=20,seed=7", "0a31ea6821a6a1b3")]
    [TestCase("qc:z=31,n=310,dv=3,dc=5,seed=7", "b08e0ed8fd58766f")]
    public void A_generated_code_is_the_same_matrix_in_every_release(string name, string digest)
    {
        string rows = string.Join('\n', CodeCatalog.Load(name).Rows().Select(row => string.Join(' ', row)));
        Assert.That(Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(rows)))[..16], Is.EqualTo(digest));
    }

    [Test]
    public void Regular_codes_of_any_shape_have_even_weights() => Samples.ForSeeds(60, random =>
        {
            int length = 1 + random.Next(60);
            int dv = 1 + random.Next(5);
            int dc = 1 + random.Next(Math.Min(12, length));
            LdpcCode code = CodeCatalog.Load($"regular:n={length},dv={dv},dc={dc},seed={random.Next()}");
            Assert.That(code.CheckCount, Is.EqualTo(Math.Round((double)length * dv / dc, MidpointRounding.AwayFromZero)));
            Assert.That(code.Columns().Select(column => column.Length), Is.All.EqualTo(dv));
            Assert.That(code.Rows().Max(row => row.Length) - code.Rows().Min(row => row.Length), Is.AtMost(1));
        });

    [Test]
    public void Rank_and_girth_agree_with_plain_methods() => Samples.ForSeeds(200, random =>
        {
            LdpcCode code = Samples.Code(random, 1 + random.Next(100), 1 + random.Next(90), 1 + random.Next(8));
            var found = CodeProperties.Of(code);
            Assert.That((found.Rank, found.Girth), Is.EqualTo((Samples.Eliminate(code).Count, PlainGirth(code))));
        });

    [TestCase("tanner155", "Did you mean 'tanner-155'?")]
    [TestCase("regualr:n=10,dv=2,dc=4", "Did you mean 'regular'?")]
    [TestCase("regular:n=10,dv=2", "dc is missing")]
    [TestCase("regular:n=10,dv=two,dc=4", "dv takes a whole number")]
    [TestCase("regular:n=10,dv=2,dc=40", "dc cannot be more than n")]
    [TestCase("regular:n=2000000000,dv=2,dc=4", "n must be from 1 to")]
    [TestCase("qc:z=7,n=20,dv=2,dc=2", "multiple of z")]
    public void A_bad_name_or_expression_is_refused(string name, string cause) =>
        Assert.That(Assert.Throws<InputException>(() => CodeCatalog.Load(name)).Message, Does.Contain(cause));

    /// <summary>For each edge, the shortest other way between its ends.</summary>
    private static int? PlainGirth(LdpcCode code) =>
        code.Rows()
            .SelectMany(
                (row, check) =>
                    row.Select(variable =>
                    {
                        HashSet<int> variables = [variable];
                        HashSet<int> checks = [];
                        for (int length = 2; length <= 2 * code.Length; length += 2)
                        {
                            int before = variables.Count;
                            checks.UnionWith(
                                variables.SelectMany(known =>
                                    code.ChecksOf(known).ToArray().Where(next => (known, next) != (variable, check))
                                )
                            );
                            variables.UnionWith(checks.SelectMany(known => code.VariablesOf(known).ToArray()));
                            if (checks.Contains(check) || variables.Count == before)
                            {
                                return checks.Contains(check) ? length : (int?)null;
                            }
                        }

                        return null;
                    })
            )
            .Min();
}
