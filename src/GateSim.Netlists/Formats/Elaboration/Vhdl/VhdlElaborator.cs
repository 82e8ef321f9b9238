using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using GateSim.Netlists.Formats.Elaboration.Checking;
using GateSim.Netlists.Formats.Elaboration.Verilog;

namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>Has GHDL elaborate VHDL into gates. As Verilog, that then goes the way of any other.</summary>
internal sealed partial class VhdlElaborator(Workspace workspace, string[] paths, HdlOptions options, CancellationToken stop)
{
    /// <summary>VHDL-93 may use words that VHDL-2008 reserves. If both fail, the newer one's error is shown.</summary>
    private static readonly string[] Standards = ["08", "93c"];

    private readonly GhdlProgram ghdl = new(workspace, paths[0], options);
    private readonly SourceText[] sources = [.. paths.Select(InputFile.ReadText).Select(VhdlSyntax.Tokenize)];

    public HdlDesign Read()
    {
        if (!options.Defines.IsEmpty || !options.IncludeFolders.IsEmpty)
        {
            throw InputFile.Fault(
                paths[0],
                $"this is VHDL, and {OptionName.Define} and {OptionName.Include} apply only to Verilog."
            );
        }

        string[] entities = [.. sources.SelectMany(source => source.Entities().Select(name => source[name])).Distinct()];
        string[] unused = [.. entities.Except(sources.SelectMany(source => source.Instantiated()))];
        string top = TopModule.Choose(options.Top?.ToLowerInvariant(), entities, unused, paths[0]);
        SourceText home = sources.Last(source => source.Entities().Any(name => source[name] == top));
        int entity = home.Entities().Last(name => home[name] == top);
        string[] generics = [.. options.Parameters.Select(set => $"-g{set.Key}={ValueOf(set.Key, set.Value, home, entity)}")];
        (ProgramRun run, string standard, string[] warnings) = Synthesize(top, generics);
        List<GhdlModule> modules = Translating(() => GhdlModule.Parse(run.Output));
        RequireWholeConstants(modules);
        string verilog = Translating(() => GhdlTranslator.Translate(modules, module => IsEmpty(module, entities)));
        var elaborator = new YosysElaborator(workspace, new YosysProgram(workspace, paths[0], options, stop), paths[0]);
        string vendorCells = VendorCells.Declare(modules.Where(module => module.Gates is []).Select(module => module.Name));
        string translated = workspace.Write("translated.v", verilog + vendorCells);
        elaborator.Unroll([$"read_verilog -defer {translated}"], $"\\{modules[0].Name} ");
        var bench = new GhdlBench(workspace, ghdl, options, stop)
        {
            Sources = sources,
            Top = (home, entity),
            Standard = standard,
            Generics = generics,
            HasClockOnSignal = GhdlClocks.AnyIsDerived(modules),
        };
        return new HdlDesign(workspace, paths[0], elaborator.Finish([], warnings), elaborator, bench);
    }

