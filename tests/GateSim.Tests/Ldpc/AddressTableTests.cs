using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Tests.Ldpc;

public class AddressTableTests
{
    private static string[] Names => [.. Dvb.Codes.Select(code => code.Name)];

    private static string[] ShortNames => [.. Names.Where(name => name.Contains("16200"))];

    [Test]
    public void A_whole_table_is_its_code([ValueSource(nameof(ShortNames))] string name) =>
        Assert.That(Read(LinesOf(name)).Rows().Zip(CodeCatalog.Load(name).Rows(), (a, b) => a.SequenceEqual(b)), Has.All.True);

    [Test]
    public void A_table_that_lacks_rows_is_asked_about([ValueSource(nameof(Names))] string name, [Values(null, 360)] int? group)
    {
        int[][] lines = LinesOf(name);
        foreach (int lost in (int[])[1, 2, 3])
        {
            Assert.That(
                Assert.Catch<InputException>(() => Read(lines[..^lost], group)).Message,
                Does.Contain($"first {lines.Length - lost} of the {lines.Length} rows of {name}")
                    .And.Contain("--format addresses")
            );

            // Without its first rows it begins like no built-in table, as those of DVB-S2X and DVB-T2 do not.
            Assert.That(
                Assert.Catch<InputException>(() => Read(lines[lost..], group)).Message,
                Does.Contain("which no standard has").And.Contain("--format addresses")
            );
        }
    }

    [Test]
    public void A_whole_table_is_known_though_no_address_is_in_its_last_group()
    {
        // An address that is moved by whole steps reaches the same checks in another order.
        const int Checks = 6480;
        int[][] lines = [.. LinesOf("dvbs2-16200-r35").Select(line => Array.ConvertAll(line, Moved))];
        Assert.That(Read(lines).CheckCount, Is.EqualTo(Checks));

        static int Moved(int address) => address < Checks - Dvb.Group ? address : address - (Checks / 2);
    }

    [Test]
    public void The_answer_takes_a_cut_table_as_it_stands()
    {
        LdpcCode code = Read(LinesOf("dvbs2-16200-r12")[..^1], format: MatrixFormat.Addresses);
        Assert.That(code.Length, Is.EqualTo(16200 - Dvb.Group));
        Assert.That(code.Warnings, Has.One.Contains("only the first 19 of the 20 rows"));
    }

    [Test]
    public void An_address_that_is_repeated_is_refused_at_its_line() =>
        Assert.That(
            Assert
                .Catch<InputException>(() => Read([new[] { 1, 400 }, new[] { 7, 700, 7 }], format: MatrixFormat.Addresses))
                .Message,
            Does.EndWith(":2: address 7 is listed twice in this row.")
        );

    private static int[][] LinesOf(string name) => Dvb.Codes.Single(code => code.Name == name).Table.Numbers();

    private static LdpcCode Read(int[][] lines, int? group = null, MatrixFormat? format = null)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("table.txt", string.Join('\n', lines.Select(line => string.Join(' ', line))));
        return MatrixFile.ReadWith(path, new() { CirculantSize = group, Format = format });
    }
}
