using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rtl;

/// <summary>A module that stays one cell. If it has a clock, its outputs must come straight from registers.</summary>
internal sealed class ModuleCell(Module module)
    : CellType(
        module.Unit,
        [.. module.Inputs.Select(port => new CellPort(port.Net.Name, port.Net.Width))],
        [
            .. module.Outputs.Select(port => new CellPort(port.Name, port.Value.Width)
            {
                Follows = module.IsClocked ? [] : [.. Enumerable.Range(0, module.Inputs.Count)],
            }),
        ]
    )
{
    public Module Module => module;

    private protected override Netlist Define() => Flattener.Flatten(module, module.Unit);
}
