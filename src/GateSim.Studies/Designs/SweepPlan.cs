using System.Text.Json.Serialization;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Studies.Storage;

namespace GateSim.Studies.Designs;

/// <summary>A code or a device, with the name or path that would load it again.</summary>
public sealed record Named<T>(string Name, T Value)
{
    /// <summary>The text that it was read from, if that was kept.</summary>
    internal string? Text { get; init; }
}

/// <summary>The designs to compare: every combination of the lists.</summary>
public sealed record SweepPlan : EvaluationBasis
{
    /// <summary>The most estimates that one sweep may have.</summary>
    internal const int MaxRows = 10_000;

    /// <summary>A plan with the defaults.</summary>
    public SweepPlan() { }

    internal SweepPlan(EvaluationBasis basis)
        : base(basis) { }

    /// <summary>The codes.</summary>
    public required ImmutableArray<Named<LdpcCode>> Codes { get; init; }

    /// <summary>Netlists from files, to compare in place of the decoders of codes.</summary>
    public ImmutableArray<Named<Netlist>> Netlists { get; init; } = [];

    /// <summary>The decoders and their partitions. Each one's seed is the first of its seeds.</summary>
    public ImmutableArray<DecoderOptions> Decoders { get; init; } = [new()];

    /// <summary>The devices. A checkpoint holds the file that each one's name loads.</summary>
    [JsonIgnore]
    public ImmutableArray<Named<Device>> Devices { get; init; } =
    [new(DeviceCatalog.DefaultName, DeviceCatalog.Load(DeviceCatalog.DefaultName))];

    /// <summary>The shares of each CLB that may be used.</summary>
    public ImmutableArray<double> Fills { get; init; } = [1];

    /// <summary>The channel widths. Null is the device's own.</summary>
    public ImmutableArray<int?> ChannelWidths { get; init; } = [null];

    /// <summary>The crossover probabilities at which to measure energy. Null measures none.</summary>
    public ImmutableArray<double?> Alphas { get; init; } = [null];

    /// <summary>In place of <see cref="Alphas"/>, the values of Eb/N0 in dB on the Gaussian channel.</summary>
    [JsonPropertyName("ebn0_db")]
    public ImmutableArray<double?> EbN0Db { get; init; } = [null];

    /// <summary>The number of consecutive seeds that each design is estimated with.</summary>
    public int Seeds { get; init; } = 1;

    /// <inheritdoc cref="EstimateOptions.FindMinChannelWidth"/>
    public bool FindMinChannelWidth { get; init; }

    /// <summary>Whether to prove each recommended design.</summary>
    public bool Verify { get; init; }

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
    internal bool ComparesCores => TargetMbps is not null || TargetFer is not null || Decoders.Any(decoder => decoder.IsLayered);

    /// <summary>In a checkpoint, what stands in place of <see cref="Devices"/>.</summary>
    [JsonInclude]
    [JsonPropertyName("devices")]
    internal StoredDevice[]? StoredDevices { get; init; }

    /// <summary>In a checkpoint, how often each bit of each code is sent, if some code is punctured.</summary>
    [JsonInclude]
    internal int[][]? Sends { get; init; }

    /// <summary>In a checkpoint, the numbers of each decoder for each code. They stand in place of the decoders' own.</summary>
    [JsonInclude]
    internal MinSumOptions[][]? Numbers { get; init; }

    /// <summary>Checks the size of the sweep as it would be with so many codes, which may be slow to make.</summary>
    /// <exception cref="InputException">It is empty or too large.</exception>
    internal void ValidateSize(int codes)
    {
        double rows = (double)codes * Decoders.Length * Devices.Length * Fills.Length * Math.Max(0, Seeds);
        rows *= (double)ChannelWidths.Length * Alphas.Length * EbN0Db.Length;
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
        let code = Codes.ElementAtOrDefault(subject)
        let netlist = Netlists.ElementAtOrDefault(subject)
        let design = new SweepDesign(code, decoder, device, fill, width, alpha, ebN0Db) { Netlist = netlist }
        select (design, decoder.Seed + (ulong)seed);

    /// <summary>The decoders with their numbers for one of the codes.</summary>
    internal IEnumerable<DecoderOptions> DecodersOf(int code) =>
        Decoders
            .Select((decoder, index) => Numbers is null ? decoder : decoder with { MinSum = Numbers[code][index] })
            .Select(decoder => decoder.For(Codes[code].Value));

    internal EvaluationOptions OptionsOf(SweepDesign design, ulong seed, int threads) =>
        new(this)
        {
            Flow = new()
            {
                Packing = new() { Fill = design.Fill },
                Placement = new() { Seed = seed },
                Routing = new() { ChannelWidth = design.ChannelWidth, Threads = threads },
                FindMinChannelWidth = FindMinChannelWidth,
            },
            Alpha = design.Alpha,
            EbN0Db = design.EbN0Db,
        };

    internal void Validate()
    {
        ValidateSize(Codes.Length + Netlists.Length);
        bool asksForDecoders = Codes is not [] || Decoders is not [_] || Alphas is not [null] || EbN0Db is not [null];
        if (Netlists is not [] && (asksForDecoders || Verify || Testbed))
        {
            throw new InputException(
                $"a sweep of netlists takes no codes, and no {OptionName.Alpha}, {OptionName.EbN0}, "
                    + $"{OptionName.Testbed} or {OptionName.Verify}."
            );
        }

        Require.That(TargetMbps is null or > 0, "target-mbps", TargetMbps, "above 0");
        Require.That(TargetFer is null or (> 0 and < 1), "target-fer", TargetFer, "above 0 and below 1");
        if (ComparesCores)
        {
            ValidateCores();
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

    private void ValidateCores()
    {
        if (Netlists is not [])
        {
            throw new InputException(
                "a netlist has no throughput or error rate to meet a target with. "
                    + $"Leave out {OptionName.TargetMbps} and {OptionName.TargetFer}."
            );
        }

        if (Testbed)
        {
            throw new InputException(Evaluator.CoreTakesNoTestbed);
        }

        if (TargetFer is not null && Alphas is not [null])
        {
            throw new InputException(
                $"{OptionName.TargetFer} is met on the Gaussian channel, so it takes {OptionName.EbN0} and no {OptionName.Alpha}."
            );
        }

        foreach (Named<LdpcCode> code in Codes)
        {
            foreach (DecoderOptions decoder in Decoders.Where(decoder => decoder.IsLayered))
            {
                LayeredPlan.LanesFor([code.Value], decoder);
            }
        }
    }
}
