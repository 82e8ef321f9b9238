namespace GateSim.Fpga.Devices;

/// <summary>The kinds of key that device files have many of.</summary>
internal static class DeviceKeys
{
    public const int MaxDelay = 100_000;

    /// <summary>A delay in picoseconds, whose key ends in <c>_ps</c>. It must be given, unless it has a default.</summary>
    public static int Delay(this JsonFields owner, string name, int? otherwise = null) =>
        otherwise is { } value && !owner.Has($"{name}_ps") ? value : owner.Integer($"{name}_ps", 0, MaxDelay);

    public static bool Flag(this JsonFields owner, string key, bool otherwise = false) =>
        owner.Has(key) ? owner.Boolean(key) : otherwise;

    public static int? OptionalInteger(this JsonFields owner, string key, int least, int most) =>
        owner.Has(key) ? owner.Integer(key, least, most) : null;

    public static double? OptionalNumber(this JsonFields owner, string key, double least, double most) =>
        owner.Has(key) ? owner.Number(key, least, most) : null;

    public static T? Optional<T>(this JsonFields owner, string key, Func<JsonFields, T> read)
        where T : class => owner.Has(key) ? owner.Object(key, read) : null;
}
