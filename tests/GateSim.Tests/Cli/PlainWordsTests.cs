using System.Text.RegularExpressions;
using GateSim.Cli.Output;
using GateSim.Reports;

namespace GateSim.Tests.Cli;

public class PlainWordsTests
{
    [TestCase("devices", "configurable logic block")]
    [TestCase("code --list", "checks of each bit")]
    [TestCase("code wifi-648-r12", "shortest cycle")]
    [TestCase("estimate tanner-155 --decoder pgdbf --alpha 0.01 --frames 64", "variable-node unit")]
    [TestCase("estimate tanner-155 --device k6-frac-n10 --channel-width 8", "look-up table")]
    [TestCase("decode tanner-155 --decoder gdbf --errors 0:60:2 --trace --max-iterations 5", "gradient-descent bit flipping")]
    [TestCase(
        "fer tanner-155 --decoder pgab,oms --message-bits 4,5 --schedule flooding,layered --ebn0 2,6 --target-fer 0.05",
        "frame error rate"
    )]
    [TestCase("patterns tanner-155 --weight 3 --decoder pgab", "flips a bit")]
    [TestCase("sweep regular:n=28:56:28,dv=3,dc=7 --ways 0,2 --fill 1,0.8 --decoder gab,gdbf --seeds 2", "Pareto front")]
    [TestCase(
        "sweep qc:z=4,n=24,dv=2,dc=4 --decoder oms --parallelism 2,4 --message-bits 5,6 --max-iterations 3,5 --target-mbps 1",
        "offset min-sum"
    )]
    public void A_summary_fits_80_columns_and_spells_its_terms_out(string command, string words)
    {
        Tool run = Tool.Run(command);
        Assert.That(run.Words, Does.Contain(words));
        Assert.That(run.Out.Split('\n').Where(line => line.Length > 80), Has.All.StartWith("  gatesim "));
    }

    [TestCase("code tanner-155 -o", "h.alist")]
    [TestCase("code tanner-155 --report", "a long name with blanks in it, which would not fit into one line of the terminal")]
    [TestCase("build cnu:dc=6 -o", "c.v")]
    [TestCase("estimate cnu:dc=6 --report", "r")]
    [TestCase("decode tanner-155 --errors 1 --vcd", "w.vcd")]
    [TestCase("decode tanner-155 --errors 1 --report", "r")]
    [TestCase("simulate cnu:dc=6 --random 2 -o", "o.csv")]
    [TestCase("simulate cnu:dc=6 --random 2 --vcd", "w.vcd")]
    [TestCase("simulate cnu:dc=6 --random 2 --toggles", "t.csv")]
    [TestCase("fer tanner-155 --alpha 0.1 -o", "f.csv")]
    [TestCase("fer tanner-155 --alpha 0.1 --checkpoint", "f.json")]
    [TestCase("patterns tanner-155 --weight 2 --report", "r")]
    public void A_command_says_where_it_wrote(string command, string name)
    {
        using var scratch = new Scratch();
        Assert.That(
            Tool.Run(command, scratch[name]).Out,
            Does.Match($@"\nWrote [^\n]* to\s+{Regex.Escape(scratch[name])}(/index\.html)?\n$")
        );
    }

    [Test]
    public void A_term_is_explained_once_and_not_for_a_part_of_a_name()
    {
        var glossary = new Glossary();
        glossary.Read("lut.v cpu/fer --alpha", "12 LUTs and a frame error rate (FER)");
        Assert.That(glossary.Explain(), Is.EqualTo("Here LUT stands for look-up table."));
        glossary.Read("LUT FER");
        Assert.That(glossary.Explain(), Is.Null);
    }

    [Test]
    public void Any_table_fits_and_keeps_every_column() => Samples.ForSeeds(200, random =>
        {
            bool[] isNumeric = [.. Enumerable.Range(0, 1 + random.Next(14)).Select(_ => random.Next(2) == 0)];
            string[][] rows =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(row =>
                        Array.ConvertAll(isNumeric, numeric =>
                            string.Join(
                                ' ',
                                Enumerable
                                    .Range(0, numeric && row > 0 ? 1 : 1 + random.Next(4))
                                    .Select(_ => new string('x', 1 + random.Next(numeric ? 12 : 50)))
                            )
                        )
                    ),
            ];
            (int Column, int Width)[][] parts = [.. TextLayout.Fit(rows, isNumeric)];
            Assert.That(parts.Select(part => part.Sum(column => column.Width + 2) - 2), Has.All.AtMost(80));
            Assert.That(
                parts.SelectMany(part => part).Select(column => column.Column).Distinct().Count(),
                Is.EqualTo(isNumeric.Length)
            );
            foreach ((int column, int width) in parts.SelectMany(part => part))
            {
                string[] lines = TextLayout.Wrap(rows[1][column], width).Split('\n');
                Assert.That(lines, Has.All.Length.AtMost(width));
                Assert.That(lines.Length == 1 || !isNumeric[column]);
                Assert.That(string.Concat(lines).Count('x'), Is.EqualTo(rows[1][column].Count('x')));
            }
        });
}
