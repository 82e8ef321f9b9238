using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>A plan's code on its kind of channel. A level is a crossover probability, or an Eb/N0 in dB.</summary>
internal sealed class Link
{
    private readonly ErrorRatePlan plan;
    private readonly Lazy<Encoder> encoder;
    private readonly Lazy<InformationBits> information;

    public Link(ErrorRatePlan plan)
    {
        this.plan = plan;
        encoder = new(() => new Encoder(plan.Code));
        information = new(FindInformation);
        if (CountsInformation && Dimension == 0)
        {
            throw new InputException($"{plan.Code.Name} has no information bits: its only codeword is the zero word.");
        }

        if (IsGaussian && Dimension > plan.Code.TransmittedCount)
        {
            throw new InputException(
                $"{plan.Code.TransmittedCount:N0} transmitted bits cannot carry a message of {Dimension:N0} bits. Puncture fewer."
            );
        }
    }

    public bool IsGaussian => plan.Alphas.IsEmpty;

    public ImmutableArray<double> Levels => IsGaussian ? plan.EbN0Db : plan.Alphas;

    public int Dimension => encoder.Value.MessagePositions.Length;

    public double Rate => (double)Dimension / (IsGaussian ? plan.Code.TransmittedCount : plan.Code.Length);

    public int CountedLength => plan.Counted == CountedBits.Word ? plan.Code.Length : Dimension;

    public bool CountsInformation => IsGaussian || plan.Counted == CountedBits.Information;

    /// <summary>A number that rises as the noise falls, along which the logarithm of an error rate is nearly straight.</summary>
    public double QuietOf(double level) => IsGaussian ? level : -Math.Log(level);

    public double LevelOf(double quiet) => IsGaussian ? quiet : Math.Exp(-quiet);

    public double CrossoverAt(double level) => IsGaussian ? Bpsk.Crossover(level, Rate) : level;

    /// <summary>A decoder with the precision that it has here.</summary>
    public DecoderOptions Resolve(DecoderOptions decoder)
    {
        bool isFixed = plan.Engine == EngineKind.Netlist || (!IsGaussian && decoder.IsFixedPoint);
        Precision usual = isFixed ? Precision.FixedPoint : Precision.FloatingPoint;
        return decoder.Algorithm.IsBeliefPropagation ? decoder with { Precision = decoder.Precision ?? usual } : decoder;
    }

    public Channel ChannelAt(double level, DecoderOptions decoder)
    {
        // Nothing says that one's own rules treat 0 and 1 alike, and a netlist has no coin for its ties.
        bool hasTies = decoder.Algorithm.IsSoft && (IsGaussian || decoder.Schedule == Schedule.Layered);
        bool mayFavourZero = decoder.Algorithm.IsOwn || (hasTies && plan.Engine == EngineKind.Netlist);
        Encoder? words = plan.Codewords == Codewords.Random || mayFavourZero ? encoder.Value : null;
        InformationBits? counted = CountsInformation ? information.Value : null;
        return IsGaussian
            ? new GaussianChannel(plan.Code, Bpsk.EsN0(level, Rate), decoder.Seed, words) { Information = counted }
            : new Channel(plan.Code.Length, level, decoder.Seed, words) { Information = counted };
    }

    private InformationBits FindInformation()
    {
        HashSet<int> positions = [.. InformationSet.Of(plan.Code, encoder.Value)];
        IEnumerable<bool> carries = Enumerable.Range(0, plan.Code.Length).Select(positions.Contains);
        return new([.. carries], plan.Counted == CountedBits.Information);
    }
}
