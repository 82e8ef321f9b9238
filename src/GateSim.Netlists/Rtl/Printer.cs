using System.Globalization;
using System.Numerics;
using GateSim.Netlists.Formats;

namespace GateSim.Netlists.Rtl;

/// <summary>What printing a module as Verilog and as VHDL have in common: comments, blocks and readable lines.</summary>
/// <param name="module">The module.</param>
/// <param name="design">The name of the design, which that of each of its modules begins with.</param>
/// <param name="writer">Gets the text.</param>
/// <param name="names">The names that are taken, if they are known already.</param>
/// <param name="commentMark">What begins a comment.</param>
internal abstract class Printer(Module module, string design, TextWriter writer, UniqueNames? names, string commentMark)
{
    /// <summary>Half the period of a testbench's clock, in nanoseconds.</summary>
    protected const int HalfPeriod = 5;

    private const int LineLength = 110;

    /// <summary>Yosys takes a time for a block that grows with the square of its statements.</summary>
    private const int MostUpdatesInBlock = 64;

    /// <summary>A longer concatenation is assigned part by part, since tools parse it by recursion.</summary>
    private const int MostParts = 16;

    private readonly Sensitivity ownClock = new(new Net(module.ClockName, 1, number: -1));

    private readonly UniqueNames taken = names ?? NamesIn(module);

    protected Module Module => module;

    protected abstract string EndOfBranches { get; }

    /// <summary>How the module ends, if it is a testbench.</summary>
    protected Judgement? Judgement { get; } = module.Statements.LastOrDefault() as Judgement;

    public static string NameOf(Module module, string design) => module.Unit.Length == 0 ? design : $"{design}_{module.Unit}";

    /// <summary>A line that may hold a user's text, with nothing in it that could end a comment or go on past it.</summary>
    public static string Harmless(string line) => string.Concat(line.Select(c => c is >= ' ' and <= '~' and not '\\' ? c : '?'));

    /// <summary>Prints the module under a comment with some lines and its purpose.</summary>
    public void Print(params IEnumerable<string> header)
    {
        foreach (string line in header)
        {
            Verbatim($"{commentMark} {Harmless(line)}".TrimEnd());
        }

        Comment(module.Purpose, "");
        PrintModule();
    }

    public static string Hexadecimal(BigInteger value, int digits) =>
        value.ToString("x", CultureInfo.InvariantCulture).TrimStart('0').PadLeft(digits, '0');

    /// <summary>The assignments that give a net its value.</summary>
    protected static List<(Expr Target, Expr Value)> InParts(Net net, Expr value)
    {
        Expr[] parts = value is Concatenation { Operands.Length: > MostParts } ? value.Operands : [value];
        List<(Expr, Expr)> assignments = new(parts.Length);
        int high = net.Width;
        foreach (Expr part in parts)
        {
            assignments.Add((net[(high - part.Width)..high], part));
            high -= part.Width;
        }

        return assignments;
    }

    protected abstract void PrintModule();

    protected abstract void Print(Statement statement);

    /// <summary>Prints one process, with the changes at each sensitivity.</summary>
    protected abstract void Print(IGrouping<Sensitivity, Transition>[] block);

    /// <summary>Prints what a register takes or a memory is written with, under its enable.</summary>
    protected abstract void PrintLoad(Transition change, string indent);

    protected abstract string Condition(Expr bit);

    protected abstract string Setting(Net register, Expr value);

    /// <summary>The line that opens a branch of an if statement. The last branch may have no condition.</summary>
    protected abstract string Branch(bool isFirst, string? condition);

    protected string NameOf(Module other) => NameOf(other, design);

    /// <summary>A name for what only the text needs, such as the type of an array.</summary>
    protected string Spare(string stem) => taken.Claim(stem);

    /// <summary>Prints statements in their order, but each run of changes as blocks, after the declarations among them.</summary>
    protected void PrintInBlocks(IEnumerable<Statement> statements)
    {
        List<Transition> run = [];
        foreach (Statement statement in statements)
        {
            if (statement is Transition change)
            {
                run.Add(change);
                continue;
            }

            if (run.Count > 0 && statement is not (State or Store or LogicTable))
            {
                PrintRun(run);
                run.Clear();
            }

            Print(statement);
        }

        PrintRun(run);
    }

    /// <summary>A process's body: what asynchronous pins force, and else the changes, if a condition holds.</summary>
    protected void PrintBody(
        IEnumerable<Transition> changes,
        IEnumerable<(string Condition, int Value)> forces,
        string? condition
    )
    {
        bool isFirst = true;
        foreach ((string pin, int value) in forces)
        {
            Line($"    {Branch(isFirst, pin)}");
            PrintSettings(changes, update => Expr.Of(value, update.Net.Width), "      ");
            isFirst = false;
        }

        if (isFirst && condition is null)
        {
            PrintChanges(changes, "    ");
            return;
        }

        Line($"    {Branch(isFirst, condition)}");
        PrintChanges(changes, "      ");
        Line($"    {EndOfBranches}");
    }

