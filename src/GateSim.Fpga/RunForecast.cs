namespace GateSim.Fpga;

/// <summary>Says how long an estimate has yet to run, from its pace so far and the stages' usual shares of the work.</summary>
/// <param name="searchesWidth">Whether the narrowest channel will be searched for.</param>
internal sealed class RunForecast(bool searchesWidth)
{
    /// <summary>By stage, as measured on decoders and processor cores that take some seconds.</summary>
    private readonly double[] shares = [0.2, 0.15, 0.35, 0.28, 0.02, searchesWidth ? 3 : 0];

    private StageProgress last;

    /// <summary>A stage that runs again counts again, so that it does not make the pace look slow.</summary>
    private double done;

    /// <summary>Takes note of a step, and returns the seconds left, or null if too little is done to tell.</summary>
    public double? SecondsLeft(StageProgress step, TimeSpan elapsed)
    {
        done += shares[(int)step.Stage] * Math.Max(0, step.Fraction - (step.Stage == last.Stage ? last.Fraction : 0));
        last = step;
        double left = shares[(int)step.Stage..].Sum() - (shares[(int)step.Stage] * step.Fraction);
        return done > 0 ? elapsed.TotalSeconds * left / done : null;
    }
}
