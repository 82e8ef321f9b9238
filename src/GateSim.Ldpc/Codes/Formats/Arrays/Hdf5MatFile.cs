using PureHDF;

namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>MATLAB's files of version 7.3, which are HDF5. A dense matrix is a dataset by columns, and a sparse one a group.</summary>
internal static class Hdf5MatFile
{
    private const string SparseRows = "MATLAB_sparse";

    public static bool Recognises(ReadOnlySpan<byte> content) => content.StartsWith("MATLAB 7.3 MAT-file"u8);

    public static IEnumerable<StoredArray> Read(MatrixSource source, byte[] content)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(content));
            return [.. file.Children().Select(child => Variable(source, child)).OfType<StoredArray>()];
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library reports a faulty file as an exception of any type.
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static StoredArray? Variable(MatrixSource source, IH5Object variable)
    {
        if (
            variable is IH5Dataset
            {
                Space.Dimensions: [var columns, var rows],
                Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint
            } dense
        )
        {
            return StoredArray.Dense(dense.Name, (long)rows, (long)columns, byColumn: true, Numbers(source, dense));
        }

        if (variable is not IH5Group sparse || !sparse.AttributeExists(SparseRows))
        {
            return null;
        }

        NumberBuffer starts = Numbers(source, sparse.Dataset("jc"));
        return new StoredArray(
            sparse.Name,
            (long)sparse.Attribute(SparseRows).Read<ulong>(),
            starts.Count - 1,
            sparse.LinkExists("ir")
                ? StoredArray.Compressed(
                    starts,
                    Numbers(source, sparse.Dataset("ir")),
                    Numbers(source, sparse.Dataset("data")),
                    byColumn: true
                )
                : [],
            IsSparse: true
        );
    }

    private static NumberBuffer Numbers(MatrixSource source, IH5Dataset dataset)
    {
        NumberKind kind =
            dataset.Type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Real
            : dataset.Type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        return dataset.Type.Size is not (1 or 2 or 4 or 8) ? throw new InvalidDataException()
            : dataset.Space.Dimensions.Aggregate((double)dataset.Type.Size, (bytes, size) => bytes * size) > InputFile.MaxBytes
                ? throw InputFile.TooLarge(source.Path)
            : new NumberBuffer(dataset.Read<byte[]>(), kind, dataset.Type.Size);
    }
}
