namespace GateSim.Formal;

/// <summary>
/// Chooses where the registers start that their file gives no initial value, and says so. Formats and tools drop those
/// values, so a netlist must not be called wrong only because 0 was put in their place.
/// </summary>
internal static class InitialValues
{
    /// <summary>
    /// The starts to try, the likelier first. In each, a register starts as its namesake on the other side does. One
    /// without a namesake starts at 0 in one, and at its reset value in the other.
    /// </summary>
    public static IEnumerable<Sides> ChoicesFor(Sides sides, bool preferResetValues)
    {
        return new[] { preferResetValues, !preferResetValues }.Select(Start).DistinctBy(Digits);

        Sides Start(bool byReset) =>
            sides with
            {
                Reference = Started(sides.Reference, sides.Tested, byReset),
                Tested = Started(sides.Tested, sides.Reference, byReset),
            };

        static string Digits(Sides start) =>
            string.Concat(
                start.Reference.Registers.Concat(start.Tested.Registers).Select(state => state.InitialValue ? '1' : '0')
            );
    }

    private static Netlist Started(Netlist netlist, Netlist other, bool byReset)
    {
        HashSet<string> open = [.. netlist.Provenance.Uninitialised];
        if (open.Count == 0)
        {
            return netlist;
        }

        Dictionary<string, bool> given = other
            .Registers.Select(register => (Name: other.NameOf(register.Output), register.InitialValue))
            .ExceptBy(other.Provenance.Uninitialised, register => register.Name)
            .ToDictionary();
        bool[] isLive = netlist.FindLiveNets();
        Provenance stated = netlist
            .Registers.Where(register => isLive[register.Output.Index] && open.Contains(netlist.NameOf(register.Output)))
            .GroupBy(StartOf, register => netlist.NameOf(register.Output))
            .OrderBy(alike => alike.Key)
            .Aggregate(netlist.Provenance, (known, alike) => known.Assuming(Sentence([.. alike], alike.Key)));
        return netlist.With(stated, StartOf);

        bool StartOf(Register register) =>
            netlist.NameOf(register.Output) is var name && open.Contains(name)
                ? given.GetValueOrDefault(name, byReset && ResetsHigh(register))
                : register.InitialValue;
    }

    private static bool ResetsHigh(Register register) =>
        register.Reset != Signal.False ? register.ResetValue : register.Preset != Signal.False && register.Clear == Signal.False;

    private static string Sentence(string[] names, bool value)
    {
        (string subject, string verb) = names is [_] ? ("value", "is") : ("values", "are");
        string taken = value ? "1, as in the other netlist or after a reset" : "0";
        return $"The initial {subject} of {Spelling.Names(names)} {verb} not given, and {verb} taken as {taken}.";
    }
}
