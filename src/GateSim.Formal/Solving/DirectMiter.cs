using System.Text;

namespace GateSim.Formal.Solving;

/// <summary>
/// The query whether two signals can differ, with their cones written gate by gate as the netlists have them. It owes nothing
/// to a <see cref="LogicGraph"/> but which inputs are the same, so Z3 alone decides whether a partitioned parity is right.
/// </summary>
internal sealed class DirectMiter
{
    /// <summary>Far above any check node. A larger cone is left to the proof in steps.</summary>
    private const int MostGates = 4000;

    private readonly OrderedDictionary<Signal, string> variables = [];
    private readonly StringBuilder definitions = new();
    private int gates;

    private DirectMiter() { }

    /// <summary>Null if the cones are too large.</summary>
    public static string? ScriptOf((Frame Frame, Signal Signal) left, (Frame Frame, Signal Signal) right)
    {
        var miter = new DirectMiter();
        return miter.Define(left.Frame, left.Signal) is { } first && miter.Define(right.Frame, right.Signal) is { } second
            ? $"{string.Concat(miter.variables.Values.Select((name, number) => $"; {SmtText.Variable(number)} is {Spelling.Quote(name)}\n"))}"
                + $"{SmtText.Declarations(miter.variables.Count)}(assert\n{miter.definitions}(distinct {first} "
                + $"{second}){new string(')', miter.gates + 1)}\n"
            : null;
    }

    private string? Define(Frame frame, Signal root)
    {
        Netlist netlist = frame.Netlist;
        HashSet<NetId> cone = netlist.ConeOf([root]);
        if (cone.Count > MostGates)
        {
            return null;
        }

        Dictionary<NetId, string> names = [];
        foreach (NetId net in cone.OrderBy(net => net.Index))
        {
            string[] fanins = Array.ConvertAll(netlist.FaninsOf(net).ToArray(), Term);
            if (fanins is [])
            {
                Signal source = frame[new Signal(net)];
                names[net] = SmtText.InvertIf(
                    source.IsConstant ? "#b0" : VariableOf(source.Plain, netlist.NameOf(net)),
                    source.IsInverted
                );
                continue;
            }

            string gate = netlist.KindOf(net) switch
            {
                NetKind.Lut => SmtText.Table(netlist.TableOf(net), fanins),
                NetKind.Xor => SmtText.Xor(fanins),
                _ => SmtText.And(fanins),
            };
            definitions
                .Append("(let ((")
                .Append(names[net] = $"g{gates++}")
                .Append(' ')
                .Append(gate)
                .Append(")) ; ")
                .Append(Spelling.Quote(netlist.NameOf(net)))
                .Append('\n');
        }

        return Term(root);

        string Term(Signal signal) => SmtText.InvertIf(names[signal.Net], signal.IsInverted);
    }

    private string VariableOf(Signal source, string name)
    {
        variables.TryAdd(source, name);
        return SmtText.Variable(variables.IndexOf(source));
    }
}
