using PureHDF;

namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>MATLAB's files of version 7.3, which are HDF5: a dense matrix is a dataset, and a sparse one a group.</summary>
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
        if (variable is IH5Dataset { Space.Dimensions: [var columns, var rows] } dense && HoldsNumbers(dense))
        {
            return StoredArray.Dense(dense.Name, (long)rows, (long)columns, byColumn: true, Numbers(source, dense));
        }

        if (variable is not IH5Group sparse || !sparse.AttributeExists(SparseRows))
        {
            return null;
        }

        NumberBuffer starts = Part("jc");
        long rowCount = (long)sparse.Attribute(SparseRows).Read<ulong>();
        IEnumerable<Entry> entries = sparse.LinkExists("ir")
            ? StoredArray.Compressed(starts, Part("ir"), Part("data"), byColumn: true)
            : [];
        return new StoredArray(sparse.Name, rowCount, starts.Count - 1, entries, IsSparse: true);

        NumberBuffer Part(string name) => Numbers(source, sparse.Dataset(name));

        static bool HoldsNumbers(IH5Dataset set) => set.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;
    }

    private static NumberBuffer Numbers(MatrixSource source, IH5Dataset dataset)
    {
        NumberKind kind =
            dataset.Type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Real
            : dataset.Type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        int size = dataset.Type.Size is 1 or 2 or 4 or 8 ? dataset.Type.Size : throw new InvalidDataException();
        return dataset.Space.Dimensions.Aggregate((double)size, (bytes, count) => bytes * count) <= InputFile.MaxBytes
            ? new NumberBuffer(dataset.Read<byte[]>(), kind, size)
            : throw InputFile.TooLarge(source.Path);
    }
}
