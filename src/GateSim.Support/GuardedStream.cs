namespace GateSim.Support;

/// <summary>A stream to write to, whose failures are one message that names the file and the cause.</summary>
internal sealed class GuardedStream(Stream inner, string path) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Does something to a file that is being written.</summary>
    public static T Guard<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unwritable(path, error);
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public static void Guard(string path, Action action) => Guard(path, () =>
        {
            action();
            return true;
        });

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unwritable(path, error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => Guard(path, inner.Flush);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Unwritable(string path, Exception error) =>
        new(
            path,
            null,
            "cannot write here: "
                + error switch
                {
                    DirectoryNotFoundException or FileNotFoundException => "the folder does not exist.",
                    UnauthorizedAccessException => "permission denied.",

                    // This is how the runtime reports EFBIG.
                    ArgumentOutOfRangeException => "the file would be larger than the limit on file size (ulimit -f).",

                    // The runtime adds the path, which would be the draft's.
                    _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}.",
                }
        );
}
