using System.Text;
using GateSim.Netlists.Formats.Elaboration.Vhdl;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// Writes the statements by which a testbench reads and prints a port of any type, bit by bit in the order of GHDL's synthesis:
/// an array from its left end, a record from its last field, and an integer or an enumeration as a binary number.
/// </summary>
internal sealed class VhdlShapes
{
    /// <summary>The procedures that the testbench calls. A number out of its range is folded into it.</summary>
    public const string Package = """
        library ieee;
        use ieee.std_logic_1164.all;
        use std.textio.all;
        package gatesim_bits is
          procedure take(row : inout line; value : out std_ulogic);
          procedure take(row : inout line; low, high : integer; value : out integer);
          procedure show(row : inout line; value : std_ulogic);
          procedure show(row : inout line; low, high, value : integer);
        end;
        package body gatesim_bits is
          function width(low, high : integer) return natural is
          begin
            if low < 0 and high < -(low + 1) then return 1 + width(0, -(low + 1));
            elsif low < 0 then return 1 + width(0, high);
            elsif high < 1 then return 0;
            else return 1 + width(0, high / 2);
            end if;
          end;
          procedure take(row : inout line; value : out std_ulogic) is
            variable digit : bit;
          begin
            read(row, digit);
            value := to_stdulogic(digit);
          end;
          procedure take(row : inout line; low, high : integer; value : out integer) is
            variable digit : bit;
            variable number : integer := 0;
          begin
            for place in 1 to width(low, high) loop
              read(row, digit);
              if place = 1 and low < 0 then number := -bit'pos(digit); else number := 2 * number + bit'pos(digit); end if;
            end loop;
            if number < low or number > high then number := low + number mod (high - low + 1); end if;
            value := number;
          end;
          procedure show(row : inout line; value : std_ulogic) is
            constant digits : string := "xx01zxxxx";
          begin
            write(row, digits(1 + std_ulogic'pos(value)));
          end;
          procedure show(row : inout line; low, high, value : integer) is
            variable digits : string(1 to width(low, high));
            variable rest : integer := value;
          begin
            for place in digits'reverse_range loop
              digits(place) := character'val(48 + rest mod 2);
              rest := (rest - rest mod 2) / 2;
            end loop;
            write(row, digits);
          end;
        end;
        """;

    /// <summary>Deeper than any real type, and so the sign of a type that contains itself.</summary>
    private const int DeepestType = 16;

    private static readonly string[] Vectors = """
        std_logic_vector std_ulogic_vector signed unsigned unresolved_signed unresolved_unsigned u_signed u_unsigned
        sfixed ufixed unresolved_sfixed unresolved_ufixed float32 float
        """.Split();

    private readonly Dictionary<string, (SourceText Source, int Definition)> types = [];
    private readonly StringBuilder declarations = new();

    public VhdlShapes(IEnumerable<SourceText> sources)
    {
        foreach (SourceText source in sources)
        {
            foreach (int keyword in source.Find("type", "subtype").Where(keyword => source[keyword + 2] == "is"))
            {
                types.TryAdd(source[keyword + 1], (source, keyword + 3));
            }
        }
    }

    /// <summary>The subtypes that the statements written so far name.</summary>
    public string Declarations => declarations.ToString();

    /// <summary>The statements that set a port from the line <c>gatesim_row</c>, or that add it to that line.</summary>
    /// <exception cref="NotSimulatedException">Its type is not understood.</exception>
    public string Statements(SourceText source, VhdlObject port, bool sets) =>
        Visit(source, port.Subtype, port.Name, sets, depth: 0);

    private static string Logic(string name, bool sets) =>
        sets
            ? $"work.gatesim_bits.take(gatesim_row, gatesim_level); {name} <= gatesim_level;\n"
            : $"work.gatesim_bits.show(gatesim_row, {name});\n";

    private static string Loop(string name, int dimensions, int depth, Func<string, string> element)
    {
        string[] indices = [.. Enumerable.Range(1, dimensions).Select(dimension => $"gatesim_{depth}_{dimension}")];
        return string.Concat(indices.Select((index, dimension) => $"for {index} in {name}'range({dimension + 1}) loop\n"))
            + element($"{name}({string.Join(", ", indices)})")
            + string.Concat(indices.Select(_ => "end loop;\n"));
    }

    private string Visit(SourceText source, Range subtype, string name, bool sets, int depth, string? outermost = null)
    {
        int mark = subtype.Start.Value;
        while (source[mark + 1] == ".")
        {
            mark += 2;
        }

        outermost ??= source.TextOf(subtype);
        return source[mark] switch
        {
            "std_logic" or "std_ulogic" => Logic(name, sets),
            "integer" or "natural" or "positive" => Discrete(outermost, "", name, sets),
            "bit" or "boolean" or "character" => Discrete(outermost, "'base", name, sets),
            "bit_vector" => Loop(name, 1, depth, element => Discrete("bit", "", element, sets)),
            "string" => Loop(name, 1, depth, element => Discrete("character", "", element, sets)),
            var type when types.TryGetValue(type, out (SourceText Source, int Start) found) && depth < DeepestType =>
                VisitDefinition(found.Source, found.Start, name, sets, depth + 1, outermost),
            var type when Vectors.Contains(type) => Loop(name, 1, depth, element => Logic(element, sets)),
            var type => throw new NotSimulatedException(
                $"A testbench cannot be written for a port of type {Spelling.Quote(type)}."
            ),
        };
    }

    private string VisitDefinition(SourceText source, int start, string name, bool sets, int depth, string outermost)
    {
        int end = source.Next(start, ";");
        switch (source[start])
        {
            case "(":
                return Discrete(outermost, "'base", name, sets);
            case "range":
                return Discrete(outermost, "", name, sets);
            case "array":
                Range element = (source.After(start + 1) + 1)..end;
                int dimensions = source.ItemsIn(start + 1, ",").Count();
                return Loop(name, dimensions, depth, item => Visit(source, element, item, sets, depth));
            case "record":
                List<VhdlObject> fields = [];
                for (int field = start + 1; source[field] is not ("end" or ""); field = source.Next(field, ";") + 1)
                {
                    fields.AddRange(source.ObjectsOf(field..source.Next(field, ";")));
                }

                // A port that is a record becomes a port for each field, in their order.
                IEnumerable<VhdlObject> ordered = name.AsSpan().ContainsAny('.', '(') ? Enumerable.Reverse(fields) : fields;
                return string.Concat(ordered.Select(field => Visit(source, field.Subtype, $"{name}.{field.Name}", sets, depth)));
            default:
                return Visit(source, start..end, name, sets, depth, outermost);
        }
    }

    /// <summary>An integer is as wide as its own range needs, and an enumeration as its whole type does.</summary>
    private string Discrete(string subtype, string sizedBy, string name, bool sets)
    {
        string type = $"gatesim_type{declarations.Length}";
        declarations.Append("subtype ").Append(type).Append(" is ").Append(subtype).Append(";\n");
        string bounds = $"{type}'pos({type}{sizedBy}'low), {type}'pos({type}{sizedBy}'high)";
        return sets
            ? $"work.gatesim_bits.take(gatesim_row, {bounds}, gatesim_number); {name} <= {type}'val(gatesim_number);\n"
            : $"work.gatesim_bits.show(gatesim_row, {bounds}, {type}'pos({name}));\n";
    }
}
