namespace GateSim.Support;

/// <summary>Remembers the latest few results by their keys. Threads that want the same one wait for the first.</summary>
internal sealed class Memo(int capacity)
{
    private readonly List<(object Key, Lazy<object?> Result)> recent = [];
    private readonly Lock gate = new();

    public T Get<T>(object key, Func<T> make)
    {
        Lazy<object?> result;
        lock (gate)
        {
            result = recent.Find(entry => entry.Key.Equals(key)).Result ?? new Lazy<object?>(() => make());
            recent.RemoveAll(entry => entry.Result == result);
            recent.Add((key, result));
            recent.RemoveRange(0, Math.Max(0, recent.Count - capacity));
        }

        return (T)result.Value!;
    }
}
