using System.Text.RegularExpressions;
using GateSim.Fpga.Packing;
using GateSim.Reports.Drawing;

namespace GateSim.Reports.Explorer;

/// <summary>A row of the table of modules.</summary>
/// <param name="Label">Its name within its parent.</param>
/// <param name="Parent">The position of that row, or -1.</param>
/// <param name="Depth">The rows above it in the hierarchy.</param>
/// <param name="Usage">Its path, and its resources with all that it contains.</param>
/// <param name="Family">If it contains no other row, the path that it shares with its numbered siblings.</param>
internal sealed record ModuleRow(string Label, int Parent, int Depth, UnitUsage Usage, string? Family);

/// <summary>A design's units as a hierarchy. Many instances that differ only in a number share a row and a colour.</summary>
internal sealed partial class ModuleTree
{
    private const int FewestGathered = 4;

    /// <summary>Of more siblings the smallest are summed, which keeps the table short. Each can still be searched for.</summary>
    private const int MostSiblings = 64;

    private const int MostColors = 7;

    private readonly List<ModuleRow> rows = [];
    private readonly Dictionary<string, (int Row, string Family)> places = [];
    private readonly Dictionary<string, int> swatches;

    public ModuleTree(IReadOnlyCollection<UnitUsage> units)
    {
        AddChildren(
            -1,
            [.. units.Select(unit => (unit.Name.Split('/', StringSplitOptions.RemoveEmptyEntries), unit))],
            "",
            "",
            gathers: true
        );
        Families =
        [
            .. units
                .GroupBy(unit => places[unit.Name].Family, UnitUsage.Sum)
                .OrderByDescending(family => (family.Luts, family.FlipFlops)),
        ];
        string[] colored = [.. Families.Take(MostColors).Select(family => Wording.Module(family.Name))];
        Key =
        [
            .. colored.Zip(Styles.ForModules().Of(colored), (name, style) => new Swatch(Palette.Kinds[style!.Value], name)),
            .. Families.Length > MostColors ? [new Swatch(Palette.Others, "(others)")] : Array.Empty<Swatch>(),
        ];
        swatches = Families.Index().ToDictionary(family => family.Item.Name, family => Math.Min(family.Index, MostColors));
    }

    /// <summary>The rows, each before those that it contains, and larger siblings first.</summary>
    public IReadOnlyList<ModuleRow> Rows => rows;

    /// <summary>The resources of each set of numbered siblings, largest first.</summary>
    public UnitUsage[] Families { get; }

    public Swatch[] Key { get; }

    /// <summary>What the modules are, as far as that is known.</summary>
    public IReadOnlyDictionary<string, string> Meanings { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The row of a unit. A pad's may have no resources, and then has none.</summary>
    public int RowOf(string unit) => places.TryGetValue(unit, out (int Row, string) place) ? place.Row : -1;

    public string FamilyOf(string unit) => places.GetValueOrDefault(unit).Family ?? "";

    public int SwatchOf(string family) => swatches.GetValueOrDefault(family, -1);

    private void AddChildren(int parent, (string[] Below, UnitUsage Unit)[] units, string path, string family, bool gathers)
    {
        ILookup<string, string> kin = units.Select(unit => unit.Below.FirstOrDefault("")).Distinct().ToLookup(Stem);
        IGrouping<string, (string[] Below, UnitUsage Unit)>[] children =
        [
            .. units
                .GroupBy(unit =>
                    unit.Below.FirstOrDefault("") is var name && gathers && kin[Stem(name)].Count() >= FewestGathered
                        ? Stem(name)
                        : unit.Below.FirstOrDefault("")
                )
                .OrderByDescending(child => child.Sum(unit => unit.Unit.Luts)),
        ];
        foreach (IGrouping<string, (string[] Below, UnitUsage Unit)> child in children.Take(MostSiblings))
        {
            string name = child.Key;
            int members = gathers ? kin[child.Key].Count() : 0;
            (string inner, string innerFamily) =
                name.Length == 0
                    ? (path, family)
                    : (Hierarchy.Join(path, name), Hierarchy.Join(family, gathers ? name : Stem(name)));
            bool isLeaf = members < FewestGathered && child.All(unit => unit.Below.Length <= 1);
            string label =
                name.Length == 0 ? (parent < 0 ? Wording.Module("") : "(its own logic)")
                : members < FewestGathered ? name
                : $"{name} ({members:N0})";
            int row = Add(label, inner, child, isLeaf ? innerFamily : null, _ => innerFamily);
            if (members >= FewestGathered)
            {
                AddChildren(row, [.. child], path, family, gathers: false);
            }
            else if (!isLeaf)
            {
                AddChildren(row, [.. child.Select(unit => (unit.Below[1..], unit.Unit))], inner, innerFamily, gathers: true);
            }
        }

        if (children.Length > MostSiblings)
        {
            string label = $"({children.Length - MostSiblings:N0} others)";
            Add(label, Hierarchy.Join(path, label), children.Skip(MostSiblings).SelectMany(child => child), null, below =>
                below.Skip(1).Prepend(gathers ? below.FirstOrDefault("") : Stem(below[0])).Aggregate(family, Hierarchy.Join)
            );
        }

        int Add(
            string label,
            string name,
            IEnumerable<(string[] Below, UnitUsage Unit)> within,
            string? leafFamily,
            Func<string[], string> familyOf
        )
        {
            rows.Add(
                new ModuleRow(
                    label,
                    parent,
                    parent < 0 ? 0 : rows[parent].Depth + 1,
                    UnitUsage.Sum(name, within.Select(unit => unit.Unit)),
                    leafFamily
                )
            );
            foreach ((string[] below, UnitUsage unit) in within)
            {
                places[unit.Name] = (rows.Count - 1, familyOf(below));
            }

            return rows.Count - 1;
        }
    }

    private static string Stem(string name) => Number().Replace(name, "*");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
