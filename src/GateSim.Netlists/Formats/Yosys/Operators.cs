namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// Yosys's cells for logic, arithmetic and comparison. An operand is widened by its sign if the cell says that it has one.
/// </summary>
internal static class Operators
{
    /// <summary>A power takes two multiplications for each bit of its exponent.</summary>
    private const int WidestExponent = 8;

    public static bool TryAdd(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        switch (cell.Type)
        {
            case "$not" or "$pos" or "$buf" or "$and" or "$or" or "$xor" or "$xnor":
                AddBitwise(cell);
                return true;
            case "$add" or "$sub" or "$neg" or "$mul":
                AddArithmetic(cell, cell["Y"].Length, first: 0);
                return true;
            case "$div" or "$mod":
                cell.Drive(cell["Y"], ["A", "B"], () => cell.Wiring.DefinedUnless(() => !b.Or(cell.Signals("B")), Divide(cell)));
                return true;
            case "$pow":
                cell.Drive(cell["Y"], ["A", "B"], () => Power(cell));
                return true;
            case "$lut" when cell["A"].Length <= TruthTable.MaxInputs:
                cell.DriveLut(cell.Pin("Y"), cell["A"], TableOf(cell, "LUT"));
                return true;

            // These state properties and timing, or print, and make no logic.
            case "$assert"
            or "$assume"
            or "$cover"
            or "$live"
            or "$fair"
            or "$check":
            case "$print" or "$scopeinfo" or "$specify2" or "$specify3" or "$specrule":
                return true;
        }

        if (YosysCells.Gate(cell.Type) is { } gate)
        {
            cell.DriveLut(cell.Pin("Y"), [.. gate.Inputs.Select(pin => cell.Pin($"{pin}"))], gate.Table);
            return true;
        }

        if (PredicateOf(cell, b) is { } predicate)
        {
            cell.Drive(cell["Y"], ["A", "B"], () => Word.Extend([predicate()], cell["Y"].Length));
            return true;
        }

        return false;
    }

    public static ulong TableOf(YosysCell cell, string parameter)
    {
        bool[] rows = cell.Parameters.Bits(parameter, 64);
        return TruthTable.Of(TruthTable.MaxInputs, row => rows[row]);
    }

    /// <summary>The wires of an operand, cut or widened.</summary>
    public static Wire[] Operand(YosysCell cell, string port, int width) =>
        cell.Bus(port, width, cell.Parameters.Flag($"{port}_SIGNED") && cell[port] is [.., var sign] ? sign : Wire.Zero);

    private static void AddBitwise(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        int width = cell["Y"].Length;
        foreach ((Wire output, Wire left, Wire right) in cell["Y"].Zip(Operand(cell, "A", width), Operand(cell, "B", width)))
        {
            wiring.Add(cell.Place, [left, right], output, () => cell.Type switch
                {
                    "$and" => b.And(wiring[left], wiring[right]),
                    "$or" => b.Or(wiring[left], wiring[right]),
                    _ => b.Xor(wiring[left], wiring[right]).InvertIf(cell.Type is "$not" or "$xnor"),
                });
        }
    }

    /// <summary>
    /// Drives the bits of the result from <paramref name="first"/> up to a width. None follows a higher bit of an operand.
    /// </summary>
    private static void AddArithmetic(YosysCell cell, int width, int first)
    {
        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        bool negates = cell.Type == "$neg";
        Wire[] left = negates ? new Wire[width] : Operand(cell, "A", width);
        Wire[] right = Operand(cell, negates ? "A" : "B", width);
        wiring.Add(
            cell.Place,
            [.. left, .. right],
            cell["Y"][first..width],
            () => Result()[first..],
            width - first > 1 ? Split : null
        );

        Signal[] Result() =>
            cell.Type switch
            {
                "$mul" => b.Multiply(wiring[left], wiring[right], width, withSigns: true, cell.Owner.DspWishFor(cell)),
                "$add" => b.Add(wiring[left], wiring[right], Signal.False, cell.Owner.DspWishFor(cell)),
                _ => b.Add(wiring[left], Word.Not(wiring[right]), Signal.True, cell.Owner.DspWishFor(cell)),
            };

        void Split()
        {
            int middle = (first + width) / 2;
            AddArithmetic(cell, middle, first);
            AddArithmetic(cell, width, middle);
        }
    }

