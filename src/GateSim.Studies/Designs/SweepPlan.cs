using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores.Layered;

namespace GateSim.Studies.Designs;

/// <summary>A code or a device, with the name or path that would load it again.</summary>
/// <param name="Name">That name.</param>
/// <param name="Value">The code or device.</param>
public sealed record Named<T>(string Name, T Value);

/// <summary>The designs to compare: every combination of the lists.</summary>
public sealed record SweepPlan
{
    /// <summary>The most estimates that one sweep may have.</summary>
    public const int MaxRows = 10_000;

    /// <summary>The codes.</summary>
    public required ImmutableArray<Named<LdpcCode>> Codes { get; init; }

    /// <summary>Netlists from files, to compare in place of the decoders of codes.</summary>
    public ImmutableArray<Named<Netlist>> Netlists { get; init; } = [];

    /// <summary>The decoders and their partitions. Each one's seed is the first of its seeds.</summary>
    public ImmutableArray<DecoderOptions> Decoders { get; init; } = [new()];

    /// <summary>The devices.</summary>
    public ImmutableArray<Named<Device>> Devices { get; init; } =
    [new(DeviceCatalog.DefaultName, DeviceCatalog.Load(DeviceCatalog.DefaultName))];

    /// <summary>The shares of each CLB that may be used.</summary>
    public ImmutableArray<double> Fills { get; init; } = [1];

    /// <summary>The channel widths. Null is the device's own.</summary>
    public ImmutableArray<int?> ChannelWidths { get; init; } = [null];

    /// <summary>The crossover probabilities at which to measure energy. Null measures none.</summary>
    public ImmutableArray<double?> Alphas { get; init; } = [null];

    /// <summary>In their place, the values of Eb/N0 in dB on the Gaussian channel.</summary>
    [System.Text.Json.Serialization.JsonPropertyName("ebn0_db")]
    public ImmutableArray<double?> EbN0Db { get; init; } = [null];

    /// <summary>The number of consecutive seeds that each design is estimated with.</summary>
    public int Seeds { get; init; } = 1;

    /// <inheritdoc cref="EstimateOptions.FindMinChannelWidth"/>
    public bool FindMinChannelWidth { get; init; }

    /// <inheritdoc cref="EvaluationOptions.Testbed"/>
    public bool Testbed { get; init; }

    /// <inheritdoc cref="EvaluationOptions.AverageIterations"/>
    public double AverageIterations { get; init; } = new EvaluationOptions().AverageIterations;

    /// <inheritdoc cref="EvaluationOptions.Frames"/>
    public int Frames { get; init; } = new EvaluationOptions().Frames;

    /// <summary>Whether to prove each recommended design.</summary>
    public bool Verify { get; init; }

    /// <inheritdoc cref="EvaluationOptions.CoreIterations"/>
    public double? CoreIterations { get; init; }

    /// <summary>The throughput that a design must have, in Mb/s of bits that are sent.</summary>
    public double? TargetMbps { get; init; }

    /// <summary>
    /// The frame error rate to find each decoder's Eb/N0 for. A design must meet it from its own <see cref="EbN0Db"/> on.
    /// </summary>
    public double? TargetFer { get; init; }

    /// <summary>
    /// Whether designs are compared by throughput and cost, and not by LUTs and delay: if there is a target or a layered decoder.
    /// Every decoder that has a core is then estimated as that core.
    /// </summary>
    public bool ComparesCores => TargetMbps is not null || TargetFer is not null || Decoders.Any(decoder => decoder.HasCoreOnly);

    /// <summary>In a checkpoint, how often each bit of each code is sent, if some code is punctured.</summary>
    [System.Text.Json.Serialization.JsonInclude]
    internal int[][]? Sends { get; init; }

    /// <summary>In a checkpoint, the numbers of each decoder for each code. They stand in place of the decoders' own.</summary>
    [System.Text.Json.Serialization.JsonInclude]
    internal MinSumOptions[][]? Numbers { get; init; }

