using GateSim.Fpga.Families;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Builds a memory from block RAM (UG473). Every read must be clocked, by a register behind it or before its address.
/// Blocks are made as deep as the memory and set side by side, which needs no multiplexers; only a memory that is deeper
/// than any block is also cut into banks. More reads than a block has ports for get further copies.
/// </summary>
internal sealed class BlockRamMapper
{
    private const int Ports = 2;

    private readonly MemoryPlan plan;
    private readonly BlockRamTile tile;
    private readonly Shortfalls shortfalls;
    private readonly List<List<ClockedRead>> copies = [];

    public BlockRamMapper(MemoryPlan plan, BlockRamTile tile, Shortfalls shortfalls)
    {
        this.plan = plan;
        this.tile = tile;
        this.shortfalls = shortfalls;
        ClockedRead?[] reads = [.. plan.Reads.Select(port => Behind(port) ?? Before(port))];

        foreach (ClockedRead read in reads.OfType<ClockedRead>())
        {
            if (IsTrueDualPort && copies.Find(copy => PortsFor([.. copy, read]) <= Ports) is { } roomy)
            {
                roomy.Add(read);
            }
            else
            {
                copies.Add([read]);
            }
        }

        Obstacle = ObstacleTo(reads);
    }

    /// <summary>Why the memory cannot be block RAM, or null if it can.</summary>
    public string? Obstacle { get; }

    private bool IsTrueDualPort => tile.Shapes.Any(shape => !shape.SimpleDualPort);

    private Netlist Netlist => plan.View.Netlist;

    private SubstitutionBuilder Patch => plan.Patch;

    public Substitution Build()
    {
        foreach (List<ClockedRead> reads in copies)
        {
            BuildCopy(reads);
        }

        return Patch.Build();
    }

    private string? ObstacleTo(ClockedRead?[] reads) =>
        reads switch
        {
            _ when reads.Contains(null) => "a read is not clocked by one register without an asynchronous reset",
            _ when copies.Exists(copy => PortsFor(copy) > Ports) => "it needs more than two ports, which is all that a block has",
            _ when IsTrueDualPort => null,
            _ when plan.Writes.Count > 1 => "a block has only one port that writes",
            _ when reads.Any(read => read!.WriteFirst is not null) =>
                "it reads a word in the cycle in which that is written (write-first), which this device's blocks cannot do",
            _ => null,
        };

    private void BuildCopy(List<ClockedRead> reads)
    {
        bool isWriteFirst = reads.Exists(read => read.WriteFirst is not null);
        bool needsTrueDualPort = reads.Count > 1 || plan.Writes.Count > 1 || isWriteFirst;
        BlockRamShape[] shapes = [.. tile.Shapes.Where(shape => !(shape.SimpleDualPort && needsTrueDualPort))];
        int addresses = 1 << plan.Shape.AddressBits;
        int words = Math.Min(addresses, shapes.Max(shape => shape.Words));
        shapes = Array.FindAll(shapes, shape => shape.Words >= words);
        bool isBanked = words < plan.Shape.Words;
        Signal[][][] results = [.. reads.Select(_ => plan.NewBanks(addresses / words))];

        // A write-first read shows what is written beyond the last word too, so there every bank needs its blocks.
        for (int firstWord = 0; firstWord < (isWriteFirst ? addresses : plan.Shape.Words); firstWord += words)
        {
            foreach ((MemoryPiece piece, int sites) in Pieces(shapes, firstWord, words))
            {
                var block = new PrimitiveDraft(Patch);
                CellId stored = plan.Store(block, piece, reads.Count);
                Signal[][] outputs = [.. reads.Select((read, port) => Read(block, stored, port, read, piece, isBanked))];
                foreach ((Signal[][] banks, Signal[] output) in results.Zip(block.Place(tile.Kind, sites, plan.Name, outputs)))
                {
                    output.CopyTo(banks[firstWord / words], piece.FirstBit);
                }
            }
        }

        foreach ((ClockedRead read, Signal[][] banks) in reads.Zip(results))
        {
            RegisterStage? last = isBanked ? read.Latch : read.Output ?? read.Latch;
            Signal[] word = Patch.Body.Select(BankOf(read, words), banks);
            plan.Replace(last?.Outputs ?? plan.WordOf(read.Port), WithReset(read, WithBypass(read, word)));
        }
    }

    /// <summary>A read shares a port with a write at its clock and address.</summary>
    private int PortsFor(List<ClockedRead> reads) =>
        reads.Count + plan.Writes.Count(write => !reads.Exists(read => Shares(read, write)));

