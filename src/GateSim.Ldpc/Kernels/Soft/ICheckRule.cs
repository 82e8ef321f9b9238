namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// A check node that takes its messages in rising order of edges, and gives its replies in falling order. Each is a struct, so
/// that it dissolves into the loop of a schedule and its fields into registers.
/// </summary>
internal interface ICheckRule<TVector>
{
    void Begin();

    void Take(int edge, TVector message);

    void Turn();

    TVector Reply(int edge, TVector message);
}
