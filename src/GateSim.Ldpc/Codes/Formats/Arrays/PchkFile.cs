namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>
/// The file of Radford Neal's LDPC programs: 32-bit numbers, which are a mark, the rows and the columns, then each row as a
/// negative number before its columns, all counted from 1, and a last 0.
/// </summary>
internal static class PchkFile
{
    public static bool Recognises(ReadOnlySpan<byte> content) => content is [0x80, (byte)'P', 0, 0, ..];

    public static IEnumerable<StoredArray> Read(byte[] content)
    {
        var numbers = new NumberBuffer(content, NumberKind.Signed, 4);
        return [new StoredArray("H", (long)numbers[1], (long)numbers[2], Entries(numbers), IsSparse: true)];
    }

    private static IEnumerable<Entry> Entries(NumberBuffer numbers)
    {
        int index = 3;
        long row = 0;
        for (; numbers[index] != 0; index++)
        {
            long number = (long)numbers[index];
            if (number < 0)
            {
                row = -number;
            }
            else
            {
                yield return new Entry(row - 1, number - 1, 1);
            }
        }

        if (index + 1 != numbers.Count)
        {
            throw new InvalidDataException();
        }
    }
}
