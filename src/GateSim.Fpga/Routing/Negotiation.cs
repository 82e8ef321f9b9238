namespace GateSim.Fpga.Routing;

/// <summary>
/// The price of each bundle (PathFinder; McMurchie and Ebeling, 1995). It rises with the overuse that one more wire
/// would cause, ever more steeply from iteration to iteration, and with all the overuse that the bundle has had.
/// </summary>
internal sealed class Negotiation
{
    private readonly RoutingTuning tuning;
    private readonly int[] capacities;
    private readonly float[] basePrices;
    private readonly float[] history;
    private float presentFactor;
    private int mostPricedExcess = int.MaxValue;

    public Negotiation(RoutingGraph graph)
    {
        tuning = graph.Tuning;
        presentFactor = tuning.InitialPresentFactor;
        capacities = graph.Capacities;
        basePrices = Array.ConvertAll(graph.Hops, PriceOf);
        LeastPrice = new Lookahead(graph.Interconnect, PriceOf);
        history = new float[capacities.Length];
        Demands = new int[capacities.Length];
        Prices = new float[capacities.Length];
        for (int bundle = 0; bundle < capacities.Length; bundle++)
        {
            Use(bundle, 0);
        }

        // A wire's price is its length and a little for its switch, on the scale of delay. A direct one has no other use.
        float PriceOf(Hop hop) =>
            ((hop.Wire.IsDirect ? 0 : hop.Wire.Length) + tuning.SwitchPrice) * graph.Interconnect.LeastDelay.PerTile;
    }

    public Lookahead LeastPrice { get; }

    /// <summary>The wires taken from each bundle.</summary>
    public int[] Demands { get; }

    /// <summary>What one more wire of each bundle would cost, in the same unit as delay.</summary>
    public float[] Prices { get; }

    /// <summary>
    /// By how much history has raised the price of the average wire in use. A search that ignored it would lose its aim.
    /// </summary>
    public float Inflation { get; private set; } = 1;

    /// <summary>What a search expects a kind of wire to cost.</summary>
    public float UsualPriceOf(int hop) => basePrices[hop] * Inflation;

    public bool IsOverused(int bundle) => Demands[bundle] > capacities[bundle];

    /// <summary>
    /// For a design that cannot be routed: a full bundle costs the same however full it is, and searches expect that price.
    /// They then still take a free wire where there is one, but go straight for their sinks.
    /// </summary>
    public void GiveUp()
    {
        mostPricedExcess = 1;
        Inflation = 1 + presentFactor;
    }

    public void Use(int bundle, int wires)
    {
        Demands[bundle] += wires;
        int excess = Math.Clamp(Demands[bundle] + 1 - capacities[bundle], 0, mostPricedExcess);
        Prices[bundle] = basePrices[bundle % basePrices.Length] * (1 + history[bundle]) * (1 + (presentFactor * excess));
    }

    /// <summary>Raises the prices for the next iteration, and returns the wires that are taken beyond capacity.</summary>
    public int EndIteration()
    {
        int overuse = 0;
        double surcharge = 0;
        long wires = 1;
        presentFactor = Math.Min(tuning.MaxPresentFactor, presentFactor * tuning.PresentFactorGrowth);
        for (int bundle = 0; bundle < capacities.Length; bundle++)
        {
            int excess = Math.Max(0, Demands[bundle] - capacities[bundle]);
            overuse += excess;
            history[bundle] += tuning.HistoryFactor * MathF.Sqrt(excess);
            surcharge += Demands[bundle] * history[bundle];
            wires += Demands[bundle];
            Use(bundle, 0);
        }

        Inflation = 1 + (float)(surcharge / wires);
        return overuse;
    }
}
