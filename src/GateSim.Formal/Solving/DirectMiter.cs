using System.Globalization;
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

    /// <summary>The script that asks whether two signals can differ, or null if their cones are too large.</summary>
    public static string? ScriptOf((TimeFrame Frame, Signal Signal) left, (TimeFrame Frame, Signal Signal) right)
    {
        var miter = new DirectMiter();
        if (miter.Define(left.Frame, left.Signal) is not { } first || miter.Define(right.Frame, right.Signal) is not { } second)
        {
            return null;
        }

        IEnumerable<string> legend = miter.variables.Values.Select(
            (name, at) => $"; {SmtText.Variable(at)} is {Spelling.Quote(name)}\n"
        );
        string claim = $"(assert\n{miter.definitions}(distinct {first} {second}){new string(')', miter.gates + 1)}\n";
        return string.Concat(legend) + SmtText.Declarations(miter.variables.Count) + claim;
    }

    private string? Define(TimeFrame frame, Signal root)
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
                string plain = source.IsConstant ? "#b0" : VariableOf(source.Plain, netlist.NameOf(net));
                names[net] = SmtText.InvertIf(plain, source.IsInverted);
                continue;
            }

            string gate = netlist.KindOf(net) switch
            {
                NetKind.Lut => SmtText.Table(netlist.TableOf(net), fanins),
                NetKind.Xor => SmtText.Xor(fanins),
                _ => SmtText.And(fanins),
            };
            names[net] = $"g{gates}";
            gates++;
            definitions.Append(
                CultureInfo.InvariantCulture,
                $"(let (({names[net]} {gate})) ; {Spelling.Quote(netlist.NameOf(net))}\n"
            );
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
