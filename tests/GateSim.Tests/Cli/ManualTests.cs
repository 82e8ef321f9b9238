using System.Text.RegularExpressions;

namespace GateSim.Tests.Cli;

public partial class ManualTests
{
    private static string[] CommandNames =>
        [.. ListedCommand().Matches(Tool.Run("--help").Out.Split("Commands:")[1]).Select(match => match.Value)];

    [Test]
    public void The_examples_of_the_README_run_in_their_order()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        string[][] commands = Manual.Commands("README.md");
        Assert.That(commands, Has.Length.GreaterThan(4));
        Assert.That(commands.Select(words => Outside.Run(scratch, Tool.Program, words)), Has.None.Empty);
    }

    [Test]
    public void Every_command_has_an_example_that_parses_and_a_place_in_the_manual()
    {
        Assert.That(
            CommandNames,
            Is.SupersetOf("code devices build estimate simulate decode verify equiv fer patterns merge sweep".Split(' '))
        );
        foreach (string name in CommandNames)
        {
            string help = Tool.Run($"{name} --help").Out;
            string example = help.Split('\n').Single(line => line.Contains($"Example: gatesim {name}", StringComparison.Ordinal));
            Assert.That(
                Flag().Matches(example).Select(flag => flag.Value),
                Is.SubsetOf(Flag().Matches(help.Split("Options:")[1]).Select(flag => flag.Value))
            );
            Assert.That(Manual.Text("docs/commands.md"), Does.Contain($"| `{name} "));
        }
    }

    [Test]
    public void Every_link_leads_somewhere()
    {
        foreach (
            string page in Directory
                .GetFiles(Path.Join(Outside.Repository, "docs"))
                .Concat(["README.md", "reports/README.md", "netlists/README.md"])
                .Select(page => Path.Combine(Outside.Repository, page))
        )
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(page)))
            {
                string target =
                    link.Groups["file"].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), link.Groups["file"].Value);
                Assert.That(target, Does.Exist, page);
                if (link.Groups["heading"].Success)
                {
                    Assert.That(
                        File.ReadLines(target).Where(line => line.StartsWith('#')).Select(line => line.TrimStart('#', ' ')),
                        Has.Some.EqualTo(link.Groups["heading"].Value.Replace('-', ' ')).IgnoreCase,
                        page
                    );
                }
            }
        }
    }

    [TestCase("gatesim est", "estimate")]
    [TestCase("gatesim estimate tanner-155 --dev", "--device")]
    [TestCase("gatesim fer qc-1296-r", "qc-1296-r50 qc-1296-r75")]
    [TestCase("gatesim decode x --decoder pg", "pgab pgdbf")]
    [TestCase("gatesim code my", "my.alist")]
    public void Bash_completes(string line, string expected)
    {
        using var scratch = new Scratch();
        scratch.Write("my.alist", "");
        const string Script = """
            PATH=$0:$PATH; source <(gatesim completions bash)
            COMP_LINE=$1 COMP_POINT=${#1} COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _gatesim; echo "${COMPREPLY[@]}"
            """;
        Assert.That(
            Outside.Run(scratch, "bash", "-c", Script, Path.GetDirectoryName(Tool.Program), line).Trim(),
            Is.EqualTo(expected)
        );
    }

    [GeneratedRegex(@"(?<=^  )[a-z]+", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();

    [GeneratedRegex(@"(?<=\s)--?[a-z][a-z0-9-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"(\]\(|src="")(?!https:)(?<file>[^)""#]*)(#(?<heading>[^)]*))?[)""]")]
    private static partial Regex LocalLink();
}
