using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace GateSim.Formal.Solving;

internal enum Answer
{
    Unsat,
    Sat,
    Unknown,
}

/// <summary>
/// The whole boundary to Z3: scripts in, answers out. It keeps to the package's native layer, because its object
/// layer needs entry points that the older library of Linux distributions lacks.
/// </summary>
internal sealed class Z3Solver : IDisposable
{
    private readonly CancellationToken stop;
    private readonly Timer interrupter;
    private readonly Lock gate = new();
    private readonly IntPtr context;
    private bool isDisposed;

    static Z3Solver() => NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, Z3Library.Resolve);

    public Z3Solver(CancellationToken stop)
    {
        this.stop = stop;
        try
        {
            context = NewContext();
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            throw new InputException(
                Environment.GetEnvironmentVariable(Z3Library.Setting) is [_, ..] named
                    ? $"{Z3Library.Setting} names {Spelling.Quote(named)}, which cannot be loaded as the Z3 library."
                    : "proofs need the Z3 library, which is not installed. Install libz3-4 (Debian, Ubuntu), z3-libs (Fedora) "
                        + $"or z3 (Arch, Homebrew), or name its file in {Z3Library.Setting}."
            );
        }

        // Z3 forgets an interrupt that comes between two queries, so one is sent again and again.
        interrupter = new Timer(_ => InterruptIfStopped(), null, TimeSpan.Zero, TimeSpan.FromMilliseconds(50));
    }

    /// <summary>Decides a query. A new scope and a fixed tactic cost a fraction of a reset and the default one.</summary>
    /// <param name="script">The declarations and assertions.</param>
    /// <param name="effort">
    /// The most conflicts, so that giving up does not depend on the machine. 0 is no limit. Z3's rlimit will not do: it is
    /// one setting for the whole process, so solvers on other threads would change it.
    /// </param>
    public Answer Check(string script, int effort)
    {
        string sat = effort == 0 ? "sat" : $"(using-params sat :max_conflicts {effort})";
        return Run($"(pop)(push)\n{script}(check-sat-using (then simplify bit-blast {sat}))").Trim() switch
        {
            "unsat" => Answer.Unsat,
            "sat" => Answer.Sat,
            _ => Answer.Unknown,
        };
    }

    /// <summary>After <see cref="Answer.Sat"/>, the values of some one-bit constants. Null if Z3 was interrupted.</summary>
    public bool[]? ValuesOf(IReadOnlyList<string> names)
    {
        bool[] values =
            names.Count == 0
                ? []
                : [.. Run($"(get-value ({string.Join(' ', names)}))").Split("#b").Skip(1).Select(rest => rest[0] == '1')];
        return values.Length == names.Count ? values : null;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            interrupter.Dispose();
            Native.Z3_del_context(context);
        }
    }

    private static IntPtr NewContext()
    {
        IntPtr configuration = Native.Z3_mk_config();
        IntPtr context = Native.Z3_mk_context(configuration);
        Native.Z3_del_config(configuration);

        // The default handler ends the process, even for a query that is only interrupted.
        Native.LIB.Z3_set_error_handler(context, null);
        Native.Z3_eval_smtlib2_string(context, "(set-logic QF_BV)(push)");
        return context;
    }

    private string Run(string commands)
    {
        try
        {
            return stop.IsCancellationRequested ? "" : Native.Z3_eval_smtlib2_string(context, commands);
        }
        catch (Z3Exception) when (stop.IsCancellationRequested)
        {
            return "";
        }
    }

    private void InterruptIfStopped()
    {
        lock (gate)
        {
            if (stop.IsCancellationRequested && !isDisposed)
            {
                Native.LIB.Z3_interrupt(context);
            }
        }
    }
}
