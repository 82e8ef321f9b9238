namespace GateSim.Ldpc.Hardware;

/// <summary>The check node unit, regular or split into kept parts. It holds no registers.</summary>
internal static class CheckNode
{
    /// <summary>Each edge gets the parity of the other edges.</summary>
    public static Signal[] Replies(NetlistBuilder b, Signal[] messages, int ways)
    {
        Signal total = Parity(b, messages, ways, "message");
        return [.. messages.Select(own => b.Xor(total, own))];
    }

    /// <summary>With one or more ways, each part's parity and their total are kept nets, so no tool can merge them again.</summary>
    public static Signal Parity(NetlistBuilder b, Signal[] inputs, int ways, string name)
    {
        int count = Math.Min(ways, inputs.Length);
        if (count == 0)
        {
            return b.Xor(inputs);
        }

        Signal[] parts =
            count == 1
                ? inputs
                :
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(part => b.Keep(b.Xor(inputs.AsSpan(StartOf(part)..StartOf(part + 1))), $"{name}_part{part}")),
                ];
        return b.Keep(b.Xor(parts), $"{name}_parity");

        int StartOf(int part) => (int)((long)part * inputs.Length / count);
    }
}
