using System.ComponentModel;
using System.Diagnostics;

namespace GateSim.Support;

/// <summary>A program that GateSim starts. Its arguments go to it one by one, and never through a shell.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Command">Its name on the path, which is also that of Debian's package.</param>
/// <param name="Purpose">What it is needed for, as the start of a sentence.</param>
internal sealed record OutsideProgram(string Name, string Command, string Purpose)
{
    /// <summary>The environment variable that can name the program's file in place of the path.</summary>
    public string Variable => $"GATESIM_{Command.ToUpperInvariant()}";

    /// <summary>Runs it to its end.</summary>
    /// <exception cref="InputException">It is not installed, or takes longer than the limit.</exception>
    public (bool Succeeded, string Output, string Errors) Run(
        IEnumerable<string> arguments,
        TimeSpan limit,
        CancellationToken cancellation
    )
    {
        using Process process = Start(arguments);
        process.StandardInput.Close();
        (Task<string> output, Task<string> errors) = (
            process.StandardOutput.ReadToEndAsync(CancellationToken.None),
            process.StandardError.ReadToEndAsync(CancellationToken.None)
        );
        using CancellationTokenRegistration interrupt = cancellation.Register(() => process.Kill(entireProcessTree: true));
        if (!process.WaitForExit(limit))
        {
            process.Kill(entireProcessTree: true);
            throw new InputException($"{Name} has not finished after {limit.TotalSeconds:N0} s, and was stopped.");
        }

        cancellation.ThrowIfCancellationRequested();
        return (process.ExitCode == 0, output.GetAwaiter().GetResult(), errors.GetAwaiter().GetResult());
    }

    /// <summary>The first line that it prints about its version.</summary>
    public string Version(string option, TimeSpan limit) =>
        Run([option], limit, CancellationToken.None).Output.Split('\n')[0].Trim();

    private Process Start(IEnumerable<string> arguments)
    {
        string? chosen = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } file ? file : null;

        // Given a bare name, the runtime would also look in the working folder, among the files that are being read.
        string? program = chosen
            ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? $"{Command}.exe" : Command))
                .FirstOrDefault(File.Exists);
        try
        {
            return Process.Start(
                new ProcessStartInfo(program ?? throw Missing("is not on the path"), arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw Missing($"cannot be started as {Spelling.Quote(program!)}");
        }
    }

    private InputException Missing(string cause) =>
        new(
            $"{Purpose} needs {Name}, which {cause}. Install it with 'sudo apt-get install {Command}', or name it in {Variable}."
        );
}
