using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using GateSim.Benchmarks.Estimates;
using GateSim.Fpga.Devices;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Formats.Elaboration.Vhdl;
using GateSim.Tests.Hdl.Differential;

namespace GateSim.Benchmarks;

/// <summary>Runs many designs in Icarus Verilog or GHDL beside GateSim's netlists of them, before and after mapping.</summary>
internal static partial class HdlBenchmark
{
    private const int DesignsAtOnce = 8;
    private const int Rows = 600;

    public static Command Command() =>
        new("hdl", "Simulates sources beside their netlists. GATESIM_YOSYS and GATESIM_GHDL choose the programs.")
        {
            Generated(),
            Folders(),
            Cores(),
        };

    private static Command Generated()
    {
        Option<bool> vhdl = new("--vhdl") { Description = "VHDL in place of Verilog" };
        Option<int> first = new("--first") { Description = "The first seed" };
        Option<int> count = new("--count") { Description = "The number of designs", DefaultValueFactory = _ => 20_000 };
        Option<bool> print = new("--print") { Description = "Only print the designs" };
        var command = new Command("generated", "Designs from seeds") { vhdl, first, count, print };
        command.SetAction(given =>
        {
            int[] seeds = [.. Enumerable.Range(given.GetValue(first), given.GetValue(count))];
            if (given.GetValue(print))
            {
                Console.Write(RandomDesign.TextOf(given.GetValue(vhdl), seeds));
                return 0;
            }

            return Tally(seeds.Chunk(DesignsAtOnce), group => Compare(given.GetValue(vhdl), group));
        });
        return command;
    }

    private static Command Folders()
    {
        Argument<DirectoryInfo[]> folders = new("FOLDER")
        {
            Description = "Each module with outputs in these is a design, and each such entity that no other uses",
        };
        var command = new Command("folders", "Other projects' test designs, such as Yosys's tests/simple") { folders };
        command.SetAction(given =>
            Tally(given.GetValue(folders)!.SelectMany(DesignsIn), design =>
                [(design.Name, Run(design.Files, new HdlOptions { Top = design.Top }))]
            )
        );
        return command;
    }

