using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>Chooses between the device's carry chain and gates for each adder and comparator.</summary>
internal static class CarryMapper
{
    public static IEnumerable<Substitution> Map(NetlistView view, Device device, MappingTuning tuning, Shortfalls shortfalls)
    {
        // An adder comes after those that it reads, so backward it can take one in before that is built on its own.
        IEnumerable<Cell> cells = view
            .Cells.Where(cell => cell.Type is Adder or Comparator)
            .OrderByDescending(cell => cell.Outputs[0][0].Index);
        HashSet<NetId> covered = [];
        foreach (Cell cell in cells.Where(cell => !covered.Contains(cell.Outputs[0][0])))
        {
            int width = cell.Type is Adder ? view.UsedWordOf(cell).Length : cell.Inputs[0].Length;
            bool hasConstant = cell.Type is Comparator && cell.Inputs.Any(operand => Word.IsConstant(operand.AsSpan()));
            bool wantsChain = width >= (hasConstant ? tuning.ShortestConstantComparison : tuning.ShortestCarryChain);
            if (wantsChain && device.Carry is { } chain)
            {
                Substitution built =
                    cell.Type is Adder ? chain.Add(cell, width, view, device.Clb) : chain.Compare(cell, device.Clb);
                covered.UnionWith(built.Covered);
                yield return built;
                continue;
            }

            if (wantsChain)
            {
                shortfalls.Lacks("carry chains", cell.Type.Name, width);
            }

            yield return Substitution.DefinitionOf(cell);
        }
    }
}
