namespace GateSim.Benchmarks;

/// <summary>Prints tables that go into the manual as they are.</summary>
internal static class Markdown
{
    public static void Header(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Row(Array.ConvertAll(cells, _ => "---"));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
