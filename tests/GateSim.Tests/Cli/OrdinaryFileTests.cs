using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;

namespace GateSim.Tests.Cli;

/// <summary>Small files in the forms that users really have. Each gives the right result, or says what it needs.</summary>
public class OrdinaryFileTests
{
    [TestCase("one-half.alist", "small.alist")]
    [TestCase("column-lists.txt", "small.alist")]
    [TestCase("pairs-under-header.txt", "small.alist")]
    [TestCase("peg-output.dat", "small.alist")]
    [TestCase("rows-columns-z.txt", "full.alist")]
    [TestCase("blank-dense.csv", "thirds.alist")]
    [TestCase("blank-base.csv --circulant 10", "blocks.alist")]
    [TestCase("dash-base.txt --circulant 10", "blocks.alist")]
    [TestCase("nan-base.csv --circulant 10", "blocks.alist")]
    [TestCase("sums-base.txt --circulant 10", "sums.alist")]
    [TestCase("savetxt-base.txt --circulant 10", "blocks.alist")]
    [TestCase("lifting-sets.csv --circulant 10", "blocks.alist")]
    [TestCase("shifts.npy --circulant 10", "blocks.alist")]
    [TestCase("matlab-brackets.txt", "small.alist")]
    [TestCase("numpy-brackets.txt", "small.alist")]
    [TestCase("dense.mat", "small.alist")]
    [TestCase("sparse.mat", "small.alist")]
    [TestCase("structure.mat", "small.alist")]
    [TestCase("version-7.3.mat", "small.alist")]
    [TestCase("dense.npy", "small.alist")]
    [TestCase("by-columns.npy", "small.alist")]
    [TestCase("dense.npz", "small.alist")]
    [TestCase("sparse.npz", "small.alist")]
    [TestCase("coordinates.npz", "small.alist")]
    [TestCase("small.pchk", "small.alist")]
    [TestCase("small.alist.gz", "small.alist")]
    [TestCase("unsigned.mtx", "small.alist")]
    [TestCase("symmetric.mtx", "square.alist")]
    public void A_matrix_is_that_of_its_clean_file(string arguments, string clean) =>
        Assert.That(Converted(arguments), Is.EqualTo(Converted(clean)));

    [TestCase("rows-first.alist", "--transpose", "--format alist", "small.alist")]
    [TestCase("rows-from-1.txt", "--index-base 1", "--index-base 0", "small.alist")]
    [TestCase("dense-with-circulant.csv --circulant 3", "--format dense", "--format base", "thirds.alist")]
    [TestCase("large-shifts.txt --circulant 10", "--format base-modulo", "--format base-scaled", "blocks.alist")]
    public void A_file_with_two_readings_names_the_option_for_each(string arguments, string meant, string other, string clean)
    {
        Tool asked = Run($"code {arguments}");
        asked.AssertRefused(meant);
        asked.AssertRefused(other);
        Assert.That(Converted($"{arguments} {meant}"), Is.EqualTo(Converted(clean)));
        Assert.That(Converted($"{arguments} {other}"), Is.Not.EqualTo(Converted(clean)));
    }

    [TestCase("code bad-first-cell.csv", ":1: 'O' is not a whole number")]
    [TestCase("code nan-first-cell.csv", ":1: entry 1 is NaN, in a table of 0 and 1")]
    [TestCase("code address-table.txt", "DVB-S2 address table, or a list of columns for each row. Give --format addresses")]
    [TestCase("code two-matrices.npz", "'A', 'G'. Choose one with --variable")]
    [TestCase("code lifting-sets.csv --circulant 17", "17 is no lifting size of 5G")]
    [TestCase("code tanner-155 --transpose", "is no file")]
    [TestCase("equiv gate.blif other-names.blif", "--match order")]
    public void A_refusal_names_the_true_cause(string command, string cause) => Run(command).AssertRefused(cause);

    [Test]
    public void One_matrix_of_several_can_be_chosen() =>
        Assert.That(Converted("two-matrices.npz --variable G --transpose"), Is.EqualTo(Converted("small.alist")));

    [Test]
    public void An_address_table_has_its_groups_and_its_accumulator()
    {
        LdpcCode code = MatrixFile.ReadWith(Outside.Ordinary("address-table.txt"), new() { Format = MatrixFormat.Addresses });
        Assert.That((code.Length, code.CheckCount, code.EdgeCount), Is.EqualTo((1440, 720, 4319)));
        Assert.That(
            MatrixFile.ReadWith(Outside.Ordinary("address-table.txt"), new() { CirculantSize = 360 }).Rows(),
            Is.EqualTo(code.Rows())
        );
        Assert.That(
            $"{Checks(360)}; {Checks(719)}; {Checks(720)}; {Checks(1439)}",
            Is.EqualTo("1 147 530; 145 528 719; 0 1; 719")
        );

        string Checks(int variable) => string.Join(' ', code.ChecksOf(variable).ToArray());
    }

