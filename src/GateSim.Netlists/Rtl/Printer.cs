using System.Globalization;
using System.Numerics;
using System.Text;

namespace GateSim.Netlists.Rtl;

/// <summary>What printing a module as Verilog and as VHDL have in common: comments, and lines of a readable length.</summary>
/// <param name="module">The module.</param>
/// <param name="design">The name of the design, which that of each of its modules begins with.</param>
/// <param name="commentMark">What begins a comment.</param>
internal abstract class Printer(Module module, string design, string commentMark)
{
    /// <summary>Half the period of a testbench's clock, in nanoseconds.</summary>
    protected const int HalfPeriod = 5;

    private const int LineLength = 110;

    private readonly StringBuilder text = new();

    protected Module Module => module;

    public static string NameOf(Module module, string design) => module.Unit.Length == 0 ? design : $"{design}_{module.Unit}";

    /// <summary>A line that may hold a user's text, such as a file's name, with nothing in it that could end a comment or go on past it.</summary>
    public static string Harmless(string line) => string.Concat(line.Select(c => c is >= ' ' and <= '~' and not '\\' ? c : '?'));

    /// <summary>The whole file.</summary>
    /// <param name="header">Lines for a comment at the top.</param>
    public string Print(IEnumerable<string> header)
    {
        foreach (string line in header.Append(""))
        {
            text.Append($"{commentMark} {Harmless(line)}".TrimEnd()).Append('\n');
        }

        Comment(module.Purpose, "");
        PrintModule();
        return text.ToString();
    }

    protected static string Hexadecimal(BigInteger value, int digits) =>
        value.ToString("x", CultureInfo.InvariantCulture).TrimStart('0').PadLeft(digits, '0');

    /// <summary>Statements in runs. Those that the clock drives make one block, and so do the declarations of a delay line's registers.</summary>
    protected static IEnumerable<Statement[]> Blocks(IEnumerable<Statement> statements)
    {
        List<Statement> open = [];
        foreach (Statement? statement in statements.Append(null))
        {
            if (statement is Update or Write or State or Store)
            {
                open.Add(statement);
                continue;
            }

            // Declarations go ahead of the block that they stood in.
            foreach (var run in open.GroupBy(RunOf).OrderBy(run => run.First() is Update or Write))
            {
                yield return [.. run];
            }

            open.Clear();
            if (statement is not null)
            {
                yield return [statement];
            }
        }

        static object RunOf(Statement statement) =>
            statement switch
            {
                State { Net: var net } => (net.Name.TrimEnd([.. "0123456789"]), net.Width),
                Store => statement,
                _ => "clocked",
            };
    }

    /// <summary>The statements of a clocked block in sets. Registers that share a reset are one set, and any other statement is its own.</summary>
    protected static IEnumerable<Statement[]> ByReset(Statement[] block) =>
        block.GroupBy(statement => statement is Update { Reset: Net reset } ? reset : (object)new(), (_, same) => same.ToArray());

    /// <summary>The cases of a chain of choices. The last has no condition.</summary>
    protected static IEnumerable<(Expr? Condition, Expr Value)> CasesOf(Expr value) =>
        value is Choice choice ? CasesOf(choice.Otherwise).Prepend((choice.Condition, choice.Then)) : [(null, value)];

    protected string NameOf(Module other) => NameOf(other, design);

    protected abstract void PrintModule();

    /// <summary>A line of code, broken at blanks if it is long. No string in it may be broken.</summary>
    protected void Line(string code = "")
    {
        string indent = code[..(code.Length - code.TrimStart().Length)];
        Wrap(code.TrimStart(), indent, $"{indent}    ");
    }

    protected void Verbatim(string code) => text.Append(code.ReplaceLineEndings("\n")).Append('\n');

    protected void Comment(string sentences, string indent) =>
        Wrap(sentences, $"{indent}{commentMark} ", $"{indent}{commentMark} ");

    /// <summary>A port on each line, with the meanings in one column.</summary>
    protected void Ports(IEnumerable<(string Code, string Meaning)> ports, string separator)
    {
        (string Code, string Meaning)[] all = [.. ports];
        int column = all.Max(port => port.Code.Length) + 2;
        foreach ((int index, (string code, string meaning)) in all.Index())
        {
            string line = code + (index < all.Length - 1 ? separator : "");
            if (meaning.Length == 0)
            {
                Verbatim(line);
            }
            else
            {
                Wrap(meaning, $"{line.PadRight(column)}{commentMark} ", $"{"".PadRight(column)}{commentMark} ");
            }
        }
    }

    private void Wrap(string words, string firstLead, string lead)
    {
        int start = text.Length;
        text.Append(firstLead);
        foreach ((int index, string word) in words.Split(' ').Index())
        {
            if (index > 0 && text.Length - start + word.Length >= LineLength)
            {
                start = text.Append('\n').Length;
                text.Append(lead);
            }
            else if (index > 0)
            {
                text.Append(' ');
            }

            text.Append(word);
        }

        text.Append('\n');
    }
}
