using System.ComponentModel;
using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;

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

    /// <summary>The folder that it runs in, if that is not the present one.</summary>
    public string? Folder { get; init; }

    /// <summary>What it gets as its standard input.</summary>
    public string Input { get; init; } = "";

    /// <summary>The file that is run, or null if there is none.</summary>
    public string? Location =>
        (ChosenFile ?? Environment.GetEnvironmentVariable(Variable)) is not { Length: > 0 } chosen ? OnPath(Command)
        : File.Exists(chosen) ? Path.GetFullPath(chosen)
        : OnPath(chosen);

    /// <summary>Runs it to its end. With an allowance, it is held to that, and does not outlive this process.</summary>
    /// <exception cref="InputException">It is not installed, cannot be started, or needs more than it is allowed.</exception>
    public ProgramRun Run(IEnumerable<string> arguments, Allowance? allowance, CancellationToken cancellation)
    {
        string[] words = [.. Leash(allowance), Location ?? throw Missing(), .. arguments];
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(allowance?.Time ?? Timeout.InfiniteTimeSpan);
        try
        {
            BufferedCommandResult result = Cli.Wrap(words[0])
                .WithArguments(words[1..])
                .WithWorkingDirectory(Folder ?? Environment.CurrentDirectory)
                .WithStandardInputPipe(PipeSource.FromString(Input))
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(Encoding.UTF8, limit.Token)
                .GetAwaiter()
                .GetResult();
            if (allowance is not null && !result.IsSuccess && OutOfMemory().IsMatch(result.StandardError + result.StandardOutput))
            {
                throw Stopped($"needs more than {allowance.MemoryBytes / BytesInGigabyte:0.##} GB of memory", allowance);
            }

            return new ProgramRun(result.IsSuccess, result.StandardOutput, result.StandardError);
        }
        catch (OperationCanceledException) when (allowance is not null && !cancellation.IsCancellationRequested)
        {
            throw Stopped($"has not finished after {allowance.Time.TotalSeconds:N0} s", allowance);
        }
        catch (Win32Exception error)
        {
            throw new InputException(words[0], null, $"cannot be run: {error.GetBaseException().Message}");
        }
    }

    /// <summary>Its name and version number, as it prints them when asked with an option.</summary>
    public string Version(string option, Allowance allowance) =>
        $"{Name} {VersionNumber().Match(Run([option], allowance, CancellationToken.None).Output).Value}";

    /// <summary>Given a bare name, the runtime would also look in the working folder, among the user's files.</summary>
    private static string? OnPath(string command) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.GetFullPath(Path.Join(folder, OperatingSystem.IsWindows() ? $"{command}.exe" : command)))
            .FirstOrDefault(File.Exists);

    /// <summary>
    /// The words that have Linux bound a program's memory, and kill it when the thread that started it ends, even by a signal
    /// that cannot be caught. The bound on processor time ends the programs that it starts in turn.
    /// </summary>
    private static string[] Leash(Allowance? allowance) =>
        allowance is not null && OnPath("setpriv") is { } setpriv && OnPath("prlimit") is { } prlimit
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
