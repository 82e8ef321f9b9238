using System.Text.RegularExpressions;

namespace GateSim.Tests.Cli;

public partial class ManualTests
{
    private static string[] CommandNames =>
        [.. ListedCommand().Matches(Tool.Run("--help").Out.Split("Commands:")[1].Split("\n\n")[0]).Select(match => match.Value)];

    /// <summary>The commands must print each line of each block of text. From HDL its digits depend on Yosys.</summary>
    [TestCase("README.md", Category = Outside.Slow)]
    [TestCase("docs/tutorials/cost.md")]
    [TestCase("docs/tutorials/split.md", Category = Outside.Slow)]
    [TestCase("docs/tutorials/link-budget.md", Category = Outside.Slow)]
    public void The_commands_of_a_page_run_in_their_order_and_print_what_it_shows(string page)
    {
        Outside.RequireZ3();
        Array.ForEach(["yosys", "z3", "iverilog"], program => Outside.Require(program));
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch["examples"], Path.Join(Outside.Repository, "examples"));
        string[] lines =
        [
            .. Manual
                .Blocks(page, "sh")
                .SelectMany(block => block.Split('\n'))
                .Select(line =>
                    line.Replace("dotnet run --project src/GateSim.Cli -c Release --", "gatesim", StringComparison.Ordinal)
                )
                .Where(line => line.Split(' ')[0] is not ("" or "dotnet" or "tests/run" or "export")),
        ];
        Assert.That(lines, Has.Length.GreaterThan(3));
        string script = string.Join(
            '\n',
            lines.Select(line =>
                line.EndsWith("# exits with 1", StringComparison.Ordinal)
                    ? $"status=0; {line.Split('#')[0]} || status=$?; test $status = 1"
                    : line
            )
        );
        string printed = Outside.Run(scratch, "bash", "-ec", $"PATH=$0:$PATH\n{script}", Path.GetDirectoryName(Tool.Program));
        string[] shown =
        [
            .. Manual.Blocks(page, "text").SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
        ];
        Assert.That(shown.Select(Comparable).Distinct(), Is.Not.Empty.And.SubsetOf(printed.Split('\n').Select(Comparable)));

        string Comparable(string line) =>
            page.EndsWith("cost.md", StringComparison.Ordinal) ? Regex.Replace(line, @"[\d,. +-]+", " ") : line;
    }

    [Test]
    public void The_glossary_has_every_term_that_the_tool_explains() =>
        Assert.That(
            GateSim.Reports.Glossary.All.Where(term =>
                !Regex.IsMatch(
                    Manual.Text("docs/glossary.md"),
                    $@"^\|[^|]*\b{term}\b",
                    RegexOptions.Multiline | RegexOptions.IgnoreCase
                )
            ),
            Is.Empty
        );

    [Test]
    public void Every_command_has_an_example_that_parses_and_a_place_in_the_manual()
    {
        Assert.That(
            CommandNames,
            Is.SupersetOf("code devices build estimate simulate decode verify equiv fer patterns merge sweep compare".Split(' '))
        );
        foreach (string name in CommandNames)
        {
            string help = Tool.Run($"{name} --help").Out;
            string example = help.Split('\n')
                .Single(line =>
                    line.Contains($"gatesim {name} ", StringComparison.Ordinal)
                    && !line.Contains("[options]", StringComparison.Ordinal)
                );
            Assert.That(help, Does.Contain("Example:"));
            Assert.That(help.Split('\n').Except([example]), Has.All.Length.AtMost(80));
            Assert.That(
                Flag().Matches(example).Select(flag => flag.Value),
                Is.SubsetOf(Flag().Matches(help.Split(example)[1]).Select(flag => flag.Value))
            );
            Assert.That(Manual.Text("docs/commands.md"), Does.Contain($"| `{name} "));
        }
    }

    [Test]
    public void Every_command_and_option_that_a_release_showed_is_still_there()
    {
        string[][] commands = [.. Manual.Releases.SelectMany(release => Manual.Commands(Path.Join(release, "commands.md")))];
        Assert.That(commands, Has.Length.GreaterThan(50));
        foreach (IGrouping<string, string[]> command in commands.GroupBy(words => words[0]))
        {
            Assert.That(CommandNames, Does.Contain(command.Key));
            Assert.That(
                command.SelectMany(words => words).Where(word => Flag().IsMatch($" {word}")).Distinct(),
                Is.SubsetOf(Flag().Matches(Tool.Run($"{command.Key} --help").Out).Select(flag => flag.Value)),
                command.Key
            );
        }
    }

    [Test]
    public void Every_link_leads_somewhere()
    {
        string[] manual = Directory.GetFiles(Path.Join(Outside.Repository, "docs"), "*.md", SearchOption.AllDirectories);
        string[] others = ["README.md", "CHANGELOG.md", "reports/README.md", "netlists/README.md"];
        foreach (string page in manual.Concat(others).Select(page => Path.Combine(Outside.Repository, page)))
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(page)))
            {
                string target =
                    link.Groups["file"].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), link.Groups["file"].Value);
                Assert.That(target, Does.Exist, page);
                if (link.Groups["heading"].Success)
                {
                    Assert.That(
                        File.ReadLines(target)
                            .Where(line => line.StartsWith('#'))
                            .Select(line => line.TrimStart('#', ' ').Replace('-', ' ')),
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