    /// <summary>Checks the size of the sweep as it would be with so many codes, which may be slow to make.</summary>
    /// <exception cref="InputException">It is empty or too large.</exception>
    public void ValidateSize(int codes)
    {
        double rows =
            (double)codes
            * Decoders.Length
            * Devices.Length
            * Fills.Length
            * ChannelWidths.Length
            * Alphas.Length
            * EbN0Db.Length
            * Math.Max(0, Seeds);
        if (rows is 0 or > MaxRows)
        {
            throw new InputException(
                FormattableString.Invariant($"this sweep has {rows:N0} points, and must have from 1 to {MaxRows:N0}. ")
                    + "Every combination of its lists is a point for each seed."
            );
        }
    }

    /// <summary>Every estimate, in an order that keeps those together which share the most. Checkpoints count in it.</summary>
    internal IEnumerable<(SweepDesign Design, ulong Seed)> Runs() =>
        from subject in Enumerable.Range(0, Codes.Length + Netlists.Length)
        from decoder in Netlists is [] ? DecodersOf(subject) : Decoders
        from device in Devices
        from fill in Fills
        from seed in Enumerable.Range(0, Seeds)
        from width in ChannelWidths
        from alpha in Alphas
        from ebN0Db in EbN0Db
        select (
            Netlists is []
                ? new SweepDesign(Codes[subject], decoder, device, fill, width, alpha) { EbN0Db = ebN0Db }
                : SweepDesign.Of(Netlists[subject], decoder, device, fill, width),
            decoder.Seed + (ulong)seed
        );

    /// <summary>The decoders with their numbers for one of the codes.</summary>
    internal IEnumerable<DecoderOptions> DecodersOf(int code) =>
        Decoders
            .Select((decoder, index) => Numbers is null ? decoder : decoder with { MinSum = Numbers[code][index] })
            .Select(decoder => decoder.For(Codes[code].Value));

    internal EvaluationOptions OptionsOf(SweepDesign design, ulong seed, int threads) =>
        new()
        {
            Flow = new()
            {
                Packing = new() { Fill = design.Fill },
                Placement = new() { Seed = seed },
                Routing = new() { ChannelWidth = design.ChannelWidth, Threads = threads },
                FindMinChannelWidth = FindMinChannelWidth,
            },
            Testbed = Testbed,
            AverageIterations = AverageIterations,
            CoreIterations = CoreIterations,
            Alpha = design.Alpha,
            EbN0Db = design.EbN0Db,
            Frames = Frames,
        };

    internal void Validate()
    {
        ValidateSize(Codes.Length + Netlists.Length);
        if (
            Netlists is not []
            && (Codes is not [] || Decoders is not [_] || Alphas is not [null] || EbN0Db is not [null] || Verify || Testbed)
        )
        {
            throw new InputException(
                $"a sweep of netlists takes no codes, and no {OptionName.Alpha}, {OptionName.EbN0}, "
                    + $"{OptionName.Testbed} or {OptionName.Verify}."
            );
        }

        Require.That(TargetMbps is null or > 0, "target-mbps", TargetMbps, "above 0");
        Require.That(TargetFer is null or (> 0 and < 1), "target-fer", TargetFer, "above 0 and below 1");
        if (ComparesCores && (Netlists is not [] || Testbed || (TargetFer is not null && Alphas is not [null])))
        {
            throw new InputException(
                Netlists is not []
                    ? "a netlist has no throughput or error rate to meet a target with. "
                        + $"Leave out {OptionName.TargetMbps} and {OptionName.TargetFer}."
                : Testbed ? $"a core has its own testbench, and takes no {OptionName.Testbed}."
                : $"{OptionName.TargetFer} is met on the Gaussian channel, "
                    + $"so it takes {OptionName.EbN0} and no {OptionName.Alpha}."
            );
        }

        foreach (
            (Named<LdpcCode> code, DecoderOptions decoder) in Codes
                .SelectMany(_ => Decoders, (code, decoder) => (code, decoder))
                .Where(pair => pair.decoder.HasCoreOnly)
        )
        {
            LayeredPlan.LanesFor([code.Value], decoder);
        }

        DecoderOptions.RequireDistinctNames(Decoders);
        if (Verify && Testbed)
        {
            throw new InputException($"{OptionName.Verify} proves the decoder alone, so it takes no {OptionName.Testbed}.");
        }

        foreach ((SweepDesign design, ulong seed) in Runs())
        {
            design.Decoder.ValidateForHardware();
            OptionsOf(design, seed, 1).Validate();
        }
    }
}
