namespace GateSim.Benchmarks.Dissertation;

/// <summary>Redoes the dissertation's studies, and writes the folder of reports: its index, figures and data.</summary>
internal static class DissertationIndex
{
    public static Command Command()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "The folder of reports" };
        var command = new Command("dissertation", "Rewrite the reports.") { folder };
        command.SetAction(parsed => Write(parsed.GetValue(folder)!.FullName));
        return command;
    }

    private static void Write(string folder)
    {
        Action<Chapter>[] writers =
        [
            DecodingChapters.ErrorRates,
            DecodingChapters.Tuning,
            HardwareChapters.Resources,
            HardwareChapters.Energy,
            DepopulationChapters.Lengths,
            DepopulationChapters.Ways,
            DepopulationChapters.Pipeline,
            HardwareChapters.Testbed,
            DecodingChapters.Census,
        ];
        Chapter[] chapters = Array.ConvertAll(writers, write =>
        {
            var chapter = new Chapter(folder);
            write(chapter);
            return chapter;
        });
        File.WriteAllText(
            Path.Join(folder, "README.md"),
            $"""
            # The dissertation, redone

            The studies of B. Unal's PhD dissertation (University of Arizona, 2019), as GateSim finds them. They use the built-in
            codes: `tanner-155` and `array-2212` are the dissertation's own, and the others have only the shape of its codes.
            [`rewrite`](rewrite) runs them all and writes this page, in ten to twenty minutes on two cores.

            ## Claims

            A claim is reproduced if each part of it holds, and partly if some do. LUTs count as equal within 15%, and other
            figures within 25%. [Accuracy](../docs/accuracy.md) says how far the estimates can be trusted.

            {Markdown.Table(["Where", "The dissertation", "GateSim", "Verdict"], chapters.SelectMany(chapter => chapter.Claims))}

            {string.Join('\n', chapters.AsEnumerable())}
            """
        );
    }
}
