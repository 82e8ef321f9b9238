using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Support;

/// <summary>
/// A folder in which some names belong to one result. It lists the checksums of what it wrote, and replaces or removes only a
/// file that still has its listed one.
/// </summary>
internal sealed class OwnedFolder : IDisposable
{
    private const string ListHeader = "format_version 1";

    private readonly string path;
    private readonly string listPath;
    private readonly string owner;
    private readonly Regex reserved;
    private readonly bool isNew;

    /// <summary>Makes the folder if need be, and checks that the result can go into it.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="owner">What the result is, as in "report". The list is named after it.</param>
    /// <param name="names">A pattern for every name that the result may need.</param>
    /// <param name="identity">The result's own name, if it has a list to itself. It may then replace all that this lists.</param>
    /// <exception cref="InputException">The folder cannot be written, or a file of someone else's is in the way.</exception>
    public OwnedFolder(string path, string owner, string names, string? identity = null)
    {
        this.path = path;
        this.owner = owner;
        listPath = Path.Join(path, $".gatesim-{owner}{(identity is null ? "" : $"-{identity}")}");
        IEnumerable<string> earlier = identity is null ? [] : Listed().Select(entry => Regex.Escape(entry.Split(' ')[^1]));
        reserved = new Regex($"^({string.Join('|', [names, .. earlier])})$", RegexOptions.IgnoreCase);
        isNew = OutputFolder.Create(path);
        new OutputFile(listPath).Dispose();
        Replaceable();
    }

    public bool Reserves(string name) => reserved.IsMatch(name);

    /// <summary>Writes a result's files, in place of an earlier one's.</summary>
    /// <exception cref="InputException">A file cannot be written, or one of someone else's has come into the way.</exception>
    public void Write(IReadOnlyDictionary<string, string> files)
    {
        // While files are being replaced, the list vouches for the old and the new, so an interruption strands neither.
        string[] old = Replaceable();
        string[] listed = Listed();
        string[] fresh = [.. files.Select(file => Entry(file.Key, Encoding.UTF8.GetBytes(file.Value)))];
        WriteList([.. listed, .. fresh]);
        foreach ((string name, string text) in files)
        {
            OutputFile.Write(Path.Join(path, name), writer => writer.Write(text));
        }

        foreach (string stale in old.Except(files.Keys))
        {
            File.Delete(Path.Join(path, stale));
        }

        WriteList([.. listed.Where(entry => !reserved.IsMatch(entry.Split(' ')[^1])), .. fresh]);
    }

    /// <summary>Removes the folder again if it was made for a result that never came.</summary>
    public void Dispose() => OutputFolder.RemoveIfEmpty(isNew ? path : null);

    private static string Entry(string name, byte[] content) => $"{Convert.ToHexStringLower(SHA256.HashData(content))}  {name}";

    private InputException InTheWay(string file)
    {
        string cause = $"the {owner} would replace this file, which it did not write or which has changed since.";
        return new(file, null, $"{cause} Move it, or choose another folder.");
    }

    private string[] Listed()
    {
        string text = Path.Exists(listPath) ? InputFile.ReadText(listPath) : ListHeader;
        return text.ReplaceLineEndings("\n").TrimEnd().Split('\n') is [ListHeader, .. var entries]
            ? entries
            : throw InTheWay(listPath);
    }

    private void WriteList(string[] entries) =>
        OutputFile.Write(listPath, writer => writer.WriteLine(string.Join(writer.NewLine, [ListHeader, .. entries])));

    /// <summary>The files whose names the result needs. Each must be one that it wrote.</summary>
    private string[] Replaceable()
    {
        HashSet<string> listed = [.. Listed()];
        FileSystemInfo[] needed = Array.FindAll(new DirectoryInfo(path).GetFileSystemInfos(), file => Reserves(file.Name));
        return Array.ConvertAll(needed, file => IsOwn(file) ? file.Name : throw InTheWay(Path.Join(path, file.Name)));

        bool IsOwn(FileSystemInfo file) =>
            file is FileInfo { LinkTarget: null, Length: > 0 }
            && listed.Contains(Entry(file.Name, File.ReadAllBytes(file.FullName)));
    }
}
