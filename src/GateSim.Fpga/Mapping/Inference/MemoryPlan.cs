using System.Collections;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>A run of a memory's bits, over a run of its words: what one primitive stores.</summary>
internal readonly record struct MemoryPiece(int FirstWord, int Words, int FirstBit, int Width)
{
    public Range Bits => FirstBit..(FirstBit + Width);
}

/// <summary>A memory as it is really used, within the substitution that is to replace it.</summary>
internal sealed class MemoryPlan
{
    private readonly Memory memory;

    public MemoryPlan(NetlistView view, Cell cell)
    {
        View = view;
        Cell = cell;
        memory = (Memory)cell.Type;
        Patch = new SubstitutionBuilder(cell.Origin);
        Patch.Cover(cell.Outputs.SelectMany(nets => nets));
        Reads = [.. Enumerable.Range(0, Shape.ReadPorts).Where(port => cell.Outputs[port].Any(view.IsLive))];
        IsStored = [.. Enumerable.Range(0, Shape.Width).Select(bit => Reads.Any(port => view.IsLive(cell.Outputs[port][bit])))];

        // HDL has a write for each assignment, as of each byte. Those to one address are one port.
        WritePort[] writes = memory.WritesOf([.. cell.Inputs.Select(pins => Patch.Read(pins).ToImmutableArray())]);
        foreach (WritePort write in writes.Where(write => write.Enables.Any(enable => enable != Signal.False)))
        {
            int earlier = Writes.FindLastIndex(other => other.Clock == write.Clock);
            if (earlier >= 0 && Writes[earlier].Address.SequenceEqual(write.Address))
            {
                Writes[earlier] = Merged(Writes[earlier], write);
            }
            else
            {
                Writes.Add(write);
            }
        }
    }

    public NetlistView View { get; }

    public Cell Cell { get; }

    public SubstitutionBuilder Patch { get; }

    public string Name => memory.ArrayName;

    public MemoryShape Shape => memory.Shape;

    /// <summary>The read ports that are used.</summary>
    public int[] Reads { get; }

    public List<WritePort> Writes { get; } = [];

    /// <summary>For each bit of a word, whether anything reads it.</summary>
    public bool[] IsStored { get; }

    public long StoredBits => (long)Shape.Words * IsStored.Count(bit => bit);

    public Signal[] AddressOf(int read) => Patch.Read(Cell.Inputs[read]);

    /// <summary>Says what the bits of a word become, as far as they are used.</summary>
    public void Replace(IEnumerable<Signal> outer, Signal[] inner)
    {
        foreach ((Signal bit, Signal image) in outer.Zip(inner).Where(bit => !bit.First.IsConstant && View.IsLive(bit.First.Net)))
        {
            Patch.Replace(bit, image);
        }
    }

    /// <summary>A word of zeros for each of some banks, for the pieces to fill in.</summary>
    public Signal[][] NewBanks(int count) => [.. Enumerable.Range(0, count).Select(_ => new Signal[Shape.Width])];

    public Signal[] WordOf(int read) => [.. Cell.Outputs[read].Select(net => new Signal(net))];

    /// <summary>
    /// Deals the stored bits, from some bit on, into one piece's lanes. The bits of a lane have the same write enables.
    /// </summary>
    /// <returns>The bit after the last that fits.</returns>
    public int Fill(int first, int lanes, int laneWidth)
    {
        int room = 0;
        int last = first;
        for (int bit = NextStored(first); bit < Shape.Width; bit = NextStored(bit + 1))
        {
            if (room == 0 || Writes.Exists(write => write.Enables[bit] != write.Enables[last]))
            {
                if (lanes == 0)
                {
                    return bit;
                }

                lanes--;
                room = laneWidth;
            }

            room--;
            last = bit;
        }

        return Shape.Width;
    }

    /// <summary>The first stored bit from some bit on, or the width if there is none.</summary>
    public int NextStored(int bit) => Array.IndexOf(IsStored, true, bit) is >= 0 and int next ? next : Shape.Width;

    /// <summary>Puts a piece into a block, with all its write ports and some read ports that are yet to be connected.</summary>
    public CellId Store(PrimitiveDraft block, MemoryPiece piece, int readPorts)
    {
        var shape = new MemoryShape(piece.Words, piece.Width, readPorts, Writes.Count)
        {
            Contents = ContentsOf(piece),
            Origin = (Shape.Origin.Word + piece.FirstWord, Shape.Origin.Bit + piece.FirstBit),
        };
        CellId stored = block.Body.NamedMemory(Name, shape);
        foreach ((int port, WritePort write) in Writes.Index())
        {
            // A primitive has every word that its address can name, so a write beyond the memory's last is kept from it.
            ReadOnlySpan<Signal> address = write.Address.AsSpan();
            Signal isHere = Patch.Body.IsValue(address[shape.AddressBits..], piece.FirstWord >> shape.AddressBits);
            Signal isWithin = IsBelow(address[..shape.AddressBits], Shape.Words - piece.FirstWord);
            Signal clock = block.Input($"clock_{write.Clock.Literal}", write.Clock)[0];
            Signal[] pins = AddressInto(block, write.Address[..shape.AddressBits]);
            Signal[] data = block.Input($"data{port}", Stored(write.Data));
            Signal[] enables = block.Input(
                $"enables{port}",
                Stored(write.Enables).Select(enable => Patch.Body.And(enable, isHere, isWithin))
            );
            block.Body.Write(stored, port, new WritePort(clock, [.. pins], [.. data], [.. enables]));
        }

        return stored;

        IEnumerable<Signal> Stored(ImmutableArray<Signal> word) =>
            Enumerable.Range(piece.FirstBit, piece.Width).Select(bit => IsStored[bit] ? word[bit] : Signal.False);
    }

    /// <summary>Whether an address names one of the first so many words.</summary>
    public Signal IsBelow(ReadOnlySpan<Signal> address, int words) =>
        words >= 1 << address.Length
            ? Signal.True
            : Comparator.Ripple(Patch.Body, address, Word.Of(Math.Max(0, words), address.Length));

    /// <summary>An address within a block. Ports that have the same one share their pins.</summary>
    public static Signal[] AddressInto(PrimitiveDraft block, IEnumerable<Signal> address) =>
        block.Input($"address{string.Concat(address.Select(bit => $"_{bit.Literal}"))}", address);

    private BitArray? ContentsOf(MemoryPiece piece)
    {
        BitArray? contents = Shape.Contents?.HasAnySet() == true ? new BitArray(piece.Words * piece.Width) : null;
        for (int index = 0; index < contents?.Length; index++)
        {
            int word = piece.FirstWord + (index / piece.Width);
            contents[index] = word < Shape.Words && Shape.StartsHigh(word, piece.FirstBit + (index % piece.Width));
        }

        return contents;
    }

    private WritePort Merged(WritePort first, WritePort second)
    {
        return first with
        {
            Data = [.. first.Data.Select(Latest)],
            Enables = [.. first.Enables.Zip(second.Enables, (one, other) => Patch.Body.Or(one, other))],
        };

        Signal Latest(Signal data, int bit) =>
            first.Enables[bit] == Signal.False
                ? second.Data[bit]
                : Patch.Body.SharedMux(second.Enables[bit], second.Data[bit], data);
    }
}
