using GateSim.Netlists.Cells;

namespace GateSim.Netlists;

/// <summary>
/// The stored form of a net's driver. Fanins are a slice of one array that all nodes share. The payload is a LUT's
/// truth table, a register's position among the registers, or a cell's pin.
/// </summary>
internal readonly record struct Node(NetKind Kind, int FirstFanin, int FaninCount, ulong Payload, Origin Origin, string? Name)
{
    private const int FieldBits = 20;
    private const int FieldMask = (1 << FieldBits) - 1;

    public CellPin Pin =>
        new(new CellId((int)(Payload >> (2 * FieldBits))), (int)(Payload >> FieldBits) & FieldMask, (int)Payload & FieldMask);

    public static ulong PayloadOf(CellPin pin) =>
        ((ulong)pin.Cell.Index << (2 * FieldBits)) | ((ulong)pin.Port << FieldBits) | (uint)pin.Bit;
}
