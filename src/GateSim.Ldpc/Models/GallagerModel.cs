using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Models;

/// <summary>Gallager B (Gallager, 1963), and its probabilistic form (Unal, PhD dissertation, 2019).</summary>
internal sealed class GallagerModel(LdpcCode code, DecoderOptions options) : DecoderModel(code, options)
{
    private readonly bool[] toCheck = new bool[code.EdgeCount];
    private readonly bool[] toVariable = new bool[code.EdgeCount];

    private protected override void Iterate(int iteration)
    {
        if (iteration == 1)
        {
            SendReceived();
        }

        for (int check = 0; check < Code.CheckCount; check++)
        {
            Range edges = Code.EdgesOfCheck(check);
            bool parity = toCheck.AsSpan(edges).Count(true) % 2 == 1;
            for (int edge = edges.Start.Value; edge < edges.End.Value; edge++)
            {
                toVariable[edge] = parity ^ toCheck[edge];
            }
        }

        ReadOnlySpan<bool> disturbance = Random is not null && iteration >= Options.SwitchIteration ? Random.Next() : [];
        for (int variable = 0; variable < Code.Length; variable++)
        {
            bool received = Received[variable];
            bool vote = received ^ (!disturbance.IsEmpty && disturbance[variable]);
            int balance = 0;
            foreach (int edge in Code.EdgesOfVariable(variable))
            {
                balance += Weight(toVariable[edge]);
            }

            Decision[variable] = Majority(balance + Weight(received), tie: received);
            foreach (int edge in Code.EdgesOfVariable(variable))
            {
                toCheck[edge] = Majority(balance - Weight(toVariable[edge]) + Weight(vote), tie: received);
            }
        }
    }

    private static int Weight(bool vote) => vote ? 1 : -1;

    private static bool Majority(int balance, bool tie) => balance == 0 ? tie : balance > 0;

    private void SendReceived()
    {
        for (int variable = 0; variable < Code.Length; variable++)
        {
            foreach (int edge in Code.EdgesOfVariable(variable))
            {
                toCheck[edge] = Received[variable];
            }
        }
    }
}
