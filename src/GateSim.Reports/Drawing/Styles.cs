using GateSim.Ldpc;

namespace GateSim.Reports.Drawing;

/// <summary>Gives each thing on a page one place in <see cref="Palette.Kinds"/>, in whichever of its pictures it appears.</summary>
/// <param name="regulars">Names that have the same place on every page. A label may go on after one, past a comma or a blank.</param>
internal sealed class Styles(string[] regulars)
{
    private readonly Dictionary<string, int> given = [];

    public static Styles ForCurves() => new([.. DecoderAlgorithm.All.Select(algorithm => algorithm.Name)]);

    public static Styles ForModules() => new(["vnu", "cnu", "syndrome", "control", "maximum", "random"]);

    /// <summary>The places of one picture's things, which all differ. A thing without a label has none.</summary>
    public int?[] Of(string[] labels)
    {
        HashSet<int> taken = [];
        var places = new int?[labels.Length];
        foreach (
            (int index, string label) in labels
                .Index()
                .Where(label => label.Item.Length > 0)
                .OrderBy(label => (!given.ContainsKey(label.Item), RegularOf(label.Item) < 0))
        )
        {
            IEnumerable<int> wishes = new[] { given.GetValueOrDefault(label, -1), RegularOf(label) }
                .Where(place => place >= 0)
                .Concat(Enumerable.Range(0, Palette.Kinds.Length).Except(given.Values))
                .Concat(Enumerable.Range(0, labels.Length));
            places[index] = wishes.First(taken.Add);
            given.TryAdd(label, places[index]!.Value);
        }

        return places;
    }

    private int RegularOf(string label) => Array.IndexOf(regulars, label.Split(',', ' ')[0]);
}
