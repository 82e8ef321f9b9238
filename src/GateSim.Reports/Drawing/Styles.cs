using GateSim.Ldpc;

namespace GateSim.Reports.Drawing;

/// <summary>Gives each thing on a page one place in <see cref="Palette.Kinds"/>, the same in all of its pictures.</summary>
/// <param name="regulars">Names that have the same place on every page. A label may go on past a comma or a blank.</param>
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
        IEnumerable<(int Index, string Label)> named = labels.Index().Where(label => label.Item.Length > 0);
        foreach ((int index, string label) in named.OrderBy(one => (!given.ContainsKey(one.Label), RegularOf(one.Label) < 0)))
        {
            IEnumerable<int> wishes = new[] { given.GetValueOrDefault(label, -1), RegularOf(label) }
                .Where(place => place >= 0)
                .Concat(Enumerable.Range(0, Palette.Kinds.Length).Except(given.Values))
                .Concat(Enumerable.Range(0, labels.Length));
            int place = wishes.First(wish => !taken.Contains(wish));
            taken.Add(place);
            places[index] = place;
            given.TryAdd(label, place);
        }

        return places;
    }

    private int RegularOf(string label) => Array.IndexOf(regulars, label.Split(',', ' ')[0]);
}
