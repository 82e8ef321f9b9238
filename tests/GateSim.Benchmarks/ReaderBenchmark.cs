using System.Diagnostics;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Simulation;

namespace GateSim.Benchmarks;

/// <summary>How each reader's time and memory grow from a usual file to one ten times as large.</summary>
internal static class ReaderBenchmark
{
    private const int Scale = 10;
    private const int Turns = 9;

    public static Command Command()
    {
        var command = new Command("readers", "The growth of each reader.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        Netlist small = DecoderHardware.Build(CodeCatalog.Load("tanner-155"), new());
        Markdown.Header("File", "Larger file, MB", "Read in, s", "Times the size", "Times the time", "Times the allocation");
        foreach (string name in new[] { "h.alist", "h_Dform", "h.mtx", "h.qc" })
        {
            Measure(name, (path, scale) => MatrixFile.Write(Cyclic(6480 * scale), path), path => MatrixFile.Read(path));
        }

        Measure(
            "h.csv",
            (path, scale) => MatrixFile.Write(Cyclic(8 * (int)(162 * Math.Sqrt(scale))), path),
            path => MatrixFile.Read(path)
        );
        foreach (string name in new[] { "n.blif", "n.aag", "n.aig" })
        {
            Measure(
                name,
                (path, scale) => NetlistFile.Write(DecoderHardware.Build(Cyclic(1296 * scale), new()), path),
                path => NetlistFile.Read(path)
            );
        }

        Measure(
            "stimulus.csv",
            (path, scale) =>
                File.WriteAllLines(
                    path,
                    ["start,received", .. Enumerable.Range(0, 50_000 * scale).Select(row => $"{row % 2},0x{row:x8}")]
                ),
            path => Stimulus.ReadCsv(small, path)
        );
    }

    /// <summary>Four by eight circulants.</summary>
    private static LdpcCode Cyclic(int length)
    {
        int size = length / 8;
        return new LdpcCode(
            "cyclic",
            length,
            Enumerable
                .Range(0, 4 * size)
                .Select(row => Enumerable.Range(0, 8).Select(block => (block * size) + ((row + (row / size * block)) % size)))
        );
    }

    private static void Measure(string name, Action<string, int> write, Action<string> read)
    {
        using var scratch = new Scratch();
        string larger = scratch[$"larger-{name}"];
        string usual = scratch[name];
        write(larger, Scale);
        write(usual, 1);

        // The two take turns, so that both meet the same load on the machine.
        (double[] Large, double[] Usual)[] turns = [.. Enumerable.Range(0, Turns).Select(_ => (Once(larger), Once(usual)))];
        double[] after = turns.Select(turn => turn.Large).MinBy(run => run[1])!;
        double[] before = turns.Select(turn => turn.Usual).MinBy(run => run[1])!;
        Markdown.Row([
            name,
            $"{after[0] / 1e6:F2}",
            $"{after[1]:F3}",
            .. after.Zip(before, (large, small) => $"{large / small:F1}"),
        ]);

        double[] Once(string path)
        {
            GC.Collect();
            long allocated = GC.GetTotalAllocatedBytes(precise: true);
            long start = Stopwatch.GetTimestamp();
            read(path);
            return
            [
                new FileInfo(path).Length,
                Stopwatch.GetElapsedTime(start).TotalSeconds,
                GC.GetTotalAllocatedBytes(precise: true) - allocated,
            ];
        }
    }
}
