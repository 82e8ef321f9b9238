namespace GateSim.Fpga.Routing;

/// <summary>The router's constants. They were chosen on decoders and on half of the netlists that VPR was run on.</summary>
public sealed record RoutingTuning
{
    /// <summary>How far around the design nets may stray, in tiles: the reach of a long wire.</summary>
    public int Margin { get; init; } = 12;

    /// <summary>How far around its own box a net may stray at first, in tiles.</summary>
    public int NetMargin { get; init; } = 3;

    /// <summary>A net's margin grows by a tile in so many iterations, so only lasting congestion widens a search.</summary>
    public int IterationsPerMarginTile { get; init; } = 2;

    /// <summary>What a wire's switch costs, in tiles of wire, so that one long wire is preferred to several short ones.</summary>
    public float SwitchPrice { get; init; } = 0.25f;

    /// <summary>
    /// PathFinder's present-congestion factor in the first iteration, low enough that nets first take their best ways.
    /// </summary>
    public float InitialPresentFactor { get; init; } = 0.3f;

    /// <summary>By how much the present factor grows with each iteration. Faster ends sooner, with worse routes.</summary>
    public float PresentFactorGrowth { get; init; } = 1.4f;

    /// <summary>Beyond this present factor, prices would swamp the precision of a float.</summary>
    public float MaxPresentFactor { get; init; } = 1000;

    /// <summary>The weight of past overuse, which is what makes nets give way that have no cheap way round.</summary>
    public float HistoryFactor { get; init; } = 0.6f;

    /// <summary>A* overrates what is left by this, so that it follows one of a grid's many equal paths to its end.</summary>
    public float AStarFactor { get; init; } = 1.25f;

    /// <summary>A search over no more tiles than this has a small box, and may take as long as it needs.</summary>
    public int LongConnection { get; init; } = 32;

    /// <summary>A long search aims harder each time that it has expanded so many states for each tile of its way.</summary>
    public float ExpansionsPerTile { get; init; } = 0.5f;

    /// <summary>The further factor by which a search overrates what is left, each time that it aims harder.</summary>
    public float AimGrowth { get; init; } = 1.5f;

    /// <summary>Even the most critical connection minds congestion a little, or two of them could never settle.</summary>
    public float MaxCriticality { get; init; } = 0.99f;

    /// <summary>
    /// By how much a critical connection minds congestion more with each iteration that leaves overuse. The bits of a bus are
    /// equally critical, and would otherwise hold the same few fast wires until the router took that for a lack of tracks.
    /// </summary>
    public float YieldGrowth { get; init; } = 1.3f;

    /// <summary>Critical connections yield down to this criticality, so a congested design is still routed for speed.</summary>
    public float YieldedCriticality { get; init; } = 0.7f;

    /// <summary>Routed for length alone, a clock enable would snake from sink to sink and become the slowest net.</summary>
    public float HighFanoutCriticality { get; init; } = 0.3f;

    /// <summary>A tree with more taps than this offers only those near the sink, which keeps huge nets linear.</summary>
    public int HighFanout { get; init; } = 96;

    /// <summary>How near to the sink a large tree's taps are offered, in tiles. It doubles until a tap is found.</summary>
    public int NearRadius { get; init; } = 4;

    /// <summary>A sink that is more critical than this is routed again if it is slow, even without overuse.</summary>
    public float RerouteCriticality { get; init; } = 0.93f;

    /// <summary>A sink is slow if it exceeds its least delay by this share for each iteration, so ever fewer are.</summary>
    public float SlownessPerIteration { get; init; } = 0.01f;

    /// <summary>
    /// The share of its criticality that a sink keeps for the next iteration, or it would swing between fast and cheap ways.
    /// </summary>
    public float CriticalityDecay { get; init; } = 0.95f;

    /// <summary>A critical path within this factor of that on an empty device is not worth more iterations.</summary>
    public double NearlyIdeal { get; init; } = 1.03;

    /// <summary>The iterations after the first legal routing that may be spent on the critical path.</summary>
    public int TimingIterations { get; init; } = 6;

    /// <summary>A channel this many times the guess at the narrowest nearly always routes in a few iterations.</summary>
    public double AmpleChannel { get; init; } = 1.25;

    /// <summary>Routing gives up after so many iterations at the latest.</summary>
    public int MaxIterations { get; init; } = 60;

    /// <summary>The iterations over which the fall of overuse is measured, since single ones are noisy.</summary>
    public int ConvergenceWindow { get; init; } = 4;

    /// <summary>An iteration that leaves more than this share of the overuse has made too little headway.</summary>
    public double Stall { get; init; } = 0.8;

    /// <summary>A stall ends the routing only above so much overuse, since less may still be cleared.</summary>
    public int LeastStalledOveruse { get; init; } = 200;

    /// <summary>A stall does not end the routing once the first overuse has fallen by this factor.</summary>
    public int StallExcusingFall { get; init; } = 16;

    /// <summary>Overuse that has risen to so many times its least has rebounded, and ends the routing.</summary>
    public int Rebound { get; init; } = 4;

    /// <summary>The fall quickens as prices rise, so the forecast is given more iterations than the router is.</summary>
    public int ForecastIterations { get; init; } = 90;

    /// <summary>An iteration on no more overuse than this costs next to nothing, so no forecast ends the routing.</summary>
    public int CheapOveruse { get; init; } = 100;

    /// <summary>
    /// With more overuse than this, nets of a batch that went for the same wire keep it. Routing them again would take one thread
    /// longer than the batch took all, and the next iteration moves most of them anyway.
    /// </summary>
    public int WidespreadOveruse { get; init; } = 50000;

    /// <summary>A batch has at most one in so many of the sinks that were last rerouted, so that prices keep up.</summary>
    public int BatchesPerIteration { get; init; } = 24;

    /// <summary>In a smaller batch the nets in conflict are too few to share out among threads.</summary>
    public int FewestDeferring { get; init; } = 32;

    /// <summary>So little overuse is cheap to work on, and comes and goes by chance.</summary>
    public int NegligibleOveruse { get; init; } = 20;
}
