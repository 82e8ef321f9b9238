using System.Text;
using GateSim.Fpga.Devices;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl.Differential;

/// <summary>
/// Writes a design from a seed. All have the same ports, so that several can stand side by side under one top, which spreads the
/// cost of starting the outside programs.
/// </summary>
internal abstract class RandomDesign(int seed)
{
    /// <summary>The bits of the output, which shows every signal of the design, folded.</summary>
    protected const int OutputBits = 32;

    private const int Rows = 180;

    private static readonly Device[] Devices =
    [
        .. new[] { "xc7a35t", "ice40-up5k", "xc6vlx240t", "k6-frac-n10" }.Select(DeviceCatalog.Load),
    ];

    private readonly Random random = new(seed);
    private int names;

    protected string Name => $"d{seed}";

    protected StringBuilder Declarations { get; } = new();

    protected StringBuilder Body { get; } = new();

    /// <summary>Whether the design may have latches, asynchronous resets and other clocks, which need slower engines.</summary>
    protected bool HasEvents => HasEventsAt(seed);

    /// <summary>Compares the designs of some seeds, as one.</summary>
    public static SideBySide Compare(bool isVhdl, int[] seeds, string? yosys = null)
    {
        using var scratch = new Scratch();
        string file = scratch.Write(isVhdl ? "designs.vhd" : "designs.v", TextOf(isVhdl, seeds));
        int group = seeds[0] / 16;

        // The last device has no asynchronous resets, and is mapped to flip-flops that miss a pulse between two edges.
        Device device = Devices[group % (seeds.Any(HasEventsAt) ? Devices.Length - 1 : Devices.Length)];
        return SideBySide.Run([file], new HdlOptions { Top = "top", Yosys = yosys }, device, Rows, compiles: group % 5 == 0);
    }

    public static string TextOf(bool isVhdl, int[] seeds) =>
        isVhdl
            ? string.Concat(seeds.Select(seed => new RandomVhdl(seed).Write())) + RandomVhdl.Top(seeds)
            : string.Concat(seeds.Select(seed => new RandomVerilog(seed).Write())) + RandomVerilog.Top(seeds);

    protected int Between(int low, int high) => random.Next(low, high + 1);

    protected bool OneIn(int count) => random.Next(count) == 0;

    protected T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    protected string PickWord(string words) => Pick(words.Split(' '));

    protected string Choose(params Func<string>[] ways) => Pick(ways)();

    protected string Fresh(string stem) => $"{stem}{names++}";

    protected string Digits(int count, string alphabet = "01") => new(random.GetItems<char>(alphabet, count));

    protected static string Repeat(int count, Func<int, string> part, string separator = "") =>
        string.Join(separator, Enumerable.Range(0, count).Select(part));

    /// <summary>Some of the numbers below a bound, in any order.</summary>
    protected int[] Some(int bound) =>
        [.. Enumerable.Range(0, bound).OrderBy(_ => random.Next()).Take(Between(1, Math.Min(bound, 6)))];

    protected int AnyWidth() => OneIn(12) ? Between(17, 40) : Between(1, 12);

    private static bool HasEventsAt(int seed) => seed / 8 % 2 == 1;
}
