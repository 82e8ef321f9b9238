namespace GateSim.Tests.Support;

/// <summary>A folder that lasts as long as a test.</summary>
internal sealed class Scratch(string prefix = "gatesim-") : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory(prefix).FullName;

    public string this[string name] => Path.Join(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
