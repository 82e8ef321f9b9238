using GateSim.Formal.Solving;

namespace GateSim.Tests.Formal;

public class Z3SolverTests
{
    /// <summary>Asks for the factors of the prime 2^61 - 1.</summary>
    private const string Hard = """
        (declare-const x (_ BitVec 32))
        (declare-const y (_ BitVec 32))
        (assert (= (bvmul ((_ zero_extend 32) x) ((_ zero_extend 32) y)) #x1fffffffffffffff))
        """;

    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    public void The_library_is_found_under_any_distributions_name()
    {
        using var scratch = new Scratch();
        foreach (string name in new[] { "libz3.so.4.8", "libz3.so.4.13", "libz3.a", "libz3java.so" })
        {
            scratch.Write(name, "");
        }

        Assert.That(
            Z3Library.FilesIn([scratch["absent"], scratch.Folder]),
            Is.EqualTo(new[] { scratch["libz3.so.4.13"], scratch["libz3.so.4.8"] })
        );
    }

    [Test]
    public void A_query_that_runs_out_of_effort_is_unknown_and_the_next_is_answered([Values(1, 30, 1000)] int effort)
    {
        using var solver = new Z3Solver(CancellationToken.None);
        Assert.That(solver.Check(Hard, effort), Is.EqualTo(Answer.Unknown));
        Assert.That(solver.Check("(declare-const z (_ BitVec 1))(assert (= z (bvnot z)))", 0), Is.EqualTo(Answer.Unsat));
    }
}
