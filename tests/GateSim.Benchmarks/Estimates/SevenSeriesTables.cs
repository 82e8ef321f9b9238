using System.Globalization;

namespace GateSim.Benchmarks.Estimates;

/// <summary>Our timing beside netlists routed on the 7-series switch matrix, and beside cores' published Fmax.</summary>
internal static class SevenSeriesTables
{
    /// <summary>For a part that is not built in, one of the same fabric.</summary>
    private static readonly Dictionary<string, string> StandIns = new()
    {
        ["xc7z030"] = "xc7k325t",
        ["xc7k70t"] = "xc7k325t",
        ["xc7v585t"] = "xc7vx485t",
    };

    public static void Routed(DataFolder data)
    {
        Markdown.Header("Netlist", "Critical path, ns", "Ours over theirs", "Wirelength");
        foreach (
            string[] row in File.ReadLines(Path.Join(data.Root, "reference/xc7_routed.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
        )
        {
            Measurement ours = Measurement.OfEstimate(Path.Join(data.Root, row[0]), "--no-map");
            double theirs = double.Parse(row[1], CultureInfo.InvariantCulture);
            Markdown.Row(
                Path.GetFileName(row[0]).Split('.')[0],
                $"{ours["critical_path_ns"]:F2} / {theirs:F2}",
                $"{ours["critical_path_ns"] / theirs:F2}",
                $"{ours["wirelength"]:N0}{(int.TryParse(row[3], out int length) ? $" / {length:N0}" : "")}"
            );
        }
    }

    public static void Published(DataFolder data, DirectoryInfo clones)
    {
        using var sources = new Scratch();
        PublicCore[] cores =
        [
            .. PublicCore.Read(Path.Join(data.Root, "reference/rtl.csv"), clones, sources),
            .. PublicCore.Read(PublicCore.OwnList("VendorClocks"), clones, sources),
        ];
        var errors = new FmaxErrors();
        Markdown.Header("Core", "Part", "Our interval, MHz", "Fmax / published");
        foreach ((int row, PublicCore core) in cores.Where(core => core["vendor_fmax_mhz"] is not null).Index())
        {
            string part = core["part"]!;
            string grade = core["speed_grade"]!;
            var ours = Measurement.OfEstimate([
                .. core.Arguments,
                "--device",
                StandIns.GetValueOrDefault(part, part),
                "--speed-grade",
                grade,
            ]);
            Markdown.Row([core.Name, $"{part}-{grade}", .. errors.Add(row, ours, core.Number("vendor_fmax_mhz"))]);
        }

        errors.Print();
    }
}
