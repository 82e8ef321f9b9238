using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace GateSim.Support;

/// <summary>
/// A hidden file that is to take another's place. It is removed when its process ends. One that is killed cannot do that,
/// so a draft's name says whose it is, and a later run that writes the same file clears it away.
/// </summary>
internal sealed class Draft : IDisposable
{
    private readonly string path;

    public Draft(string destination)
    {
        path = Path.Join(
            Path.GetDirectoryName(destination),
            $"{StemOf(destination)}{Environment.ProcessId}-{Path.GetRandomFileName()}"
        );
        Stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        AppDomain.CurrentDomain.ProcessExit += Remove;
    }

    public FileStream Stream { get; }

    /// <summary>Checks that a draft can be made, and removes those of the same file that killed runs have left.</summary>
    public static void Prepare(string destination)
    {
        new Draft(destination).Dispose();
        string folder = Path.GetDirectoryName(destination)!;
        string stem = StemOf(destination);
        foreach (string orphan in Directory.EnumerateFiles(folder, $"{stem}*", new EnumerationOptions { AttributesToSkip = 0 }))
        {
            if (int.TryParse(Path.GetFileName(orphan)[stem.Length..].Split('-')[0], out int process) && !IsRunning(process))
            {
                TryDelete(orphan);
            }
        }
    }

    public void Replace(string destination)
    {
        Stream.Dispose();
        if (!OperatingSystem.IsWindows() && File.Exists(destination))
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(destination));
        }

        File.Move(path, destination, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        AppDomain.CurrentDomain.ProcessExit -= Remove;
        TryDelete(path);
    }

    private static string StemOf(string destination)
    {
        byte[] owner = SHA256.HashData(Encoding.UTF8.GetBytes($"{Environment.MachineName}:{destination}"));
        return $".gatesim-{Convert.ToHexStringLower(owner)[..12]}-";
    }

    private static bool IsRunning(int process)
    {
        try
        {
            // One that has ended, and that nothing has waited for yet, still has its number but no memory.
            using var found = Process.GetProcessById(process);
            return found.VirtualMemorySize64 > 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private static void TryDelete(string file)
    {
        try
        {
            File.Delete(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its folder is gone, or it is someone else's. Neither is a reason to fail the work.
        }
    }

    private void Remove(object? sender, EventArgs occasion) => TryDelete(path);
}
