namespace GateSim.Benchmarks.Dissertation;

/// <summary>Redoes the dissertation's studies, and writes the folder of reports: its index, figures and data.</summary>
internal static class DissertationIndex
{
    private static readonly Action<Chapter>[] FutureWork =
    [
        FutureWorkChapters.FiveErrors,
        FutureWorkChapters.SoftDecisions,
        FutureWorkChapters.SharedBits,
    ];

    public static Command Command()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "The folder of reports" };
        var only = new Option<string?>("--only")
        {
            Description = "Rewrite one of the chapters that judge no claim, and keep the others",
        };
        only.AcceptOnlyFromAmong([.. FutureWork.Select(write => write.Method.Name)]);
        var command = new Command("dissertation", "Rewrite the reports.") { folder, only };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(only) is { } name)
            {
                Replace(parsed.GetValue(folder)!.FullName, FutureWork.Single(write => write.Method.Name == name));
            }
            else
            {
                Write(parsed.GetValue(folder)!.FullName);
            }
        });
        return command;
    }

    private static void Replace(string folder, Action<Chapter> write)
    {
        const string Heading = "\n## ";
        var chapter = new Chapter(folder);
        write(chapter);
        string path = Path.Join(folder, "README.md");
        string text = $"{chapter}"[(Heading.Length - 1)..];
        List<string> sections = [.. File.ReadAllText(path).Split(Heading)];
        int place = sections.FindIndex(section => section.Split('\n')[0] == text.Split('\n')[0]);
        File.WriteAllText(
            path,
            string.Join(
                Heading,
                place < 0 ? [.. sections, text] : sections.Select((section, index) => index == place ? text : section)
            )
        );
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
            .. FutureWork,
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
            [`rewrite`](rewrite) runs them all and writes this page, in about forty minutes on two cores. The last three chapters
            take up questions that the dissertation leaves open.

            ## Claims

            A claim is reproduced if each part of it holds, and partly if some do. LUTs count as equal within 15%, and other
            figures within 25%. [Accuracy](../docs/accuracy.md) says how far the estimates can be trusted.

            {Markdown.Table(["Where", "The dissertation", "GateSim", "Verdict"], chapters.SelectMany(chapter => chapter.Claims))}

            {string.Join('\n', chapters.AsEnumerable())}
            """
        );
    }
}
