using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Families;

/// <summary>A tree of multiplexers behind a slice's LUTs. Each level joins two LUTs, or two of the level below.</summary>
internal sealed record WideMuxes : SlicePrimitive
{
    public WideMuxes(JsonFields keys)
    {
        DataPs = keys.Delay("data");
        SelectPs = keys.Delay("select");
        OutputPs = keys.Delay("output");
    }

    public int Levels { get; init; }

    private int DataPs { get; init; }

    private int SelectPs { get; init; }

    private int OutputPs { get; init; }

    public override bool Builds(PrimitiveKind kind) => kind == PrimitiveKind.WideMux;

    public override bool Holds(Primitive primitive, ClbArchitecture clb) =>
        primitive.Size <= Math.Min(1 << Levels, clb.SitesPerSlice);

    public override bool IsFedByLut(int port) => port != Primitive.Select;

    public override void Pack(ElementBuilder builder, AtomId primitive)
    {
        SitePart[] parts = PartsOf(builder, primitive);
        builder.AddRigid(parts, default, alignment: parts.Length);
    }

    public override int LevelsTo(Netlist netlist, NetId output) => 0;

    public override PrimitiveDelays DelaysOf(Primitive primitive, Delays delays) =>
        new() { Through = (input, _) => input == Primitive.Select ? SelectPs : DataPs };

    public override int ExitPs(int port, Delays delays) => OutputPs;

    public override WideMuxes Scaled(Func<int, int> scale) =>
        this with
        {
            DataPs = scale(DataPs),
            SelectPs = scale(SelectPs),
            OutputPs = scale(OutputPs),
        };

    public override SiteUse CheckSite(PackingChecker checker, Site site) =>
        new(checker.Atoms.Outputs[site.Primitive].ToArray()) { TakesBypass = true };

    public override bool? HasOwnWire(PackingChecker checker, ConnectionId connection)
    {
        AtomGraph atoms = checker.Atoms;
        if (atoms.PrimitiveOf(atoms.Sinks[connection]) is not { } mux || !Builds(mux.Kind))
        {
            return null;
        }

        SitePlace from = checker.PlaceOf(atoms.SourceOf(connection));
        SitePlace to = checker.PlaceOf(atoms.Sinks[connection]);
        int half = mux.Size / 2;
        return (from.Block, from.Slice) == (to.Block, to.Slice)
            && from.Position / half == (to.Position / half) + atoms.Ports[connection]
            && from.Position / mux.Size == to.Position / mux.Size;
    }

    /// <summary>
    /// Each half holds the LUT or the smaller multiplexer that feeds it, or else passes its signal through. The select pin is the
    /// bypass of the lower half's last site.
    /// </summary>
    private static SitePart[] PartsOf(ElementBuilder builder, AtomId mux)
    {
        AtomGraph atoms = builder.Atoms;
        int half = atoms.PrimitiveOf(mux)!.Size / 2;
        SitePart[] parts = [.. Half(Primitive.WhenLow), .. Half(Primitive.WhenHigh)];
        parts[half - 1] = parts[half - 1].With(builder.TakePrimitive(mux)).WithBypass();
        return parts;

        SitePart[] Half(int port)
        {
            ConnectionId? data = atoms.ConnectionInto(mux, port);
            AtomId source = data is null ? default : atoms.SourceOf(data.Value);
            if (half > 1 && atoms.PrimitiveOf(source) == Primitive.WideMux(half) && !builder.IsTaken(source))
            {
                builder.Dedicate(data!.Value);
                return PartsOf(builder, source);
            }

            SitePart first = builder.WithDriver(SitePart.Empty, data)
                ?? builder.WirePart(data) with
                {
                    Contents = new Site { LutServesPrimitive = true },
                };
            return [first, .. Enumerable.Repeat(SitePart.Empty, half - 1)];
        }
    }
}