    [Test]
    public void Puncturing_is_written_or_its_loss_is_told()
    {
        using var scratch = new Scratch();
        Assert.That(Run("code punctured.qc --json -o", scratch["out.qc"]).Warnings, Is.Empty);
        Assert.That(MatrixFile.Read(scratch["out.qc"]).Punctured, Is.EqualTo(Enumerable.Range(0, 10)));
        Assert.That(
            MatrixFile.Read(scratch["out.qc"]).Rows(),
            Is.EqualTo(MatrixFile.Read(Outside.Ordinary("blocks.alist")).Rows())
        );
        Assert.That(Run("code punctured.qc --json -o", scratch["out.alist"]).Warnings, Does.Contain("10 punctured bits"));
    }

    [TestCase("gate.blif no-end.blif", "proved", "warnings", "has no .end")]
    [TestCase("gate.blif undriven.blif", "proved", "warnings", "'loose'")]
    [TestCase("gate.blif undriven.blif", "proved", "assumptions", "taken as 0: 'loose'")]
    [TestCase("gate.blif constraint.aag", "proved", "assumptions", "constraints (1)")]
    [TestCase("gate.blif undef.blif", "proved", "assumptions", "$undef, which is taken as 0")]
    [TestCase("gate.blif other-names.blif --match order", "proved", "assumptions", "by their positions")]
    [TestCase("toggle.blif initial-2.blif", "proved", "assumptions", "initial value of 'q' is not given, and is taken as 0")]
    [TestCase("toggle.blif initial-3.blif", "proved", "assumptions", "initial value of 'q' is not given, and is taken as 0")]
    [TestCase("rising-nil.blif toggle.bench", "proved", "assumptions", "initial value of 'q'")]
    [TestCase("rising-nil.blif falling-nil.blif", "unknown", "reason", "clock edges differ")]
    [TestCase("toggle.blif falling-nil.blif", "unknown", "reason", "clock edges differ")]
    [TestCase("toggle.bench falling-nil.blif", "proved", "assumptions", "Only one netlist states its clock edge")]
    public void A_verdict_comes_with_what_it_takes_for_granted(string files, string verdict, string key, string said)
    {
        Outside.RequireZ3();
        Tool run = Run($"equiv {files} --json");
        Assert.That(run.Get<string>("verdict"), Is.EqualTo(verdict));
        Assert.That(run.Text(key), Does.Contain(said));
    }

    [Test]
    public void HDL_may_be_packed_too()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        scratch.Write("t.sv", "module t(input logic a, b, output logic y); always_comb y = a ^ b; endmodule");
        Outside.Run(scratch, "gzip", "t.sv");
        Assert.That(Tool.Run("build --json", scratch["t.sv.gz"], "-o", scratch["t.blif"]).Get<int>("inputs"), Is.EqualTo(2));
    }

    [TestCase("out.blif", "fe NIL")]
    [TestCase("out.v", "negedge")]
    [TestCase("out.vhd", "falling_edge")]
    public void The_edge_of_a_clock_without_a_name_is_written(string file, string edge)
    {
        using var scratch = new Scratch();
        Run("build falling-nil.blif --map -o", scratch[file]);
        Assert.That(File.ReadAllText(scratch[file]), Does.Contain(edge));
    }

    [TestCase("")]
    [TestCase("CLK,en\n1,1\n0,1\n1,0\n0,0\n1,1\n0,1\n1,1\n0,1\n1,0\n0,0\n1,1\n0,1\n")]
    public void A_clock_column_that_toggles_gives_a_cycle_for_each_edge(string table)
    {
        using var scratch = new Scratch();
        string stimulus = table is "" ? "toggling-clk.csv" : scratch.Write("in.csv", table);
        Assert.That(
            Run($"simulate toggle.blif --json --inputs {stimulus} -o", scratch["edges.csv"]).Warnings,
            Does.Contain("make 6 cycles")
        );
        Run("simulate toggle.blif --inputs cycles.csv -o", scratch["cycles.csv"]);
        Assert.That(File.ReadAllText(scratch["edges.csv"]), Is.EqualTo(File.ReadAllText(scratch["cycles.csv"])));
    }

    [Test]
    public void An_input_that_changes_with_the_edge_is_refused()
    {
        using var scratch = new Scratch();
        Run("simulate toggle.blif --inputs", scratch.Write("in.csv", "clk,en\n0,0\n1,1\n0,0\n1,0\n"))
            .AssertRefused("in.csv:3: the column 'clk' toggles");
    }

    private static string Converted(string arguments)
    {
        using var scratch = new Scratch();
        Assert.That(Run($"code {arguments} -o", scratch["out.mtx"]).Error, Is.Empty);
        return File.ReadAllText(scratch["out.mtx"]);
    }

    private static Tool Run(string command, params string[] more)
    {
        string[] words = Array.ConvertAll(command.Split(' '), word =>
            File.Exists(Outside.Ordinary(word)) ? Outside.Ordinary(word) : word
        );
        return Tool.Run(words[0], [.. words[1..], .. more]);
    }
}
