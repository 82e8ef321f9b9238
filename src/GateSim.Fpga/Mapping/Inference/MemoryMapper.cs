using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Chooses between block RAM, LUT RAM and flip-flops for each memory (UG901, RAM HDL coding techniques), and builds LUT RAM
/// (UG474).
/// </summary>
internal sealed class MemoryMapper(NetlistView view, Device device, MappingTuning tuning, Shortfalls shortfalls)
{
    public IEnumerable<Substitution> Map() =>
        view.Cells.Where(cell => cell.Type is Memory).Select(cell => Map(new MemoryPlan(view, cell)));

    private Substitution Map(MemoryPlan plan)
    {
        Resource wish = plan.Shape.Resource;
        string name = Spelling.Quote(plan.Name);
        bool isTiny = plan.Shape.Words <= tuning.MostRegisterWords;
        BlockRamTile[] rams = [.. device.Family.RamsFor(plan, device)];
        bool isLarge =
            device.LutMemory is null && rams.Length > 0 && plan.Writes.Count > 0
                ? plan.Shape.Words >= tuning.FewestBlockRamWordsWithoutLutRam
                : plan.Shape.Words > 1 << device.Clb.LutInputs && plan.StoredBits >= tuning.FewestBlockRamBits;
        if (wish == Resource.Block || (wish == Resource.Auto && isLarge))
        {
            string? obstacle = null;
            foreach (BlockRamTile tile in rams)
            {
                var mapper = new BlockRamMapper(plan, tile, shortfalls);
                obstacle = mapper.Obstacle;
                if (obstacle is null)
                {
                    return mapper.Build();
                }
            }

            if (obstacle is null)
            {
                shortfalls.Lacks("block RAM", "memory", plan.StoredBits);
            }
            else if (wish == Resource.Block || plan.Writes.Count > 0)
            {
                shortfalls.Note(
                    $"Memory {name} of {plan.StoredBits:N0} bits cannot be block RAM, since {obstacle}.",
                    $"It is built from {(plan.Writes.Count > (device.LutMemory is null ? 0 : 1) ? "flip-flops" : "LUTs")}."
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
                $"Memory {name} of {plan.StoredBits:N0} bits cannot be LUT RAM, since it has {plan.Writes.Count} write ports.",
                $"It is built from flip-flops."
            );
        }

        // A word that is read or written at a fixed address is a register, and would need LUTs of its own.
        bool isAddressed =
            plan.Writes is [var write]
            && !Word.IsConstant(write.Address.AsSpan())
            && plan.Reads.Count(port => Word.IsConstant(plan.AddressOf(port))) <= 1;
        bool wantsLuts = wish == Resource.Distributed || (wish != Resource.Logic && !isTiny);
        return device.LutMemory is { } memory && isAddressed && wantsLuts
            ? InLuts(plan, memory.LutsPerRam)
            : Lowering.DefinitionOf(plan.Cell);
    }

    /// <summary>A LUT holds one bit of 2^K words, or two bits of half as many. Each read port gets its own copy.</summary>
    private Substitution InLuts(MemoryPlan plan, int lutsPerRam)
    {
        int addressBits = Math.Min(plan.Shape.AddressBits, device.Clb.LutInputs);
        int bitsPerLut = addressBits <= device.Clb.PairedLutInputs && addressBits < device.Clb.LutInputs ? 2 : 1;
        foreach (int port in plan.Reads)
        {
            Signal[] address = plan.AddressOf(port);
            bool isSinglePort = address.SequenceEqual(plan.Writes[0].Address);
            Signal[][] banks = plan.NewBanks(1 << (address.Length - addressBits));
            for (int firstWord = 0; firstWord < plan.Shape.Words; firstWord += 1 << addressBits)
            {
                int bit = plan.NextStored(0);
                while (bit < plan.Shape.Width)
                {
                    // Unless it is read where it is written, a RAM spends a LUT on its write address.
                    int end = plan.Fill(bit, lanes: 1, bitsPerLut * (isSinglePort ? lutsPerRam : lutsPerRam - 1));
                    var piece = new MemoryPiece(firstWord, 1 << addressBits, bit, end - bit);
                    int readLuts = (plan.IsStored[piece.Bits].Count(isStored => isStored) + bitsPerLut - 1) / bitsPerLut;
                    int dualPortLuts = readLuts == 1 ? 2 : lutsPerRam;
                    var block = new PrimitiveDraft(plan.Patch);
                    CellId stored = plan.Store(block, piece, readPorts: 1);
                    Signal[] word = block.Body.Read(stored, 0, MemoryPlan.AddressInto(block, address[..addressBits]));
                    word = block.Place(PrimitiveKind.LutRam, isSinglePort ? readLuts : dualPortLuts, plan.Name, [word])[0];
                    word.CopyTo(banks[firstWord >> addressBits], bit);
                    bit = plan.NextStored(end);
                }
            }

            plan.Replace(plan.WordOf(port), plan.Patch.Body.Select(address.AsSpan(addressBits), banks));
        }

        return plan.Patch.Build();
    }
}
