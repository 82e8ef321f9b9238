using System.IO.Compression;

namespace GateSim.Reports.Pages;

/// <summary>What goes into a page beside its text: styles, scripts, and data for the scripts.</summary>
internal static class Assets
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Assets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Data as gzip in base 64, in which no name can be mistaken for markup.</summary>
    public static Html Pack(ReadOnlySpan<byte> data, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, level))
        {
            zip.Write(data);
        }

        return Html.Trusted(Convert.ToBase64String(packed.ToArray()));
    }
}
