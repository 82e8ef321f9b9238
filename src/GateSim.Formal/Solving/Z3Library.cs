using System.Reflection;
using System.Runtime.InteropServices;

namespace GateSim.Formal.Solving;

/// <summary>
/// Finds Z3's shared library. The package brings it for Windows and macOS on x64. Elsewhere it is the system's, whose name
/// differs: <c>libz3.so.4</c> on Debian, and on Fedora and Arch one with the release, such as <c>libz3.so.4.13</c>.
/// </summary>
internal static class Z3Library
{
    public const string Setting = "GATESIM_Z3";

    private const string SystemFolders =
        "/usr/local/lib64:/usr/local/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu:/usr/lib/aarch64-linux-gnu:"
        + "/usr/lib:/opt/homebrew/lib";

    public static IntPtr Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (Environment.GetEnvironmentVariable(Setting) is [_, ..] named)
        {
            return NativeLibrary.TryLoad(named, out IntPtr chosen) ? chosen : throw new DllNotFoundException();
        }

        foreach (string candidate in new[] { name, "libz3.so.4" }.Concat(FilesIn(Folders())))
        {
            if (NativeLibrary.TryLoad(candidate, assembly, searchPath, out IntPtr handle))
            {
                return handle;
            }
        }

        return IntPtr.Zero;
    }

    /// <summary>The library under any name, folder by folder, and the latest release first.</summary>
    public static IEnumerable<string> FilesIn(IEnumerable<string> folders) => folders.Where(Directory.Exists).SelectMany(FilesIn);

    private static IEnumerable<string> FilesIn(string folder) =>
        from file in Directory.EnumerateFiles(folder, "libz3.*", new EnumerationOptions { IgnoreInaccessible = true })
        where Path.GetFileName(file).Split('.').Any(part => part is "so" or "dylib")
        orderby Version.TryParse(file.Split(".so.")[^1], out Version? release) ? release : null descending
        select file;

    private static IEnumerable<string> Folders()
    {
        string[] conda = Environment.GetEnvironmentVariable("CONDA_PREFIX") is { } prefix ? [Path.Join(prefix, "lib")] : [];
        string[] named = (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "").Split(':');
        return [.. named, .. conda, .. SystemFolders.Split(':')];
    }
}
