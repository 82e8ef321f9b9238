namespace GateSim.Netlists.Simulation;

/// <summary>
/// Where each value goes in a cycle that nobody looks at, so that a large design stays in the cache. A next state goes straight
/// into its register where nothing reads the register later. A net borrows the slot of a register that has been read and is not
/// yet written, or else that of a net which is no longer needed.
/// </summary>
internal static class SlotReuse
{
    /// <summary>For each slot of a <see cref="GateSchedule"/>, the slot to use in its place.</summary>
    public static int[] Of(Bundle[] bundles, int slotCount, int registers)
    {
        int[] lastRead = new int[slotCount];
        int[] written = new int[slotCount];
        Array.Fill(written, -1);
        foreach ((int position, Bundle bundle) in bundles.Index())
        {
            foreach (int slot in bundle.Slots)
            {
                lastRead[slot] = position;
            }

            foreach (SlotGate gate in bundle.Gates)
            {
                written[gate.Result] = position;
            }
        }

        int[] places = [.. Enumerable.Range(0, slotCount)];
        Stack<int> free = [];
        foreach ((int position, Bundle bundle) in bundles.Index())
        {
            List<int> ended = bundle
                .Operands.FindAll(slot => lastRead[slot] == position && (IsRegister(slot) || (IsNet(slot) && written[slot] >= 0)))
                .ConvertAll(slot => places[slot]);
            List<int> lent = [.. ended.Where(IsRegister).OrderBy(state => written[state + registers])];
            foreach (int slot in ended.Where(IsNet))
            {
                free.Push(slot);
            }

            foreach (int result in bundle.Gates.Select(gate => gate.Result).OrderBy(result => lastRead[result]))
            {
                int neededUntil = Math.Max(lastRead[result], position + 1);
                if (!IsNet(result))
                {
                    places[result] = lastRead[result - registers] <= position ? result - registers : result;
                }
                else if (lent.Find(state => written[state + registers] >= neededUntil) is > 0 and int state)
                {
                    places[result] = state;
                    lent.Remove(state);
                }
                else
                {
                    places[result] = free.TryPop(out int place) ? place : result;
                }
            }
        }

        return places;

        bool IsRegister(int slot) => slot >= 1 && slot <= registers;

        bool IsNet(int slot) => slot > 2 * registers;
    }
}
