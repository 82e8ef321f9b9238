namespace GateSim.Netlists.Simulation;

/// <summary>The values of a netlist with one clock, and a way to compute them. A word is 64 lanes.</summary>
internal interface IEngine
{
    /// <summary>An input's or a register's lanes, which need no settling.</summary>
    ulong Stored(NetId net, int word);

    void Store(NetId net, int word, ulong bits);

    /// <summary>Any net's lanes in this cycle.</summary>
    ulong Settled(NetId net, int word);

    void Clock();
}
