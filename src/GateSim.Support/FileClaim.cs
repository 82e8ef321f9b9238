namespace GateSim.Support;

/// <summary>
/// The sole right to keep a file up to date. The file is replaced at every save, so the lock is on a hidden one beside it.
/// The system frees it however its process ends.
/// </summary>
internal sealed class FileClaim : IDisposable
{
    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static readonly int[] InUse = [11, 35, unchecked((int)0x80070020)];

    private readonly FileStream? held;

    public FileClaim(string path)
    {
        try
        {
            string real = RealPath.Of(path);
            held = new FileStream(
                Path.Join(Path.GetDirectoryName(real), $".{Path.GetFileName(real)}.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
            AppDomain.CurrentDomain.ProcessExit += Release;
        }
        catch (IOException error) when (InUse.Contains(error.HResult))
        {
            throw new InputException(path, null, "another run is using this checkpoint. Wait for it, or name another file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Where nothing can be written, a finished checkpoint may still be read, and a save reports the cause.
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Release;
        held?.Dispose();
    }

    private void Release(object? sender, EventArgs occasion) => held?.Dispose();
}
