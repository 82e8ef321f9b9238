using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Chooses between block RAM, LUT RAM and flip-flops for each memory (UG901, RAM HDL coding techniques), and builds LUT RAM
/// (UG474).
/// </summary>
internal sealed class MemoryMapper(NetlistView view, Device device, Shortfalls shortfalls)
{
    private static readonly MappingTuning Tuning = MappingTuning.Standard;

    public IEnumerable<Substitution> Map() =>
        view.Cells.Where(cell => cell.Type is Memory).Select(cell => Map(new MemoryPlan(view, cell)));

    private Substitution Map(MemoryPlan plan)
    {
        Resource wish = plan.Shape.Resource;
        string name = Spelling.Quote(plan.Name);
        bool isTiny = plan.Shape.Words <= Tuning.MostRegisterWords;
        bool isLarge =
            device is { LutMemory: null, BlockRam: not null } && plan.Writes.Count > 0
                ? plan.Shape.Words >= Tuning.FewestBlockRamWordsWithoutLutRam
                : plan.Shape.Words > 1 << device.Clb.LutInputs && plan.StoredBits >= Tuning.FewestBlockRamBits;
        if (wish == Resource.Block || (wish == Resource.Auto && isLarge))
        {
            if (device.BlockRam is not { } tile)
            {
                shortfalls.Lacks("block RAM", "memory", plan.StoredBits);
            }
            else if (new BlockRamMapper(plan, tile, shortfalls) is var mapper && mapper.Obstacle is null)
            {
                return mapper.Build();
            }
            else if (wish == Resource.Block || plan.Writes.Count > 0)
            {
                shortfalls.Note(
                    $"Memory {name} of {plan.StoredBits:N0} bits cannot be block RAM, since {mapper.Obstacle}. It is built from {(plan.Writes.Count > (device.LutMemory is null ? 0 : 1) ? "flip-flops" : "LUTs")}."
                );
            }
        }
        else if (wish != Resource.Logic && !isTiny && plan.Writes.Count > 0 && device.LutMemory is null)
        {
            shortfalls.Lacks("LUT RAM", "memory", plan.StoredBits);
        }
        else if (wish == Resource.Distributed && plan.Writes.Count > 1)
        {
            shortfalls.Note(
                $"Memory {name} of {plan.StoredBits:N0} bits cannot be LUT RAM, since it has {plan.Writes.Count} write ports. It is built from flip-flops."
            );
        }

        // A word that is read or written at a fixed address is a register, and would need LUTs of its own.
        bool isAddressed =
            plan.Writes is [var write]
            && !Word.IsConstant(write.Address.AsSpan())
            && plan.Reads.Count(port => Word.IsConstant(plan.AddressOf(port))) <= 1;
        return device.LutMemory is not null && isAddressed && wish != Resource.Logic && (!isTiny || wish == Resource.Distributed)
            ? InLuts(plan)
            : Lowering.DefinitionOf(plan.Cell);
    }

    /// <summary>A LUT holds one bit of 2^K words, or two bits of half as many. Each read port gets its own copy.</summary>
    private Substitution InLuts(MemoryPlan plan)
    {
        int addressBits = Math.Min(plan.Shape.AddressBits, device.Clb.LutInputs);
        int bitsPerLut = addressBits <= device.Clb.PairedLutInputs && addressBits < device.Clb.LutInputs ? 2 : 1;
        foreach (int port in plan.Reads)
        {
            Signal[] address = plan.AddressOf(port);
            bool isSinglePort = address.SequenceEqual(plan.Writes[0].Address);
            Signal[][] banks =
            [
                .. Enumerable.Range(0, 1 << (address.Length - addressBits)).Select(_ => new Signal[plan.Shape.Width]),
            ];
            for (int firstWord = 0; firstWord < plan.Shape.Words; firstWord += 1 << addressBits)
            {
                for (int bit = plan.NextStored(0), end; bit < plan.Shape.Width; bit = plan.NextStored(end))
                {
                    end = plan.Fill(bit, lanes: 1, bitsPerLut * (isSinglePort ? LutMemory.LutsPerRam : LutMemory.LutsPerRam - 1));
                    var piece = new MemoryPiece(firstWord, 1 << addressBits, bit, end - bit);
                    int readLuts = (plan.IsStored[piece.Bits].Count(stored => stored) + bitsPerLut - 1) / bitsPerLut;
                    var block = new Block(plan.Patch);
                    Signal[] word = block.Body.Read(
                        plan.Store(block, piece, readPorts: 1),
                        0,
                        MemoryPlan.AddressInto(block, address[..addressBits])
                    );
                    block
                        .Place(
                            PrimitiveKind.LutRam,
                            isSinglePort ? readLuts
                                : readLuts == 1 ? 2
                                : LutMemory.LutsPerRam,
                            plan.Name,
                            [word]
                        )[0]
                        .CopyTo(banks[firstWord >> addressBits], bit);
                }
            }

            plan.Replace(plan.WordOf(port), plan.Patch.Body.Select(address.AsSpan(addressBits), banks));
        }

        return plan.Patch.Build();
    }
}
