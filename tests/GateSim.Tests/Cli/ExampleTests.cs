namespace GateSim.Tests.Cli;

/// <summary>The files in netlists/ are what the commands in its README write today.</summary>
public class ExampleTests
{
    [Test]
    public void The_examples_are_current()
    {
        string folder = Path.Join(Outside.Repository, "netlists");
        string[][] commands = Manual.Commands("netlists/README.md");
        Assert.That(commands, Is.Not.Empty);
        foreach (string[] words in commands)
        {
            // The last word is the file that is written, after -o.
            using var scratch = new Scratch();
            string[] arguments =
            [
                .. words[1..^2].Select(word => File.Exists(Path.Join(folder, word)) ? Path.Join(folder, word) : word),
            ];
            string written = Tool.Run(words[0], [.. arguments, words[^2], scratch[words[^1]]]) is { Exit: not 0 } failed
                ? failed.Error
                : File.ReadAllText(scratch[words[^1]]);
            Assert.That(
                File.ReadAllText(Path.Join(folder, words[^1])),
                Is.EqualTo(written),
                $"In netlists/, run: gatesim {string.Join(' ', words)}"
            );
        }
    }
}
