namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Makes <see cref="Term"/>s, each once, and leaves out what constants and known bits make needless.</summary>
internal sealed class Terms : IGateAlgebra<Term>
{
    private readonly Dictionary<(Operator, Term?, Term?, Term?, ulong), Term> made = [];

    public int Count => made.Count;

    public Term Zero => Constant(0UL);

    public Term Ones => Constant(ulong.MaxValue);

    public static ulong LowBits(int count) => count == 0 ? 0 : ulong.MaxValue >> (64 - count);

    public Term Constant(ulong value) => Make(Operator.Constant, [], value, value, value is 0 or ulong.MaxValue);

    public Term Constant(bool value) => Constant(TruthTable.Constant(value));

    public Term Load(int slot, ulong mayBeSet, bool isFlag) => Make(Operator.Load, [], (ulong)slot, mayBeSet, isFlag);

    public Term Read(int first, Term address, ulong mayBeSet) => Make(Operator.Read, [address], (ulong)first, mayBeSet);

    public Term Not(Term value) => Xor(value, Ones);

    public Term And(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left.IsConstant ? Constant(left.Value & right.Value)
            : (left.MayBeSet & right.MayBeSet) == 0 ? Zero
            : left == right || (right.IsConstant && (left.MayBeSet & ~right.Value) == 0) ? left
            : right.IsConstant && left is { Kind: Operator.And, Operands: [var inner, { IsConstant: true } mask] }
                ? And(inner, And(mask, right))
            : left.IsFlag && !right.IsFlag ? Select(left, right, Zero)
            : right.IsFlag && !left.IsFlag ? Select(right, left, Zero)
            : Make(Operator.And, [left, right], 0, left.MayBeSet & right.MayBeSet, left.IsFlag);
    }

    public Term Or(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left.IsConstant ? Constant(left.Value | right.Value)
            : left == right || right.Is(0) ? left
            : right.Is(ulong.MaxValue) ? right
            : Make(Operator.Or, [left, right], 0, left.MayBeSet | right.MayBeSet, left.IsFlag && right.IsFlag);
    }

    public Term Xor(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left.IsConstant ? Constant(left.Value ^ right.Value)
            : left == right ? Zero
            : right.Is(0) ? left
            : right.IsConstant && left is { Kind: Operator.Xor, Operands: [var inner, { IsConstant: true } mask] }
                ? Xor(inner, Xor(mask, right))
            : Make(Operator.Xor, [left, right], 0, left.MayBeSet | right.MayBeSet, left.IsFlag && right.IsFlag);
    }

    public Term Mux(Term select, Term whenTrue, Term whenFalse) =>
        select.IsFlag ? Select(select, whenTrue, whenFalse) : Or(And(select, whenTrue), And(Not(select), whenFalse));

    public Term Select(Term flag, Term whenTrue, Term whenFalse) =>
        flag.Is(0) || whenTrue == whenFalse ? whenFalse
        : flag.IsConstant ? whenTrue
        : flag.Complemented is { } opposite ? Select(opposite, whenFalse, whenTrue)
        : whenTrue.Is(ulong.MaxValue) && whenFalse.Is(0) ? flag
        : whenTrue.Is(0) && whenFalse.Is(ulong.MaxValue) ? Not(flag)
        : Make(
            Operator.Select,
            [flag, whenTrue, whenFalse],
            0,
            whenTrue.MayBeSet | whenFalse.MayBeSet,
            whenTrue.IsFlag && whenFalse.IsFlag
        );

    public Term Mask(Term word, ulong bits) => And(word, Constant(bits));

    public Term Add(Term left, Term right) =>
        left.IsConstant && right.IsConstant ? Constant(left.Value + right.Value)
        : right.Is(0) ? left
        : left.Is(0) ? right
        : Make(Operator.Add, [left, right], 0, ulong.MaxValue);

    public Term Multiply(Term left, Term right) => Make(Operator.Multiply, [left, right], 0, ulong.MaxValue);

    /// <summary>To the left, or by a negative distance to the right.</summary>
    public Term Shift(Term word, int distance) =>
        distance == 0 ? word
        : word.IsConstant ? Constant(distance > 0 ? word.Value << distance : word.Value >> -distance)
        : distance > 0 ? Make(Operator.ShiftLeft, [word], (ulong)distance, word.MayBeSet << distance)
        : Make(Operator.ShiftRight, [word], (ulong)-distance, word.MayBeSet >> -distance);

    public Term Bit(Term word, int position) =>
        word.IsFlag ? word
        : word.IsConstant || (word.MayBeSet >> position & 1) == 0 ? Constant((word.MayBeSet >> position & 1) != 0)
        : Make(Operator.Bit, [word], (ulong)position, ulong.MaxValue, isFlag: true);

    public Term Equal(Term left, Term right) =>
        left.IsConstant && right.IsConstant
            ? Constant(left == right)
            : Make(Operator.Equal, [left, right], 0, ulong.MaxValue, isFlag: true);

    public Term Less(Term left, Term right) =>
        left.IsConstant && right.IsConstant
            ? Constant(left.Value < right.Value)
            : Make(Operator.Less, [left, right], 0, ulong.MaxValue, isFlag: true);

    public Term Parity(Term word) => Bit(Make(Operator.CountOnes, [word], 0, ulong.MaxValue), 0);

    /// <summary>The operation of a term, from here or elsewhere, on other operands.</summary>
    public Term Like(Term term, Term[] operands) =>
        term.Kind switch
        {
            Operator.And => And(operands[0], operands[1]),
            Operator.Or => Or(operands[0], operands[1]),
            Operator.Xor => Xor(operands[0], operands[1]),
            Operator.Add => Add(operands[0], operands[1]),
            Operator.ShiftLeft => Shift(operands[0], (int)term.Value),
            Operator.ShiftRight => Shift(operands[0], -(int)term.Value),
            Operator.Bit => Bit(operands[0], (int)term.Value),
            Operator.Equal => Equal(operands[0], operands[1]),
            Operator.Less => Less(operands[0], operands[1]),
            Operator.Select => Select(operands[0], operands[1], operands[2]),
            _ => Make(term.Kind, operands, term.Value, term.MayBeSet, term.IsFlag),
        };

    /// <summary>A constant goes last.</summary>
    private static (Term, Term) Ordered(Term left, Term right) =>
        (left.IsConstant == right.IsConstant ? left.Number > right.Number : left.IsConstant) ? (right, left) : (left, right);

    private Term Make(Operator kind, Term[] operands, ulong value, ulong mayBeSet, bool isFlag = false)
    {
        (Operator, Term?, Term?, Term?, ulong) key = (
            kind,
            operands.ElementAtOrDefault(0),
            operands.ElementAtOrDefault(1),
            operands.ElementAtOrDefault(2),
            value
        );
        if (!made.TryGetValue(key, out Term? term))
        {
            made[key] = term = new Term(made.Count, kind, operands, value, mayBeSet, isFlag);
        }

        return term;
    }
}