    private static Command Cores()
    {
        Argument<DirectoryInfo> clones = new("CLONES")
        {
            Description = "The folder with a clone of each repository in OWNER/NAME",
        };
        Argument<string[]> lists = new("LIST")
        {
            Description = "More lists of cores than the benchmarks' own",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command("cores", "The public cores of the accuracy tables") { clones, lists };
        command.SetAction(given =>
        {
            using var sources = new Scratch();
            string[] all = [PublicCore.OwnList("Ice40Cores"), PublicCore.OwnList("OtherCores"), .. given.GetValue(lists)!];
            PublicCore[] cores =
            [
                .. all.SelectMany(list => PublicCore.Read(list, given.GetValue(clones)!, sources))
                    .DistinctBy(core => string.Join(' ', core.Arguments)),
            ];
            return Tally(cores, core =>
                [(core.Name, Run(core.Files, new HdlOptions { Top = core.Top, Parameters = core.Settings }))]
            );
        });
        return command;
    }

    private static SideBySide Run(string[] files, HdlOptions options) =>
        SideBySide.Run(files, options, DeviceCatalog.Load("xc7a200t"), Rows);

    /// <summary>A group that does not agree is run again design by design, to find which.</summary>
    private static (string, SideBySide)[] Compare(bool isVhdl, int[] seeds)
    {
        SideBySide all = RandomDesign.Compare(isVhdl, seeds);
        if (all.Agreement == Agreement.Agrees || seeds is [_])
        {
            return
            [
                .. seeds.Select((seed, index) => ($"seed {seed}", index == 0 ? all : all with { Bits = 0, ComparedBits = 0 })),
            ];
        }

        (string Name, SideBySide Result)[] alone = [.. seeds.SelectMany(seed => Compare(isVhdl, [seed]))];
        return alone.All(design => design.Result.Agreement == Agreement.Agrees)
            ? [($"{seeds.Length} seeds from {seeds[0]}", all), .. alone[1..]]
            : alone;
    }

    /// <summary>A VHDL design is also given those files of its folder that have packages or entities that it names.</summary>
    private static IEnumerable<(string Name, string[] Files, string Top)> DesignsIn(DirectoryInfo folder)
    {
        Dictionary<string, string> texts = folder
            .GetFiles()
            .Where(file => NetlistFile.IsHdl(file.Name) && !file.Name.StartsWith("tb_", StringComparison.Ordinal))
            .OrderBy(file => file.Name)
            .ToDictionary(file => file.FullName, file => Comment().Replace(File.ReadAllText(file.FullName), ""));
        foreach ((string path, string text) in texts)
        {
            string[] files = [.. Needed(path, [])];
            foreach (
                string top in UnitsIn(text, "module", "entity")
                    .Where(unit => HasOutputs(unit, text) && !IsPartOfAnother(unit, path))
            )
            {
                yield return ($"{folder.Name}/{Path.GetFileName(path)} {top}", files, top);
            }
        }

        // A VHDL entity that another uses may need that one's generics.
        bool IsPartOfAnother(string unit, string path) =>
            NetlistFile.IsVhdl(path)
            && texts.Values.Any(text => VhdlSyntax.Tokenize(text).Instantiated().Contains(unit.ToLowerInvariant()));

        static bool HasOutputs(string unit, string text) =>
            Regex.IsMatch(
                text,
                $@"\b(module\s+{unit}\b((?!endmodule).)*?\b(output|inout)"
                    + $@"|entity\s+{unit}\s+is((?!\bend\b).)*?:\s*(out|inout|buffer))\b",
                RegexOptions.Singleline | RegexOptions.IgnoreCase
            );

        HashSet<string> Needed(string path, HashSet<string> found)
        {
            HashSet<string> words = [.. Word().Matches(texts[path].ToLowerInvariant()).Select(word => word.Value)];
            words.ExceptWith(UnitsIn(texts[path].ToLowerInvariant(), "entity", "package"));
            found.Add(path);
            foreach (
                string other in texts.Keys.Where(other =>
                    !found.Contains(other) && UnitsIn(texts[other].ToLowerInvariant(), "entity", "package").Any(words.Contains)
                )
            )
            {
                Needed(other, found);
            }

            return found;
        }
    }

    private static IEnumerable<string> UnitsIn(string text, params string[] kinds) =>
        Unit()
            .Matches(text)
            .Where(unit => kinds.Contains(unit.Groups[1].Value.ToLowerInvariant()))
            .Select(unit => unit.Groups[2].Value)
            .Distinct();

    /// <summary>Prints each design that does not agree, and the counts. The exit code is 1 if any differs.</summary>
    private static int Tally<T>(IEnumerable<T> jobs, Func<T, (string Name, SideBySide Result)[]> run)
    {
        ConcurrentQueue<SideBySide> results = [];
        Parallel.ForEach(
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job =>
            {
                foreach ((string name, SideBySide result) in run(job))
                {
                    results.Enqueue(result);
                    if (result.Agreement != Agreement.Agrees)
                    {
                        Console.WriteLine($"{result.Agreement}: {name}: {result.Detail}");
                    }
                }
            }
        );
        IEnumerable<string> counts = Enum.GetValues<Agreement>()
            .Select(kind => $"{kind} {results.Count(result => result.Agreement == kind)}");
        double share = (double)results.Sum(result => result.ComparedBits) / Math.Max(1, results.Sum(result => result.Bits));
        Console.WriteLine(
            $"{results.Count} designs: {string.Join(", ", counts)}. Both sides define {share:P0} of the bits of those that agree."
        );
        return results.Any(result => result.Agreement == Agreement.Differs) ? 1 : 0;
    }

    [GeneratedRegex(
        @"^\s*(module)\s+(\w+)\b(?!`)|^\s*(?<1>entity|package)\s+(?<2>\w+)\s+is",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
