using System.Text.Json;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>One instance of a module within the flat design: its wires, and what their attributes say.</summary>
internal sealed class ModuleInstance(Wiring wiring, YosysModule module, string scope, ModuleInstance? parent)
{
    /// <summary>The cells that may stand between an operator and the wire whose <c>use_dsp</c> counts for it.</summary>
    private const int DspWishReach = 3;

    private readonly Dictionary<int, Wire> wires = [];
    private readonly Dictionary<Wire, string> names = [];

    private readonly Dictionary<Wire, Register> declared = [];
    private readonly HashSet<Wire> initialised = [];
    private readonly Dictionary<Wire, bool> givenInSource = [];
    private readonly Dictionary<Wire, string> dspWishes = [];
    private ILookup<Wire, YosysCell>? readers;

    public Wiring Wiring => wiring;

    public YosysModule Module => module;

    public string Scope => scope;

    public int Depth { get; } = parent?.Depth + 1 ?? 0;

    public List<YosysCell> Cells { get; } = [];

    /// <summary>The cell that has each one-bit result on its port Y.</summary>
    public Dictionary<Wire, YosysCell> Drivers { get; } = [];

    public Wire WireOf(JsonElement bit)
    {
        if (bit.ValueKind == JsonValueKind.String)
        {
            return bit.GetString() switch
            {
                "0" => Wire.Zero,
                "1" => Wire.One,
                "z" => Wire.Released,
                _ => Wire.Undefined,
            };
        }

        if (!wires.TryGetValue(bit.GetInt32(), out Wire wire))
        {
            wire = wiring.AddWire();
            wires[bit.GetInt32()] = wire;
        }

        return wire;
    }

    /// <summary>Makes a bit of the module the given wire, unless it is a constant or some wire already.</summary>
    public bool TryBind(JsonElement bit, Wire wire) =>
        bit.ValueKind == JsonValueKind.Number && wires.TryAdd(bit.GetInt32(), wire);

    /// <summary>Takes in the names and attributes of the module's wires. Ports name a wire only if nothing else does.</summary>
    public void ReadWires()
    {
        HashSet<string> ports = [.. module.Ports.Select(port => port.Name)];
        IEnumerable<YosysWire> ordered = module.Wires.OrderBy(wire =>
            (ports.Contains(wire.Name), !wire.Attributes.Names.Contains("init"))
        );
        foreach (YosysWire named in ordered)
        {
            YosysValues attributes = named.Attributes;
            bool isKept = !named.IsHidden && (attributes.IsSet("keep") || attributes.IsSet("dont_touch"));
            bool staysWhole = isKept || attributes.IsSet("async_reg");
            bool staysOutOfLuts =
                attributes.Attribute("shreg_extract") == "no" || attributes.Attribute("srl_style") == "register";
            JsonElement[] bits = named.Bits;
            bool[] initial = attributes.Bits("init", bits.Length);
            string? dspWish = DspWishOf(attributes);
            string? stated = attributes.Text("init");
            string? statedInSource = attributes.Text(Markers.Start);
            foreach ((int bit, Wire wire) in bits.Select(WireOf).Index())
            {
                if (!named.IsHidden && names.TryAdd(wire, Hierarchy.Join(scope, named.NameOf(bit))))
                {
                    wiring.OfferName(wire, names[wire]);
                }

                if (initial[bit] || staysWhole || staysOutOfLuts)
                {
                    Register known = declared.GetValueOrDefault(wire);
                    declared[wire] = new Register
                    {
                        InitialValue = known.InitialValue || initial[bit],
                        IsKept = known.IsKept || staysWhole,
                        StaysOutOfLuts = known.StaysOutOfLuts || staysOutOfLuts,
                    };
                }

                if (YosysValues.Gives(stated, bit))
                {
                    initialised.Add(wire);
                }

                if (statedInSource is not null)
                {
                    givenInSource[wire] = givenInSource.GetValueOrDefault(wire) || YosysValues.Gives(statedInSource, bit);
                }

                if (isKept)
                {
                    wiring.Kept.Add(wire);
                }

                if (dspWish is not null)
                {
                    dspWishes[wire] = dspWish;
                }
            }
        }
    }

    public string? NameOf(Wire wire) => names.GetValueOrDefault(wire) ?? wiring.NameOf(wire);

    /// <summary>What the attributes of a wire say of a register that drives it. It has no pins yet.</summary>
    public Register RegisterOn(Wire wire) => declared.GetValueOrDefault(wire);

    /// <summary>The initial value that the attributes of a wire give, if they give one.</summary>
    public bool? InitialValueOn(Wire wire) =>
        initialised.Contains(wire) && givenInSource.GetValueOrDefault(wire, true) ? RegisterOn(wire).InitialValue : null;

    /// <summary>A new wire, for a register that is to have the name and the attributes of another wire.</summary>
    public Wire AddWireLike(Wire model) =>
        AddWireFor(NameOf(model), RegisterOn(model), isInitialised: InitialValueOn(model) is not null);

    /// <summary>A new wire for whether another is driven. A register that has an initial value drives from the start.</summary>
    public Wire AddEnableOf(Wire model) =>
        AddWireFor(
            NameOf(model) is { } name ? Hierarchy.Suffixed(name, "_oe") : null,
            new Register { InitialValue = true },
            isInitialised: InitialValueOn(model) is not null
        );

    /// <summary>
    /// What <c>use_dsp</c> says of an operator: on itself, on the wire or the register that it feeds, or on its module.
    /// </summary>
    public Resource DspWishFor(YosysCell cell)
    {
        string? wish = DspWishOf(cell.Attributes) ?? (dspWishes.Count == 0 ? null : WishAfter(cell.Pin("Y"), DspWishReach));
        return (wish ?? DspWishOf(module.Attributes)) switch
        {
            null or "auto" => Resource.Auto,
            "no" => Resource.Logic,
            _ => Resource.Block,
        };
    }

    /// <summary>What <c>ram_style</c> or <c>rom_style</c> says, on a memory or on a module around it.</summary>
    public string? RamStyle(YosysValues attributes) =>
        StyleIn(attributes) ?? StyleIn(module.Attributes) ?? parent?.RamStyle(default);

    private static string? StyleIn(YosysValues attributes) =>
        attributes.Attribute("ram_style") ?? attributes.Attribute("rom_style");

    private static string? DspWishOf(YosysValues attributes) =>
        attributes.Attribute("use_dsp") ?? attributes.Attribute("use_dsp48");

    private Wire AddWireFor(string? name, Register register, bool isInitialised)
    {
        Wire wire = wiring.AddWire();
        declared[wire] = register;
        if (name is not null)
        {
            names[wire] = name;
        }

        if (isInitialised)
        {
            initialised.Add(wire);
        }

        return wire;
    }

    private string? WishAfter(Wire wire, int steps)
    {
        readers ??= Cells
            .SelectMany(cell => cell["A"].Concat(cell["B"]).Concat(cell["D"]), (cell, read) => (cell, read))
            .ToLookup(pin => pin.read, pin => pin.cell);
        return dspWishes.GetValueOrDefault(wire)
            ?? readers[wire]
                .Where(_ => steps > 0)
                .Select(reader => WishAfter(reader.Pin("Q", reader.Pin("Y")), steps - 1))
                .FirstOrDefault(wish => wish is not null);
    }
}