    private static Func<Signal>? PredicateOf(YosysCell cell, NetlistBuilder b)
    {
        bool withSigns = cell.Parameters.Flag("A_SIGNED") && cell.Parameters.Flag("B_SIGNED");
        return cell.Type switch
        {
            "$reduce_and" => () => b.And(cell.Signals("A")),
            "$reduce_or" or "$reduce_bool" => () => Any("A"),
            "$reduce_xor" => () => b.Xor(cell.Signals("A")),
            "$reduce_xnor" => () => !b.Xor(cell.Signals("A")),
            "$logic_not" => () => !Any("A"),
            "$logic_and" => () => b.And(Any("A"), Any("B")),
            "$logic_or" => () => b.Or(Any("A"), Any("B")),
            "$eq" or "$eqx" => () => b.AreEqual(Side("A"), Side("B")),
            "$ne" or "$nex" => () => !b.AreEqual(Side("A"), Side("B")),
            "$lt" => () => b.LessThan(Side("A"), Side("B"), withSigns),
            "$gt" => () => b.LessThan(Side("B"), Side("A"), withSigns),
            "$le" => () => !b.LessThan(Side("B"), Side("A"), withSigns),
            "$ge" => () => !b.LessThan(Side("A"), Side("B"), withSigns),
            _ => null,
        };

        Signal Any(string port) => b.Or(cell.Signals(port));

        Signal[] Side(string port) => Word.Extend(cell.Signals(port), Math.Max(cell["A"].Length, cell["B"].Length), withSigns);
    }

    /// <summary>
    /// Restoring division of the magnitudes. The quotient is rounded toward 0, so the remainder has the dividend's sign.
    /// </summary>
    private static Signal[] Divide(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        (Signal[] dividend, Signal dividendSign) = Magnitude("A");
        (Signal[] divisor, Signal divisorSign) = Magnitude("B");
        Signal[] quotient = new Signal[dividend.Length];
        Signal[] remainder = [];
        for (int bit = dividend.Length - 1; bit >= 0; bit--)
        {
            Signal[] shifted = [dividend[bit], .. remainder];
            int width = shifted.Length + 1;
            Signal[] difference = b.Subtract(
                Word.Extend(shifted, width),
                Word.Extend(Word.Extend(divisor, shifted.Length), width)
            );
            quotient[bit] = b.And(!difference[^1], !b.Or([.. divisor.Skip(shifted.Length)]));
            remainder = [.. b.Select([quotient[bit]], [shifted, difference[..^1]]).Take(divisor.Length)];
        }

        return cell.Type == "$div"
            ? NegateIf(Word.Extend(quotient, cell["Y"].Length), b.Xor(dividendSign, divisorSign))
            : NegateIf(Word.Extend(remainder, cell["Y"].Length), dividendSign);

        (Signal[], Signal) Magnitude(string port)
        {
            Signal sign = cell.Parameters.Flag($"{port}_SIGNED") ? cell.Signals(port)[^1] : Signal.False;
            return (NegateIf(cell.Signals(port), sign), sign);
        }

        Signal[] NegateIf(Signal[] word, Signal negate) =>
            b.Add(Array.ConvertAll(word, bit => b.Xor(bit, negate)), new Signal[word.Length], negate);
    }

    /// <summary>Squares and multiplies. A negative exponent gives 0 unless the base is ±1 (IEEE 1364-2005, table 5-6).</summary>
    private static Signal[] Power(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        int width = cell["Y"].Length;
        Signal[] exponent = Word.Shortest(cell.Wiring[Operand(cell, "B", cell["B"].Length + 1)]);
        if (exponent.Length > WidestExponent + 1)
        {
            throw cell.Place.Fault(
                $"a power (**) can be built only if its base is 2, or its exponent has at most {WidestExponent} bits."
            );
        }

        Signal[] one = Word.Of(1, width);
        Signal[] square = cell.Wiring[Operand(cell, "A", width)];
        Signal[] power = one;
        foreach ((int place, Signal digit) in exponent[..^1].Index())
        {
            square = place == 0 ? square : Times(square, square);
            power = digit == Signal.False ? power : Times(power, b.Select([digit], [one, square]));
        }

        Signal[] number = cell.Wiring[Operand(cell, "A", cell["A"].Length + 1)];
        Signal isUnit = b.Or(b.IsValue(number, 1), b.And(number));
        Signal[] reciprocal = b.Select([exponent[0]], [one, cell.Wiring[Operand(cell, "A", width)]]);
        Signal[] result = b.Select([exponent[^1]], [power, [.. reciprocal.Select(bit => b.And(bit, isUnit))]]);
        return cell.Wiring.DefinedUnless(() => b.And(exponent[^1], !b.Or(number)), result);

        Signal[] Times(Signal[] left, Signal[] right) => left == one ? right : b.Multiply(left, right, width, withSigns: true);
    }
}
