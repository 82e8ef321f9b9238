using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc;

/// <summary>A decoding algorithm: its name, its model and its hardware. A new one is one more entry here.</summary>
public sealed class DecoderAlgorithm
{
    private DecoderAlgorithm(
        string name,
        string title,
        Func<LdpcCode, DecoderOptions, DecoderModel> model,
        Action<DecoderCircuit> datapath,
        double? defaultProbability = null
    )
    {
        Name = name;
        Title = title;
        CreateModel = model;
        BuildDatapath = datapath;
        DefaultProbability = defaultProbability;
    }

    /// <summary>Message passing by majority vote.</summary>
    public static DecoderAlgorithm GallagerB { get; } =
        new("gab", "Gallager B", (code, options) => new GallagerModel(code, options), GallagerDatapath.Build);

    /// <summary>Gallager B whose votes are disturbed at random once it has had time to get stuck.</summary>
    public static DecoderAlgorithm ProbabilisticGallagerB { get; } =
        new("pgab", "Probabilistic Gallager B", GallagerB.CreateModel, GallagerDatapath.Build, defaultProbability: 0.2);

    /// <summary>Gradient descent bit flipping: the bits of the largest energy flip.</summary>
    public static DecoderAlgorithm Gdbf { get; } =
        new("gdbf", "GDBF", (code, options) => new BitFlippingModel(code, options), BitFlippingDatapath.Build);

    /// <summary>GDBF in which only a random share of those bits flip.</summary>
    public static DecoderAlgorithm ProbabilisticGdbf { get; } =
        new("pgdbf", "Probabilistic GDBF", Gdbf.CreateModel, BitFlippingDatapath.Build, defaultProbability: 0.85);

    /// <summary>Every algorithm.</summary>
    public static ImmutableArray<DecoderAlgorithm> All { get; } = [GallagerB, ProbabilisticGallagerB, Gdbf, ProbabilisticGdbf];

    /// <summary>The short name, as on the command line.</summary>
    public string Name { get; }

    /// <summary>The name for people.</summary>
    public string Title { get; }

    /// <summary>The chance that a random bit is 1, unless the options say otherwise. Null if the algorithm uses none.</summary>
    public double? DefaultProbability { get; }

    internal Func<LdpcCode, DecoderOptions, DecoderModel> CreateModel { get; }

    internal Action<DecoderCircuit> BuildDatapath { get; }

    /// <summary>Finds an algorithm by its short name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static DecoderAlgorithm Parse(string name) =>
        All.FirstOrDefault(algorithm => algorithm.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"there is no decoder {Spelling.Quote(name)}. {Spelling.Advice(name, All.Select(known => known.Name))}"
        );

    /// <inheritdoc/>
    public override string ToString() => Name;
}
