using System.Globalization;

namespace GateSim.Support;

/// <summary>Until it is disposed, this thread writes numbers as files need them, whatever the user's language.</summary>
internal sealed class InvariantCulture : IDisposable
{
    private readonly CultureInfo before = CultureInfo.CurrentCulture;

    public InvariantCulture() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = before;
}
