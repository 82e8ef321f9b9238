namespace GateSim.Ldpc.Codes.Formats;

/// <summary>What the numbers in a matrix file mean.</summary>
public enum MatrixFormat
{
    /// <summary>MacKay's alist, whole, with one of its halves, or without its weights.</summary>
    Alist,

    /// <summary>A table of 0 and 1.</summary>
    Dense,

    /// <summary>One row a line, as the columns of its ones. A Dform file is one.</summary>
    Rows,

    /// <summary>Rows as lists of columns below the matrix's size, as the progressive edge-growth program writes them.</summary>
    Peg,

    /// <summary>The row and the column of each one.</summary>
    Pairs,

    /// <summary>Matrix Market.</summary>
    Mtx,

    /// <summary>A base matrix of shifts below Z, with or without a header.</summary>
    Base,

    /// <summary>A base matrix whose shifts are taken modulo Z, as in 5G.</summary>
    BaseModulo,

    /// <summary>A base matrix whose shifts are for a Z of 96 and are scaled down, as in WiMAX.</summary>
    BaseScaled,

    /// <summary>A table of 5G: a line for each block, with its shift in each of the eight sets of lifting sizes.</summary>
    LiftingSets,

    /// <summary>A table of DVB-S2: a line for each group of 360 information bits, with the checks of its first.</summary>
    Addresses,
}

/// <summary>What a matrix file may leave open. A file that has two readings is refused unless these choose one.</summary>
public sealed record MatrixOptions
{
    /// <summary>Z, for a base matrix that does not state it.</summary>
    public int? CirculantSize { get; init; }

    /// <summary>The format, or null to tell it from the file's name and content.</summary>
    public MatrixFormat? Format { get; init; }

    /// <summary>Whether the file's rows are the variables, and its columns the checks.</summary>
    public bool Transpose { get; init; }

    /// <summary>Whether the file counts from 0 or from 1, or null to tell that from its content.</summary>
    public int? IndexBase { get; init; }

    /// <summary>The matrix to take from a MATLAB or NumPy file that holds several.</summary>
    public string? Variable { get; init; }

    internal void Validate()
    {
        Require.Between("circulant", CirculantSize ?? 1, 1, LdpcCode.MaxDimension);
        Require.That(IndexBase is null or 0 or 1, "index-base", IndexBase, "0 or 1");
    }
}
