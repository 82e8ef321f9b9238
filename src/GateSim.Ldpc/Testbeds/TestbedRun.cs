using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Testbeds;

/// <summary>What a testbed's counters held after a run.</summary>
/// <param name="Frames">The frames decoded.</param>
/// <param name="Failures">Those whose decision was not the word sent.</param>
/// <param name="Iterations">The iterations of all frames.</param>
/// <param name="Cycles">The clock cycles simulated.</param>
/// <param name="Interval">The 95% interval of the frame error rate.</param>
internal sealed record TestbedRun(long Frames, long Failures, long Iterations, long Cycles, ConfidenceInterval Interval)
{
    /// <summary>Simulates a testbed cycle by cycle, and works its pins as a host would.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The decoder.</param>
    /// <param name="alpha">The crossover probability.</param>
    /// <param name="failures">The failures to stop at.</param>
    /// <param name="maxFrames">The frames after which to stop in any case.</param>
    /// <param name="waveform">Gets a VCD waveform.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">A value is out of range.</exception>
    public static TestbedRun Simulate(
        LdpcCode code,
        DecoderOptions options,
        double alpha,
        long failures,
        long? maxFrames = null,
        TextWriter? waveform = null,
        CancellationToken cancellation = default
    )
    {
        Channel.Validate(alpha);
        Require.That(failures > 0, "min-failures", failures, "at least 1");
        Require.That(maxFrames is null or > 0, "max-frames", maxFrames, "at least 1");
        var simulator = new Simulator(Testbed.Build(code, options));
        VcdWriter? wave = waveform is null ? null : new VcdWriter(simulator, waveform);
        Dictionary<string, Signal> pins = simulator
            .Netlist.Inputs.Concat(simulator.Netlist.Outputs)
            .ToDictionary(port => port.Name, port => port.Signal);

        Exchange([0, 0, 0, Lfsr.Threshold(alpha), options.MaxIterations, failures]);
        simulator.Set(pins["run"].Net, true);
        for (long frames = 0; frames != maxFrames && !simulator.Get(pins["done"]); frames++)
        {
            WaitForBusy(true);
            simulator.Set(pins["run"].Net, frames + 1 != maxFrames);
            WaitForBusy(false);
        }

        simulator.Set(pins["run"].Net, false);
        long[] counters = Exchange([0, 0, 0]);
        wave?.Finish();
        return new TestbedRun(
            counters[0],
            counters[1],
            counters[2],
            simulator.Cycle,
            ConfidenceInterval.Of(counters[1], counters[0], counters[1] == failures)
        );

        long[] Exchange(long[] values)
        {
            var old = new long[values.Length];
            simulator.Set(pins["shift"].Net, true);
            foreach ((int field, (_, int bits)) in Testbed.Chain(options).Take(values.Length).Index())
            {
                for (int bit = 0; bit < bits; bit++)
                {
                    simulator.Set(pins["serial_in"].Net, (values[field] >> bit & 1) != 0);
                    old[field] |= (simulator.Get(pins["serial_out"]) ? 1L : 0) << bit;
                    Step();
                }
            }

            simulator.Set(pins["shift"].Net, false);
            return old;
        }

        void WaitForBusy(bool value)
        {
            while (simulator.Get(pins["busy"]) != value)
            {
                Step();
            }
        }

        void Step()
        {
            cancellation.ThrowIfCancellationRequested();
            wave?.Sample();
            simulator.Step();
        }
    }
}