    private bool Shares(ClockedRead read, WritePort write) =>
        Patch.Read((read.Latch ?? read.Address)!.Clock) == write.Clock && read.Pins.SequenceEqual(write.Address);

    /// <summary>A register that takes the word, or in write-first mode the data that is being written in its place.</summary>
    private ClockedRead? Behind(int port)
    {
        ImmutableArray<NetId> nets = plan.Cell.Outputs[port];
        Signal[] address = plan.AddressOf(port);
        if (RegisterStage.After(plan.View, plan.WordOf(port)) is { } plain)
        {
            return WithOutputRegister(new ClockedRead(port, address) { Latch = plain });
        }

        BypassMux[] muxes =
        [
            .. nets.Select(net => plan.View.IsLive(net) ? plan.View.MuxAfter(net) : default(BypassMux)).OfType<BypassMux>(),
        ];
        bool isWriteFirst =
            muxes.Length == nets.Length && plan.Writes.Exists(write => write.Address.SequenceEqual(address) && Bypass(write));
        return isWriteFirst && RegisterStage.After(plan.View, muxes.Select(mux => mux.Output)) is { } stage
            ? WithOutputRegister(new ClockedRead(port, address) { Latch = stage, WriteFirst = muxes })
            : null;

        bool Bypass(WritePort write) =>
            muxes.Zip(write.Data).All(bit => bit.First.Output.IsConstant || Patch.Read(bit.First.Other) == bit.Second);
    }

    private ClockedRead WithOutputRegister(ClockedRead read) =>
        tile is { HasOutputRegister: true, HasReadReset: true }
        && RegisterStage.After(plan.View, read.Latch!.Outputs) is { } stage
        && stage.Clock == read.Latch.Clock
            ? read with
            {
                Output = stage,
            }
            : read;

    /// <summary>A register that holds the address. The block gets what that register is about to hold.</summary>
    private ClockedRead? Before(int port)
    {
        ImmutableArray<Signal> address = plan.Cell.Inputs[port];
        Register[] bits =
        [
            .. address.Select(bit => bit.IsInverted ? null : plan.View.MovableRegisterAt(bit.Net)).OfType<Register>(),
        ];
        IEnumerable<Signal> clocks = bits.Select(bit => Patch.Read(bit.Clock!.Value))
            .Union(plan.Writes.Select(write => write.Clock));
        if (bits.Length < address.Length || clocks.Count() != 1)
        {
            return null;
        }

        Signal[] next = Array.ConvertAll(bits, bit =>
            Lowering.NextState(Patch.Body, bit.Moved(Patch.Read(new Signal(bit.Output)), Patch.Read, Patch.Read))
        );
        var stage = new RegisterStage([.. bits.Select(bit => bit with { Enable = Signal.True, Reset = Signal.False })]);
        return new ClockedRead(port, next) { Address = stage };
    }

    /// <summary>The pieces that hold a word in the fewest sites, and among those in the fewest blocks.</summary>
    private IEnumerable<(MemoryPiece Piece, int Sites)> Pieces(BlockRamShape[] shapes, int firstWord, int words)
    {
        var best = new (int Sites, int Blocks, int End, int Size)[plan.Shape.Width + 1];
        for (int bit = plan.Shape.Width - 1; bit >= 0; bit--)
        {
            best[bit] = shapes
                .Select(shape => (End: EndOf(shape, bit), shape.Sites))
                .Min(choice => (choice.Sites + best[choice.End].Sites, 1 + best[choice.End].Blocks, choice.End, choice.Sites));
        }

        for (int bit = plan.NextStored(0); bit < plan.Shape.Width; bit = best[bit].End)
        {
            yield return (new MemoryPiece(firstWord, words, bit, best[bit].End - bit), best[bit].Size);
        }
    }

    private int EndOf(BlockRamShape shape, int firstBit) =>
        plan.Fill(firstBit, Math.Max(1, shape.Width / shape.ByteWidth), Math.Min(shape.Width, shape.ByteWidth));

