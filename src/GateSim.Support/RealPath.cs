namespace GateSim.Support;

/// <summary>Where a path leads.</summary>
internal static class RealPath
{
    /// <summary>Linux follows no more, and calls the rest a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>The absolute path with every link followed, those among its folders too. The file need not exist.</summary>
    public static string Of(string path)
    {
        var rest = new Stack<string>();
        string real = Enter(Path.IsPathRooted(path) ? path : Path.Join(Environment.CurrentDirectory, path), "");
        int links = 0;
        while (rest.TryPop(out string? name))
        {
            string next = name == ".." ? Path.GetDirectoryName(real) ?? real : Path.Join(real, name);
            real =
                new FileInfo(next).LinkTarget is not { } target ? next
                : ++links <= MostLinks ? Enter(target, real)
                : throw new InputException(path, null, "this is a symbolic link that leads in a circle.");
        }

        return real;

        string Enter(string steps, string from)
        {
            string root = Path.GetPathRoot(steps) ?? "";
            string[] names = steps[root.Length..].Split(['/', Path.DirectorySeparatorChar]);
            foreach (string name in names.Where(name => name is not ("" or ".")).Reverse())
            {
                rest.Push(name);
            }

            return root.Length > 0 ? Path.GetFullPath(root) : from;
        }
    }

    /// <summary>Whether a path is, or leads to, a device or a stream that the process was given, such as /dev/stdout.</summary>
    public static bool IsDevice(string path) =>
        new[] { Path.GetFullPath(path), Of(path) }.Any(place =>
            Path.GetDirectoryName(place) is "/dev" or "/dev/fd" or "/dev/pts" or ['/', 'p', 'r', 'o', 'c', '/', ..]
        );
}
