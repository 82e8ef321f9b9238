using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Models;

/// <summary>
/// Quantised min-sum and offset min-sum, flooding. A positive value stands for the bit 0. A posterior saturates after
/// each addition, in the order of its checks, and a posterior of 0 decides for the received bit.
/// </summary>
internal sealed class MinSumModel(LdpcCode code, DecoderOptions options) : DecoderModel(code, options)
{
    private readonly int[] toVariable = new int[code.EdgeCount];
    private readonly int[] posteriors = new int[code.Length];

    private protected override void Iterate(int iteration)
    {
        if (iteration == 1)
        {
            Array.Clear(toVariable);
            Decide();
        }

        for (int check = 0; check < Code.CheckCount; check++)
        {
            Reply(Code.VariablesOf(check), toVariable.AsSpan(Code.EdgesOfCheck(check)));
        }

        Decide();
    }

    private static int Saturate(int value, int largest) => Math.Clamp(value, -largest, largest);

    private void Reply(ReadOnlySpan<int> variables, Span<int> replies)
    {
        var incoming = new int[variables.Length];
        for (int edge = 0; edge < incoming.Length; edge++)
        {
            incoming[edge] = Saturate(posteriors[variables[edge]] - replies[edge], Options.MinSum.LargestMessage);
        }

        for (int edge = 0; edge < incoming.Length; edge++)
        {
            (int sign, int least) = (1, Options.MinSum.LargestMessage);
            for (int other = 0; other < incoming.Length; other++)
            {
                if (other != edge)
                {
                    (sign, least) = (sign * Math.Sign(incoming[other]), Math.Min(least, Math.Abs(incoming[other])));
                }
            }

            replies[edge] = sign * Math.Max(0, least - Options.MinSumOffset);
        }
    }

    private void Decide()
    {
        for (int variable = 0; variable < Code.Length; variable++)
        {
            int sum = Received[variable] ? -Options.MinSum.ChannelGain : Options.MinSum.ChannelGain;
            foreach (int edge in Code.EdgesOfVariable(variable))
            {
                sum = Saturate(sum + toVariable[edge], Options.MinSum.LargestPosterior);
            }

            posteriors[variable] = sum;
            Decision[variable] = sum == 0 ? Received[variable] : sum < 0;
        }
    }
}
