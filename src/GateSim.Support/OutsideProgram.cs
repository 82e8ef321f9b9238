using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GateSim.Support;

/// <summary>What one run of an outside program may take.</summary>
/// <param name="Time">The time until it is stopped.</param>
/// <param name="MemoryBytes">The memory for its data.</param>
/// <param name="Advice">What to tell a user whose input needs more.</param>
internal sealed record Allowance(TimeSpan Time, long MemoryBytes, string Advice);

/// <summary>How a run of an outside program ended, and what it printed.</summary>
internal sealed record ProgramRun(bool Succeeded, string Output, string Errors);

/// <summary>A program that GateSim starts. Its arguments go to it one by one, and never through a shell.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Command">Its name on the path, which is also that of Debian's package.</param>
/// <param name="Purpose">What it is needed for, as the start of a sentence.</param>
internal sealed partial record OutsideProgram(string Name, string Command, string Purpose)
{
    private const double BytesInGigabyte = 1 << 30;

    /// <summary>The environment variable that can name the program's file in place of the path.</summary>
    public string Variable => $"GATESIM_{Command.ToUpperInvariant()}";

    /// <summary>The file to run in place of the one that the variable or the path names.</summary>
    public string? ChosenFile { get; init; }

    /// <summary>The file that is run, or null if there is none.</summary>
    public string? Location =>
        (ChosenFile ?? Environment.GetEnvironmentVariable(Variable)) is not { Length: > 0 } chosen ? OnPath(Command)
        : File.Exists(chosen) ? Path.GetFullPath(chosen)
        : OnPath(chosen);

    /// <summary>Runs it to its end. It does not outlive this process.</summary>
    /// <exception cref="InputException">It is not installed, or needs more than it is allowed.</exception>
    public ProgramRun Run(IEnumerable<string> arguments, Allowance allowance, CancellationToken cancellation)
    {
        string[] command = [.. Leash(allowance), Location ?? throw Missing(), .. arguments];
        using Process process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.StandardInput.Close();
        Task<string> output = ReadAside(process.StandardOutput);
        Task<string> errors = ReadAside(process.StandardError);
        using CancellationTokenRegistration interrupt = cancellation.Register(() => process.Kill(entireProcessTree: true));
        if (!process.WaitForExit(allowance.Time))
        {
            process.Kill(entireProcessTree: true);
            throw Stopped($"has not finished after {allowance.Time.TotalSeconds:N0} s", allowance);
        }

        cancellation.ThrowIfCancellationRequested();
        var run = new ProgramRun(process.ExitCode == 0, output.GetAwaiter().GetResult(), errors.GetAwaiter().GetResult());
        return !run.Succeeded && OutOfMemory().IsMatch(run.Errors + run.Output)
            ? throw Stopped($"needs more than {allowance.MemoryBytes / BytesInGigabyte:0.##} GB of memory", allowance)
            : run;
    }

    /// <summary>Its name and version number, as it prints them when asked with an option.</summary>
    public string Version(string option, Allowance allowance) =>
        $"{Name} {VersionNumber().Match(Run([option], allowance, CancellationToken.None).Output).Value}";

    /// <summary>Given a bare name, the runtime would also look in the working folder, among the files that are being read.</summary>
    private static string? OnPath(string command) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? $"{command}.exe" : command))
            .FirstOrDefault(File.Exists);

    /// <summary>
    /// The words that have Linux bound a program's memory, and kill it when the thread that started it ends, even by a signal
    /// that cannot be caught. The bound on processor time ends the programs that it starts in turn.
    /// </summary>
    private static string[] Leash(Allowance allowance) =>
        OnPath("setpriv") is { } setpriv && OnPath("prlimit") is { } prlimit
            ?
            [
                setpriv,
                "--pdeathsig=KILL",
                prlimit,
                $"--data={allowance.MemoryBytes}",
                $"--cpu={(long)allowance.Time.TotalSeconds + 2}",
                "--core=0",
                "--",
            ]
            : [];

    /// <summary>A thread of its own does not wait for the pool, whose threads may all be waiting for programs.</summary>
    private static Task<string> ReadAside(StreamReader stream) =>
        Task.Factory.StartNew(stream.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private InputException Stopped(string cause, Allowance allowance) =>
        new($"{Name} {cause}, and was stopped. {allowance.Advice}");

    private InputException Missing() =>
        new(
            $"{Purpose} needs {Name}, which is not to be found. "
                + $"Install it with 'sudo apt-get install {Command}', or name it in {Variable}."
        );

    /// <summary>What the runtimes of C++ and of Ada print when memory is refused.</summary>
    [GeneratedRegex("bad_alloc|STORAGE_ERROR.*(heap|memory)|ran out of memory")]
    private static partial Regex OutOfMemory();

    [GeneratedRegex(@"[0-9]+\.[0-9]+(\.[0-9]+)?")]
    private static partial Regex VersionNumber();
}
