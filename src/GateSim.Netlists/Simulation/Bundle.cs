namespace GateSim.Netlists.Simulation;

/// <summary>
/// Gates of one level that read mostly the same slots, as those of a check node do. One kernel computes them all, and loads each
/// operand once. Bundles of one shape differ only in their slots.
/// </summary>
internal sealed class Bundle
{
    /// <summary>Compiling a kernel takes as long as a million operations, so only so many functions and shapes get one.</summary>
    private const int MostKernels = 96;
    private const int FewestUses = 16;

    /// <summary>More operands than this would not stay in the 16 vector registers of AVX2.</summary>
    private const int MostOperands = 10;
    private const int MostGates = 8;

    private Bundle(SlotGate gate) => Add(gate);

    public List<SlotGate> Gates { get; } = [];

    public List<int> Operands { get; } = [];

    /// <summary>The tables of the gates, and which operands each reads.</summary>
    public string Shape => field ??= string.Join(' ', Gates.Select(ShapeOf));

    /// <summary>The slots of the operands, and then those of the results.</summary>
    public IEnumerable<int> Slots => Operands.Concat(Gates.Select(gate => gate.Result));

    /// <summary>All operations, level by level.</summary>
    public static Bundle[][] LevelsOf(GateSchedule schedule)
    {
        List<Bundle>[] levels = [.. schedule.Levels().Select(Gather)];
        IEnumerable<Bundle> shared = levels.SelectMany(level => level).Where(bundle => bundle.Gates.Count > 1);
        HashSet<string> common = Common(shared.Select(bundle => bundle.Shape));
        return Array.ConvertAll(levels, level => level.SelectMany(SplitIfRare).ToArray());

        IEnumerable<Bundle> SplitIfRare(Bundle bundle) =>
            bundle.Gates.Count == 1 || common.Contains(bundle.Shape) ? [bundle] : bundle.Gates.Select(gate => new Bundle(gate));
    }

    /// <summary>The kinds, of functions or of shapes, that occur often enough to be worth a kernel of their own.</summary>
    public static HashSet<T> Common<T>(IEnumerable<T> kinds)
        where T : notnull
    {
        IEnumerable<KeyValuePair<T, int>> frequent = kinds.CountBy(kind => kind).Where(uses => uses.Value >= FewestUses);
        return [.. frequent.OrderByDescending(uses => uses.Value).Take(MostKernels).Select(uses => uses.Key)];
    }

    /// <summary>A gate joins the latest bundle of one of its operands, if that has most of them.</summary>
    private static List<Bundle> Gather(IEnumerable<SlotGate> level)
    {
        List<Bundle> bundles = [];
        Dictionary<int, Bundle> latest = [];
        foreach (SlotGate gate in level)
        {
            Bundle? bundle = gate
                .Operands.Select(latest.GetValueOrDefault)
                .FirstOrDefault(bundle => bundle?.Suits(gate) ?? false);
            if (bundle is null)
            {
                bundle = new Bundle(gate);
                bundles.Add(bundle);
            }
            else
            {
                bundle.Add(gate);
            }

            foreach (int slot in gate.Operands)
            {
                latest[slot] = bundle;
            }
        }

        return bundles;
    }

    private bool Suits(SlotGate gate)
    {
        int shared = gate.Operands.Count(Operands.Contains);
        return 2 * shared > gate.Operands.Length
            && Operands.Count + gate.Operands.Length - shared <= MostOperands
            && Gates.Count < MostGates;
    }

    private void Add(SlotGate gate)
    {
        Gates.Add(gate);
        Operands.AddRange(Array.FindAll(gate.Operands, slot => !Operands.Contains(slot)));
    }

    private string ShapeOf(SlotGate gate) =>
        $"{gate.Table:x}:{new string(Array.ConvertAll(gate.Operands, slot => (char)('a' + Operands.IndexOf(slot))))}";
}
