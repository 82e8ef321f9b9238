namespace GateSim.Benchmarks.Estimates;

/// <summary>Our Fmax beside a reference's, over the rows of one family. Constants are fitted on the odd rows.</summary>
internal sealed class FmaxErrors
{
    private const double Coverage = 0.9;

    private readonly List<(bool IsFitted, double Ratio, bool IsWithin)> rows = [];

    /// <summary>Notes a row, and returns our interval and our figure beside theirs as two cells.</summary>
    public string[] Add(int row, Measurement ours, double? theirs)
    {
        if (ours.Json["fmax_mhz"] is null || theirs is not { } reference)
        {
            return ["", $"{ours.Json["verdict"]} / {theirs?.ToString("F1", null) ?? "fails"}"];
        }

        rows.Add(
            (row % 2 == 0, ours["fmax_mhz"] / reference, ours["fmax_low_mhz"] <= reference && reference <= ours["fmax_high_mhz"])
        );
        return
        [
            $"{ours["fmax_low_mhz"]:F0} to {ours["fmax_high_mhz"]:F0}",
            $"{ours["fmax_mhz"]:F1} / {reference:F1} ({Markdown.Change(ours["fmax_mhz"], reference)})",
        ];
    }

    /// <summary>The last column is the narrowest interval that holds nine in ten, from which the device's is taken.</summary>
    public void Print(string heading = "Fmax")
    {
        Markdown.Header(heading, "Rows", "Mean error (worst)", "Within our interval", "Nine in ten lie within");
        foreach (
            (string title, bool? isFitted) in new[]
            {
                ("All", (bool?)null),
                ("The half that was fitted on", true),
                ("The other half", false),
            }
        )
        {
            var some = rows.FindAll(row => row.IsFitted == (isFitted ?? row.IsFitted));
            double[] shares = [.. some.Select(row => 1 / row.Ratio).Order()];
            int held = (int)Math.Ceiling(Coverage * shares.Length);
            (double low, double high) = shares.Zip(shares.Skip(held - 1)).MinBy(ends => ends.Second / ends.First);
            Markdown.Row(
                title,
                $"{some.Count}",
                Markdown.MeanAndWorstError([.. some.Select(row => row.Ratio)]),
                $"{some.Count(row => row.IsWithin)}",
                $"{low:F3} to {high:F3} of ours"
            );
        }
    }
}
