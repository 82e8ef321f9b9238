using System.Diagnostics;

namespace GateSim.Benchmarks.Estimates;

/// <summary>A folder for peers' slow runs. None is made twice, so it must be emptied when an input changes.</summary>
internal sealed class PeerRuns(DirectoryInfo? kept) : IDisposable
{
    private readonly Scratch scratch = new();

    public string this[string file] => Path.Join(Folder, file);

    private string Folder => kept is null ? scratch.Folder : Directory.CreateDirectory(kept.FullName).FullName;

    /// <summary>Runs a program that writes a file, and returns that file's text, however the program ended.</summary>
    public string Make(string file, TimeSpan patience, string program, params string[] arguments)
    {
        if (!File.Exists(this[file]))
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    WorkingDirectory = Folder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            if (!process.WaitForExit(patience))
            {
                process.Kill();
                process.WaitForExit();
            }
        }

        return File.ReadAllText(this[file]);
    }

    public void Dispose() => scratch.Dispose();
}
