namespace GateSim.Support;

/// <summary>Folders that results go into.</summary>
internal static class OutputFolder
{
    /// <summary>Makes sure that a folder exists, and tells whether it is new.</summary>
    public static bool Create(string path)
    {
        Require.That(path.Length > 0, "a folder", "an empty text", "given by its name");
        try
        {
            bool isNew = !Directory.Exists(path);
            Directory.CreateDirectory(path);
            return isNew;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                null,
                File.Exists(path) ? "this is a file, not a folder." : $"cannot make this folder: {error.Message}"
            );
        }
    }

    public static void RemoveIfEmpty(string? path)
    {
        if (Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
        }
    }
}