    /// <summary>GHDL takes a value as VHDL spells it, but without quotes. A whole number may also be spelled as in C.</summary>
    private static string ValueOf(string name, string value, SourceText home, int entity)
    {
        VhdlObject generic = home.ObjectsIn(home.ListOf(entity, "generic"))
            .FirstOrDefault(generic => generic.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        BigInteger number = 0;
        bool isHexadecimal =
            value is ['0', 'x' or 'X', .. var digits]
            && BigInteger.TryParse($"0{digits}", NumberStyles.HexNumber, null, out number);
        return home[generic.Subtype.Start.Value] switch
        {
            "integer" or "natural" or "positive" when isHexadecimal => number.ToString(CultureInfo.InvariantCulture),
            "boolean" when value is "0" or "1" => value == "1" ? "true" : "false",
            "std_logic" or "std_ulogic" or "bit" when value is [var level] => $"'{level}'",
            _ => value is ['"', _, .., '"'] ? value[1..^1] : value,
        };
    }

    private (ProgramRun Run, string Standard, string[] Warnings) Synthesize(string top, string[] generics)
    {
        string package = workspace.Write("repairs.vhd", MendedOperator.PackageText);
        string? messages = null;
        foreach (string standard in Standards)
        {
            var repairs = new VhdlRepairs(sources) { SplitConstants = ghdl.IsOld ? new SplitConstants(sources) : null };
            ProgramRun run = Run(standard, repairs);
            messages ??= run.Errors;

            // GHDL 2.0 cannot work every mended operator out on constants, and one may be ambiguous where the IEEE's is not.
            while (!run.Succeeded && repairs.Operators.Count > 0)
            {
                MendedOperator? culprit = MendedOperator.OnLine(GhdlProgram.LineOfErrorIn(package, run.Errors));
                if (culprit is null || !repairs.Operators.Remove(culprit))
                {
                    repairs.Operators.Clear();
                    repairs.SplitConstants = null;
                }

                run = Run(standard, repairs);
                messages = GhdlProgram.LineOfErrorIn(package, messages) > 0 ? run.Errors : messages;
            }

            if (run.Succeeded)
            {
                string[] unmended =
                [
                    .. MendedOperator.All.Except(repairs.Operators).Select(left => left.Name.Trim('"')).Distinct(),
                ];
                string what = repairs.Operators is []
                    ? "the repairs of its known faults"
                    : $"the repair of {Spelling.Names(unmended)}";
                string doubt =
                    $"{ghdl.Version} refuses this design with {what}, so only the source check stands against those faults.";
                return (run, standard, [.. unmended is [] ? [] : new[] { doubt }, .. ghdl.WarningsIn(run.Errors)]);
            }
        }

        throw ghdl.Fault(messages!);

        ProgramRun Run(string standard, VhdlRepairs repairs)
        {
            IEnumerable<string> files = sources.Select(
                (source, index) =>
                    workspace.Alias(workspace.Write($"source{index}.vhd", source.With(repairs.Apply)), paths[index])
            );
            string[] flags = ["--synth", .. ghdl.Dialect(standard), "--no-formal", "--out=raw", "--disp-noinline"];
            return GhdlProgram.Program.Run([.. flags, .. generics, package, .. files, "-e", top], options.Allowance, stop);
        }
    }

    private T Translating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (FormatException error)
        {
            throw InputFile.Fault(paths[0], $"the netlist from {ghdl.Version} cannot be read: {error.Message}. {ghdl.Advice}");
        }
    }

    /// <summary>Whether a module is of an entity whose architectures have no statement. GHDL adds generics to its name.</summary>
    private bool IsEmpty(GhdlModule module, string[] entities)
    {
        string? entity = entities
            .Where(name => $"{module.Name}_".StartsWith($"{name}_", StringComparison.OrdinalIgnoreCase))
            .MaxBy(name => name.Length);
        return sources.All(source =>
            source
                .Architectures()
                .Where(opening => source[opening - 1] == entity)
                .All(opening => source[source.Next(opening, "begin") + 1] == "end")
        );
    }

    /// <summary>
    /// GHDL 2.0 takes a constant of 64, 96 or more bits in whole words of 32 for 0 if only its top word is not. Nothing is left
    /// of it in the netlist, and a random input would seldom show that.
    /// </summary>
    private void RequireWholeConstants(List<GhdlModule> modules)
    {
        const int WordBits = 32;
        IEnumerable<int> widths =
            from gate in modules.SelectMany(module => module.Gates)
            where gate.Kind == GhdlGate.Constant && gate.Values[0].All(digit => digit == '0')
            select gate.Outputs[0].Width;
        HashSet<int> zeros = [.. widths.Where(width => width > WordBits && width % WordBits == 0)];
        if (zeros.Count == 0 || !ghdl.IsOld)
        {
            return;
        }

        foreach ((SourceText source, string path) in sources.Zip(paths))
        {
            foreach (int token in SourceText.Positions(0..source.Count))
            {
                string literal = source[token].Replace("_", "", StringComparison.Ordinal);
                int bitsOfDigit = literal[0] == 'x' ? 4 : 1;
                string digits = BitString().Match(literal).Groups[1].Value;
                int significant = digits.TrimEnd('0').Length * bitsOfDigit;
                if (zeros.Contains(digits.Length * bitsOfDigit) && significant is > 0 and <= WordBits)
                {
                    string cause =
                        $"{ghdl.Version} takes the constant {source[token]} for 0, as it does any of 64, 96 or more bits "
                        + $"that is 0 below its top 32. {GhdlProgram.NewerRelease} reads it right.";
                    throw new InputException(path, source.LineOf(token), cause);
                }
            }
        }
    }

    [GeneratedRegex(@"\A[xb]?""([0-9a-f]+)""\z")]
    private static partial Regex BitString();
}