    /// <summary>A line of code, broken at blanks if it is long. No string in it may be broken.</summary>
    protected void Line(string code = "")
    {
        if (code.Length <= LineLength)
        {
            Verbatim(code);
            return;
        }

        string indent = code[..code.AsSpan().IndexOfAnyExcept(' ')];
        Wrap(code.AsSpan(indent.Length), indent, $"{indent}    ");
    }

    protected void Verbatim(string code)
    {
        writer.Write(code);
        writer.Write('\n');
    }

    protected void Comment(string sentences, string indent) =>
        Wrap(sentences, $"{indent}{commentMark} ", $"{indent}{commentMark} ");

    /// <summary>A port on each line, with the meanings in one column.</summary>
    protected void Ports(Func<Net, string> input, Func<Net, string> output, string separator)
    {
        List<(string Code, string Meaning)> all = module.IsClocked ? [(input((Net)ownClock.Clock), "")] : [];
        all.AddRange(module.Inputs.Select(port => (input(port.Net), port.Meaning)));
        all.AddRange(module.Outputs.Select(port => (output(port.Net), port.Meaning)));
        int column = all.Max(port => port.Code.Length) + 2;
        foreach ((int index, (string code, string meaning)) in all.Index())
        {
            string line = code + (index < all.Count - 1 ? separator : "");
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

    private static UniqueNames NamesIn(Module module)
    {
        var names = new UniqueNames(_ => true, StringComparer.OrdinalIgnoreCase);
        foreach (string name in module.Names())
        {
            if (names.Claim(name) != name)
            {
                throw new InvalidOperationException($"The name {name} is declared twice in {module.Unit}.");
            }
        }

        return names;
    }

    /// <summary>All writes to one memory stay in one block, which orders them and is the array's only driver.</summary>
    private void PrintRun(List<Transition> run)
    {
        foreach (IGrouping<object, Transition> alike in run.GroupBy(BlockOf))
        {
            IEnumerable<Transition[]> blocks =
                alike.Key is Sensitivity
                    ? alike.Chunk(MostUpdatesInBlock)
                    :
                    [
                        [.. alike],
                    ];
            foreach (Transition[] block in blocks)
            {
                Print([.. block.GroupBy(change => change.Sensitivity ?? ownClock)]);
            }
        }

        object BlockOf(Transition change) =>
            change switch
            {
                { Sensitivity: null } => module,
                Write write => write.Word.Store,
                { Sensitivity.IsLatch: true } => change,
                _ => change.Sensitivity,
            };
    }

    /// <summary>Registers that share a reset stand under one test of it.</summary>
    private void PrintChanges(IEnumerable<Transition> changes, string indent)
    {
        foreach (IGrouping<Expr, Transition> set in changes.GroupBy(change => (change as Update)?.Reset ?? Expr.False))
        {
            string inner = set.Key.IsZero ? indent : $"{indent}  ";
            if (!set.Key.IsZero)
            {
                Line(indent + Branch(isFirst: true, Condition(set.Key)));
                PrintSettings(set, update => update.ResetValue, inner);
                Line(indent + Branch(isFirst: false, null));
            }

            foreach (Transition change in set)
            {
                PrintLoad(change, inner);
            }

            if (!set.Key.IsZero)
            {
                Line(indent + EndOfBranches);
            }
        }
    }

    private void PrintSettings(IEnumerable<Transition> changes, Func<Update, Expr> value, string indent)
    {
        foreach (Update update in changes.Cast<Update>())
        {
            Line(indent + Setting(update.Net, value(update)));
        }
    }

    private void Wrap(ReadOnlySpan<char> words, string firstLead, string lead)
    {
        string start = firstLead;
        do
        {
            int end = EndOfLine(words, Math.Max(0, LineLength - start.Length));
            writer.Write(start);
            writer.Write(words[..end].TrimEnd(' '));
            writer.Write('\n');
            words = words[end..].TrimStart(' ');
            start = lead;
        } while (!words.IsEmpty);
    }

    /// <summary>The last blank within some room, or else the first beyond it, or else the end.</summary>
    private static int EndOfLine(ReadOnlySpan<char> words, int room)
    {
        if (words.Length <= room)
        {
            return words.Length;
        }

        int blank = Math.Max(words[..(room + 1)].LastIndexOf(' '), words.IndexOf(' '));
        return blank < 0 ? words.Length : blank;
    }
}
