namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// The ports of a design once it has settled, as a simulator of its source shows them. Each text has a character for each bit,
/// port after port, with the most significant first.
/// </summary>
/// <param name="Inputs">0 or 1 for each bit of an input.</param>
/// <param name="Outputs">0, 1, z or anything else for each bit of an output or an inout. Nothing outside drives an inout.</param>
internal readonly record struct Instant(string Inputs, string Outputs);

/// <summary>The source of a design cannot be simulated, which does not make it wrong.</summary>
internal sealed class NotSimulatedException(string cause) : Exception(cause);

/// <summary>Runs the source of a design in a simulator that shares nothing with the programs that elaborate it.</summary>
internal abstract class SourceBench(Workspace workspace, HdlOptions options, CancellationToken cancellation)
{
    /// <summary>A check that takes longer than this holds up an estimate for more than it is worth.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromSeconds(60);

    /// <summary>The simulator's name.</summary>
    public abstract string Simulator { get; }

    /// <summary>The program that elaborated the source, with its version, and what to do if it has misread the source.</summary>
    public abstract (string Name, string Advice) Reader { get; }

    /// <summary>Why a simulator may rightly differ from synthesis on this source, or null if no reason is found.</summary>
    public abstract string? Race { get; }

    protected Workspace Workspace => workspace;

    protected string RowsFile => workspace["rows.txt"];

    protected string TraceFile => workspace["trace.txt"];

    public static string[] BitsOf(Boundary boundary, bool inputs) =>
        [.. boundary.Ports.Where(port => port.Direction == Direction.Input == inputs).SelectMany(port => port.Bits.Reverse())];

    /// <summary>Applies rows of inputs in turn. There are fewer instants if the source ends the run with an error.</summary>
    /// <exception cref="NotSimulatedException">The simulator gives no instant at all.</exception>
    public Instant[] Run(Boundary boundary, string[] rows)
    {
        workspace.Write("rows.txt", string.Concat(rows.Select(row => $"0{row}\n")));
        workspace.Write("trace.txt", "");
        ProgramRun last = Simulate(boundary, rows.Length);
        int inputs = BitsOf(boundary, inputs: true).Length;
        int outputs = BitsOf(boundary, inputs: false).Length;
        Instant[] trace =
        [
            .. File.ReadLines(TraceFile)
                .TakeWhile(line => line.Length == inputs + outputs)
                .Select(line => new Instant(line[..inputs], line[inputs..].ToLowerInvariant())),
        ];
        return trace is not [] ? trace : throw Failure(last);
    }

    /// <summary>
    /// Has the simulator read <see cref="RowsFile"/> and write <see cref="TraceFile"/>. Each row has a 0 before it, so that none
    /// is empty. A line of the trace has the inputs that were applied, and then the outputs.
    /// </summary>
    protected abstract ProgramRun Simulate(Boundary boundary, int rows);

    protected ProgramRun Start(OutsideProgram program, params IEnumerable<string> arguments)
    {
        try
        {
            TimeSpan limit = options.TimeLimit < LongestRun ? options.TimeLimit : LongestRun;
            return program.Run(arguments, new Allowance(limit, options.MemoryLimit, ""), cancellation);
        }
        catch (InputException stopped)
        {
            throw new NotSimulatedException(stopped.Message.Trim());
        }
    }

    protected NotSimulatedException Failure(ProgramRun run)
    {
        string? message = $"{run.Errors}\n{run.Output}"
            .Split('\n')
            .Where(line => line.Any(char.IsLetter) && !line.Contains("warning", StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            .FirstOrDefault();
        string? cause = message is null
            ? null
            : workspace.Translate(message).Replace(workspace[""], "", StringComparison.Ordinal);
        return new(
            cause is null ? $"{Simulator} shows other ports than were read." : $"{Simulator} cannot run it: {cause.Trim()}"
        );
    }
}