    private Signal[] Read(PrimitiveDraft block, CellId stored, int port, ClockedRead read, MemoryPiece piece, bool isBanked)
    {
        Signal[] address = MemoryPlan.AddressInto(block, read.Pins[..int.Log2(piece.Words)]);
        Signal[] word = block.Body.Read(stored, port, read.Address?.Into(block, Netlist, $"address{port}", address) ?? address);
        word = [.. word.Select((bit, place) => plan.IsStored[piece.FirstBit + place] ? bit : Signal.False)];
        if (IsTrueDualPort && read.Address is not null && plan.Writes.Exists(write => !Shares(read, write)))
        {
            shortfalls.Note(
                $"Memory {Spelling.Quote(plan.Name)} shows a word in the cycle after another port writes it.",
                $"Block RAM does not promise that, and the logic that a vendor's tool may add for it is not counted."
            );
        }

        if (read.WriteFirst?[piece.Bits] is { } muxes)
        {
            Patch.Cover(muxes.Select(mux => mux.Output.Net));
            Signal[] writes = block.Input($"writes{port}", muxes.Select(mux => Patch.Read(mux.Select)));
            Signal[] data = block.Input($"written{port}", muxes.Select(mux => Patch.Read(mux.Other)));
            word = [.. word.Select((bit, place) => block.Body.SharedMux(writes[place], data[place], bit))];
        }

        RegisterStage? latch = tile.HasReadReset ? read.Latch : read.Latch?.WithoutReset();
        word = latch?.Into(block, Netlist, $"latch{port}", word, piece.FirstBit) ?? word;
        return isBanked ? word : read.Output?.Into(block, Netlist, $"output{port}", word, piece.FirstBit) ?? word;
    }

    /// <summary>
    /// A read at a registered address shows a word in the cycle after it is written. A block whose ports only read or only
    /// write cannot do that, so flip-flops keep what was written, and whether it was written there.
    /// </summary>
    private Signal[] WithBypass(ClockedRead read, Signal[] word)
    {
        if (IsTrueDualPort || read.Address is null || plan.Writes is not [var write])
        {
            return word;
        }

        NetlistBuilder b = Patch.Body;
        Signal isWithin = plan.IsBelow(read.Pins, plan.Shape.Words);
        Signal collides = b.And(b.AreEqual(read.Pins, write.Address.AsSpan()), isWithin);
        Dictionary<Signal, Signal> wasWritten = [];
        foreach (Signal enable in write.Enables.Distinct())
        {
            wasWritten[enable] = Delayed($"collision{read.Port}[{wasWritten.Count}]", b.And(collides, enable));
        }

        Signal[] written = [.. write.Data.Select((bit, place) => Delayed($"written{read.Port}[{place}]", bit))];
        return [.. word.Select((bit, place) => b.Mux(wasWritten[write.Enables[place]], written[place], bit))];

        Signal Delayed(string name, Signal data)
        {
            Signal state = b.NamedRegister($"{plan.Name}${name}", initialValue: false);
            b.Drive(state, data);
            b.ClockWith(state, write.Clock);
            return state;
        }
    }

    /// <summary>
    /// Where a block cannot reset what it has read, a flip-flop puts the reset's value in its place until the next read.
    /// </summary>
    private Signal[] WithReset(ClockedRead read, Signal[] word)
    {
        if (tile.HasReadReset || read.Latch is not { } latch || latch.First.Reset == Signal.False)
        {
            return word;
        }

        NetlistBuilder b = Patch.Body;
        Signal isReset = b.NamedRegister($"{plan.Name}$reset{read.Port}", initialValue: false);
        b.Drive(isReset, Signal.False, Patch.Read(latch.First.Enable), Patch.Read(latch.First.Reset), resetValue: true);
        b.ClockWith(isReset, Patch.Read(latch.Clock));
        return [.. word.Zip(latch.Bits, (bit, held) => held is { ResetValue: true } ? b.Or(bit, isReset) : b.And(bit, !isReset))];
    }

    /// <summary>
    /// The address bits that choose among banks, held in flip-flops beside the blocks' own latches. A reset chooses
    /// the first bank, which is sure to exist.
    /// </summary>
    private Signal[] BankOf(ClockedRead read, int words)
    {
        int inner = int.Log2(words);
        if (read.Latch is not { First: var latch })
        {
            return plan.AddressOf(read.Port)[inner..];
        }

        Signal[] held = read.Pins[inner..];
        for (int place = 0; place < held.Length; place++)
        {
            Signal state = Patch.Body.NamedRegister($"{plan.Name}$bank{read.Port}[{place}]", initialValue: false);
            Patch.Body.Drive(state, held[place], Patch.Read(latch.Enable), Patch.Read(latch.Reset));
            Patch.Body.ClockWith(state, Patch.Read(latch.Clock!.Value));
            held[place] = state;
        }

        return held;
    }

    /// <summary>A read port with the registers that make it one of a block's.</summary>
    /// <param name="Port">The memory's read port.</param>
    /// <param name="Pins">The address that the block gets, within the substitution.</param>
    private sealed record ClockedRead(int Port, Signal[] Pins)
    {
        public RegisterStage? Address { get; init; }

        public RegisterStage? Latch { get; init; }

        public RegisterStage? Output { get; init; }

        public BypassMux[]? WriteFirst { get; init; }
    }
}
