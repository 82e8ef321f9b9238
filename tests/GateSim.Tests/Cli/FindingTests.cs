namespace GateSim.Tests.Cli;

/// <summary>The inputs with which the fuzzer once crashed a parser, each in the folder of its parser.</summary>
public class FindingTests
{
    private static readonly string Folder = Path.Join(Outside.Repository, "tests/GateSim.Tests/Findings");

    private static IEnumerable<string> Findings =>
        Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Folder, file)).Order();

    [Test]
    public void A_finding_is_read_or_refused([ValueSource(nameof(Findings))] string finding)
    {
        using var scratch = new Scratch();
        Assert.DoesNotThrow(() =>
            Parsers.Try(Path.GetDirectoryName(finding), File.ReadAllBytes(Path.Join(Folder, finding)), scratch.Folder)
        );
    }
}
