using System.Globalization;
using System.Text;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// Gates of one level that read mostly the same slots, as those of a check node do. One kernel computes them all, and loads each
/// operand once. Bundles of one shape differ only in their slots.
/// </summary>
internal sealed class Bundle
{
    /// <summary>Compiling a kernel takes as long as running a million operations, so only so many get one, of functions and of shapes.</summary>
    private const int MostKernels = 96;
    private const int FewestUses = 16;

    /// <summary>With more, they would not stay in the 16 vector registers of AVX2.</summary>
    private const int MostOperands = 10;
    private const int MostGates = 8;

    private Bundle(Operation gate) => Add(gate);

    public List<Operation> Gates { get; } = [];

    public List<int> Operands { get; } = [];

    /// <summary>The tables of the gates, and which operands each reads.</summary>
    public string Shape => field ??= DescribeShape();

    /// <summary>Its operands, and then its results.</summary>
    public IEnumerable<int> Slots => Operands.Concat(Gates.Select(gate => gate.Result));

    /// <summary>All operations, level by level.</summary>
    public static Bundle[][] LevelsOf(Schedule schedule)
    {
        List<Bundle>[] levels = [.. schedule.Levels().Select(Gather)];
        HashSet<string> common = Common(
            levels.SelectMany(level => level).Where(bundle => bundle.Gates.Count > 1).Select(bundle => bundle.Shape)
        );
        return Array.ConvertAll(levels, level =>
            level
                .SelectMany(bundle =>
                    bundle.Gates.Count == 1 || common.Contains(bundle.Shape)
                        ? [bundle]
                        : bundle.Gates.Select(gate => new Bundle(gate))
                )
                .ToArray()
        );
    }

    /// <summary>Those that are worth a kernel of their own.</summary>
    public static HashSet<T> Common<T>(IEnumerable<T> kinds)
        where T : notnull =>
        [
            .. kinds
                .CountBy(kind => kind)
                .Where(uses => uses.Value >= FewestUses)
                .OrderByDescending(uses => uses.Value)
                .Take(MostKernels)
                .Select(uses => uses.Key),
        ];

    /// <summary>A gate joins the latest bundle of one of its operands, if that has most of them.</summary>
    private static List<Bundle> Gather(IEnumerable<Operation> level)
    {
        List<Bundle> bundles = [];
        Dictionary<int, Bundle> latest = [];
        foreach (Operation gate in level)
        {
            Bundle? bundle = gate
                .Operands.Select(latest.GetValueOrDefault)
                .FirstOrDefault(bundle => bundle?.Suits(gate) ?? false);
            if (bundle is null)
            {
                bundles.Add(bundle = new Bundle(gate));
            }
            else
            {
                bundle.Add(gate);
            }

            Array.ForEach(gate.Operands, slot => latest[slot] = bundle);
        }

        return bundles;
    }

    private bool Suits(Operation gate)
    {
        int shared = gate.Operands.Count(Operands.Contains);
        return 2 * shared > gate.Operands.Length
            && Operands.Count + gate.Operands.Length - shared <= MostOperands
            && Gates.Count < MostGates;
    }

    private void Add(Operation gate)
    {
        Gates.Add(gate);
        Operands.AddRange(Array.FindAll(gate.Operands, slot => !Operands.Contains(slot)));
    }

    private string DescribeShape()
    {
        var text = new StringBuilder();
        foreach (Operation gate in Gates)
        {
            text.Append(CultureInfo.InvariantCulture, $" {gate.Table:x}:");
            Array.ForEach(gate.Operands, slot => text.Append((char)('a' + Operands.IndexOf(slot))));
        }

        return text.ToString();
    }
}
