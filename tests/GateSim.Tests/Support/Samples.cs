using CsCheck;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;

namespace GateSim.Tests.Support;

/// <summary>Seeded random netlists, codes and words.</summary>
internal static class Samples
{
    public static EstimateOptions AsWritten { get; } = new EstimateOptions().AsWritten();

    public static Device Zynq { get; } = DeviceCatalog.Load("xc7z020");

    public static Device Academic { get; } = DeviceCatalog.Load("k6-frac-n10");

    /// <summary>Checks a property for a fixed series of seeds. A failure names its seed, and a skip stays a skip.</summary>
    public static int[] VectorWidths => [64, 128, 256, 512];

    public static void ForSeeds(int count, Action<SeededRandom> property)
    {
        var series = new PCG(1, 2026);
        IgnoreException skip = null;
        Gen.Const(series.Next64).Sample(Check, iter: count, threads: 1);
        if (skip is not null)
        {
            Assert.Ignore(skip.Message);
        }

        void Check(ulong seed)
        {
            try
            {
                property(new SeededRandom(seed));
            }
            catch (IgnoreException reason)
            {
                // CsCheck would report it as a failure.
                skip = reason;
            }
        }
    }

    /// <summary>Every kind of gate, wide and narrow, with constants, repeats, kept nets and flip-flop controls.</summary>
    public static Netlist Netlist(SeededRandom random, int gates = 60, int registers = 6, int inputs = 8)
    {
        var b = new NetlistBuilder("sample");
        b.Clock("clk");
        Signal[] states = [.. Enumerable.Range(0, registers).Select(index => b.Register($"q{index}", random.Next(2) == 1))];
        List<Signal> signals = [Signal.False, .. b.Input("in", inputs), .. states];
        for (int gate = 0; gate < gates; gate++)
        {
            signals.Add(
                random.Next(10) switch
                {
                    0 or 1 => b.And(Pick(2)),
                    2 => b.Or(Pick(1 + random.Next(9))),
                    3 or 4 => b.Xor(Pick(2)),
                    5 or 6 => b.Xor(Pick(1 + random.Next(20))),
                    7 => b.Keep(Pick(1)[0], $"kept{gate}"),
                    _ => b.Lut(Pick(1 + random.Next(6)), random.Next()),
                }
            );
        }

        foreach (Signal state in states)
        {
            b.Drive(
                state,
                Pick(1)[0],
                random.Next(2) == 0 ? null : Pick(1)[0],
                random.Next(2) == 0 ? default : Pick(1)[0],
                random.Next(2) == 1
            );
        }

        b.Output("out", [.. Pick(4), .. signals[^4..]]);
        return b.Build();

        Signal[] Pick(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => signals[random.Next(signals.Count)].InvertIf(random.Next(2) == 1))];
    }

    /// <summary>An irregular code whose columns have up to <paramref name="heaviest"/> ones, or none.</summary>
    public static LdpcCode Code(SeededRandom random, int length, int checks, int heaviest)
    {
        List<int>[] rows = [.. Enumerable.Range(0, checks).Select(_ => new List<int>())];
        int[] order = [.. Enumerable.Range(0, checks)];
        for (int column = 0; column < length; column++)
        {
            random.Shuffle(order.AsSpan());
            foreach (int row in order.Take(random.Next(3) > 0 ? Math.Min(3, heaviest) : random.Next(heaviest + 1)))
            {
                rows[row].Add(column);
            }
        }

        return new LdpcCode("sample", length, rows);
    }

    /// <summary>Plain Gauss-Jordan elimination: each independent row with its pivot column.</summary>
    public static List<(int Pivot, bool[] Row)> Eliminate(LdpcCode code)
    {
        List<(int Pivot, bool[] Row)> reduced = [];
        foreach (int[] ones in code.Rows())
        {
            bool[] row = [.. Enumerable.Range(0, code.Length).Select(ones.Contains)];
            reduced.FindAll(known => row[known.Pivot]).ForEach(known => Add(row, known.Row));
            if (Array.IndexOf(row, true) is >= 0 and int pivot)
            {
                reduced.FindAll(known => known.Row[pivot]).ForEach(known => Add(known.Row, row));
                reduced.Add((pivot, row));
            }
        }

        return reduced;

        static void Add(bool[] sum, bool[] term) => sum.Zip(term, (a, b) => a ^ b).ToArray().CopyTo(sum, 0);
    }

    public static bool[] Codeword(LdpcCode code, SeededRandom random)
    {
        bool[] word = [.. Enumerable.Range(0, code.Length).Select(_ => random.Next(2) == 1)];
        foreach ((int pivot, bool[] row) in Eliminate(code))
        {
            word[pivot] ^= row.Zip(word, (a, b) => a && b).Count(one => one) % 2 == 1;
        }

        return word;
    }

    public static bool[] WithNoise(bool[] word, double alpha, SeededRandom random) =>
        Array.ConvertAll(word, bit => bit ^ (random.NextDouble() < alpha));
}
