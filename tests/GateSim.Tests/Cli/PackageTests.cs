using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GateSim.Tests.Cli;

public partial class PackageTests
{
    [Test, Category(Outside.Slow)]
    public void The_tool_and_the_libraries_work_from_their_packages_alone()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        CopySources(new DirectoryInfo(Outside.Repository), scratch["clone"]);
        Dotnet("pack", scratch["clone/GateSim.sln"], "--output", scratch["feed"], "--disable-build-servers");
        string[] publish = Manual
            .Blocks("README.md", "sh")
            .SelectMany(block => block.Split('\n'))
            .Single(line => line.StartsWith("dotnet publish", StringComparison.Ordinal))
            .Split(' ');
        Dotnet([
            .. publish[1..^1].Select(word => word.StartsWith("src/", StringComparison.Ordinal) ? scratch[$"clone/{word}"] : word),
            scratch["alone"],
            "--disable-build-servers",
        ]);
        File.Copy(scratch["clone/examples/receiver.v"], scratch["receiver.v"]);
        Directory.Delete(scratch["clone"], recursive: true);

        // Other packages come from the cache that the build has filled, and ours are kept out of it.
        string cache = Dotnet("nuget", "locals", "global-packages", "--list").Split("global-packages:")[1].Trim();
        scratch.Write(
            "nuget.config",
            $"""
            <configuration>
              <packageSources><clear/><add key="ours" value="feed"/><add key="cache" value="{cache}"/></packageSources>
            </configuration>
            """
        );
        string version = Tool.Run("code tanner-155 --json").Get<string>("gatesim_version");
        Dotnet("tool", "install", "GateSim.Cli", "--version", version, "--tool-path", "tools", "--configfile", "nuget.config");
        string tool = scratch[$"tools/{Path.GetFileName(Tool.Program)}"];
        Assert.That(Outside.Run(scratch, tool, "--version").Trim(), Is.EqualTo(version));
        Assert.That(
            Tool.WithoutTimes(JsonNode.Parse(Outside.Run(scratch, tool, "estimate", "tanner-155", "--json"))).ToString(),
            Is.EqualTo(Tool.Run("estimate tanner-155 --json").Repeatable.ToString())
        );
        Assert.That(
            (string)JsonNode.Parse(Outside.Run(scratch, tool, "verify", "tanner-155", "--json"))["verdict"],
            Is.EqualTo("proved")
        );

        // The build that stands alone is moved away from its folder, and told of no runtime.
        Outside.Require("yosys");
        File.Move(scratch["alone/gatesim"], scratch["gatesim"]);
        foreach (string[] program in new[] { [tool], new[] { "env", "DOTNET_ROOT=/nonexistent", scratch["gatesim"] } })
        {
            Assert.That(
                Outside.Run(scratch, program[0], [.. program[1..], "estimate", "receiver.v", "--report", "page"]),
                Does.Contain("page/index.html")
            );
            Assert.That(File.ReadAllText(scratch["page/index.html"]), Does.Contain("class Explorer").And.Contain("queue"));
            Directory.Delete(scratch["page"], recursive: true);
        }

        // Today's manual and that of each release show programs, which must all run against today's packages.
        foreach ((int index, string manual) in Manual.Releases.Append(Path.Join(Outside.Repository, "docs")).Index())
        {
            string folder = $"library{index}";
            Assert.That(RunProgram(folder, Path.Join(manual, "library.md")), Does.Contain("MHz").And.Contain("Proved"), manual);
            Assert.That(scratch[$"{folder}/study/index.html"], Does.Exist);
            if (File.Exists(Path.Join(manual, "own-decoder.md")))
            {
                folder = $"own{index}";
                string printed = RunProgram(folder, Path.Join(manual, "own-decoder.md"));
                Assert.That(printed, Does.Contain("failing patterns").And.Contain("LUTs").And.Contain("Proved"), manual);
                Assert.That(File.ReadAllText(scratch[$"{folder}/gale/fer-rates.svg"]), Does.Contain("gale").And.Contain("gab"));
                Assert.That(Outside.Run(scratch, tool, "resume", $"{folder}/gale.json"), Does.Contain("gale"));
            }
        }

        Assert.That(scratch[$"library{Manual.Releases.Length}/tanner/tanner.html"], Does.Exist);
        Assert.That(Directory.GetFiles(scratch["restored"], "GateSim.*.xml", SearchOption.AllDirectories), Has.Length.EqualTo(8));

        string Dotnet(params string[] arguments) => Outside.Run(scratch, "dotnet", arguments);

        // A program is a page's own examples, one after another, with its types last as C# wants them.
        string RunProgram(string folder, string page)
        {
            Directory.CreateDirectory(scratch[folder]);
            ILookup<bool, string> lines = string.Concat(
                    Manual.Blocks(page, "csharp").OrderBy(block => block.Contains("class ", StringComparison.Ordinal))
                )
                .Split('\n')
                .ToLookup(UsingDirective().IsMatch);
            scratch.Write($"{folder}/Program.cs", string.Join('\n', lines[true].Distinct().Concat(lines[false])));
            scratch.Write(
                $"{folder}/{folder}.csproj",
                $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
                    <Nullable>enable</Nullable><TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                    <RestorePackagesPath>../restored</RestorePackagesPath>
                  </PropertyGroup>
                  <ItemGroup><PackageReference Include="GateSim.Reports" Version="{version}" /></ItemGroup>
                </Project>
                """
            );
            return Outside.Run(scratch, "bash", "-c", "cd $0 && dotnet run --disable-build-servers", folder);
        }
    }

    /// <summary>Copies what a fresh clone would have, uncommitted changes included.</summary>
    private static void CopySources(DirectoryInfo from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (FileInfo file in from.GetFiles())
        {
            file.CopyTo(Path.Join(to, file.Name));
        }

        string[] unwanted = ["bin", "obj", "artifacts", ".git", ".vs"];
        foreach (DirectoryInfo inner in from.GetDirectories().ExceptBy(unwanted, inner => inner.Name))
        {
            CopySources(inner, Path.Join(to, inner.Name));
        }
    }

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();
}
