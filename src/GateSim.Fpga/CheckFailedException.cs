using System.Diagnostics.CodeAnalysis;

namespace GateSim.Fpga;

/// <summary>A stage's independent checker rejected its result. This is a defect of GateSim, never of the input.</summary>
public sealed class CheckFailedException : Exception
{
    private CheckFailedException(string message)
        : base(message) { }

    [DoesNotReturn]
    internal static void Throw(Stage stage, string fault) =>
        throw new CheckFailedException($"the result of stage {stage} is wrong: {fault}.");
}
