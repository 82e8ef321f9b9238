namespace GateSim.Netlists.Formats.Blif;

/// <summary>Checks, before flattening, that every cell is known and that the result will be within the limits.</summary>
internal sealed class BlifHierarchy
{
    private readonly string path;
    private readonly Dictionary<BlifModel, (long Size, int Depth)> measured = [];
    private readonly List<BlifModel> open = [];
    private readonly OrderedDictionary<string, (int Line, int Count)> unknown = [];

    public BlifHierarchy(List<BlifModel> models, string path, string? top)
    {
        this.path = path;
        foreach (BlifModel model in models.Where(model => !model.IsBlackBox))
        {
            if (!Models.TryAdd(model.Name, model))
            {
                throw Fault(model.Line, $"model {Spelling.Quote(model.Name)} is defined twice. Remove or rename one of the two.");
            }
        }

        // The format makes the first model the top one, but Yosys writes them by name unless it is told which is.
        HashSet<string> used = [.. models.SelectMany(model => model.Statements.OfType<BlifInstance>(), (_, inner) => inner.Cell)];
        BlifModel[] unused = [.. models.Where(model => !model.IsBlackBox && !used.Contains(model.Name))];
        Top =
            top is not null && Models.Count > 1
                ? Models[TopModule.Choose(top, [.. Models.Keys], [], path)]
                : unused.FirstOrDefault(models[0]);
        OtherTops = top is null ? [.. unused.Skip(1).Select(model => model.Name)] : [];
        if (Top.Name.StartsWith("$abstract", StringComparison.Ordinal))
        {
            throw Fault(Top.Line, "Yosys wrote this model empty, before elaborating it. Run 'synth -flatten -top NAME' first.");
        }

        Measure(Top, Top.Line);
        if (unknown.Count > 0)
        {
            (string first, (int line, _)) = unknown.GetAt(0);
            string cells = Spelling.Counted(unknown.Select(cell => (cell.Key, cell.Value.Count)));
            string lowering = $"In Yosys, '{YosysCells.LoweringOf(unknown.Keys)}' lowers it to gates.";
            throw Spelling.Closest(first, Models.Keys.Where(name => name != Top.Name && !used.Contains(name))) is { } meant
                ? Fault(line, $"unknown cell {cells}. Did you mean '{meant}'?")
                : Fault(line, $"unknown cell {cells}: no model in the file gives its logic. {lowering}");
        }
    }

    public BlifModel Top { get; }

    /// <summary>The models that could have been meant as the top just as well.</summary>
    public string[] OtherTops { get; }

    public Dictionary<string, BlifModel> Models { get; } = [];

    private (long Size, int Depth) Measure(BlifModel model, int line)
    {
        if (open.Contains(model))
        {
            IEnumerable<string> cycle = open.SkipWhile(outer => outer != model).Append(model).Select(step => step.Name);
            throw Fault(line, $"a model includes itself: {string.Join(" -> ", cycle.Select(Spelling.Quote))}.");
        }

        bool isKnown = measured.TryGetValue(model, out (long Size, int Depth) total);
        if (open.Count + total.Depth > NetlistFile.MaxDepth)
        {
            throw Fault(line, $"the hierarchy is deeper than the limit of {NetlistFile.MaxDepth}.");
        }

        if (isKnown)
        {
            return total;
        }

        open.Add(model);
        total = (1 + Math.Max(model.Nets.Count, model.Statements.Count), 1);
        foreach (BlifInstance instance in model.Statements.OfType<BlifInstance>())
        {
            (long size, int depth) = Models.TryGetValue(instance.Cell, out BlifModel? inner)
                ? Measure(inner, instance.Line)
                : CheckCell(instance);
            total = (total.Size + size, Math.Max(total.Depth, depth + 1));
        }

        open.RemoveAt(open.Count - 1);
        if (total.Size > NetlistFile.MaxNets)
        {
            string name = Spelling.Quote(model.Name);
            throw Fault(model.Line, $"model {name} flattens to more than the limit of {NetlistFile.MaxNets} nets.");
        }

        measured[model] = total;
        return total;
    }

    private InputException Fault(int line, string cause) => new(path, line, cause);

    private (long Size, int Depth) CheckCell(BlifInstance instance)
    {
        if (YosysCells.Gate(instance.Cell) is null && YosysCells.FlipFlop(instance.Cell) is null)
        {
            (int line, int count) = unknown.GetValueOrDefault(instance.Cell, (instance.Line, 0));
            unknown[instance.Cell] = (line, count + 1);
        }

        return default;
    }
}
