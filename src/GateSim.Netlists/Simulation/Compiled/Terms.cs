namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Makes <see cref="Term"/>s, each once, and leaves out what constants and known bits make needless.</summary>
internal sealed class Terms : IGateAlgebra<Term>
{
    private readonly Dictionary<(TermKind, Term?, Term?, Term?, ulong), Term> made = [];

    public int Count => made.Count;

    public Term Zero => Constant(0UL);

    public Term Ones => Constant(ulong.MaxValue);

    public static ulong LowBits(int count) => count == 0 ? 0 : ulong.MaxValue >> (64 - count);

    public Term Constant(ulong value) => Make(TermKind.Constant, [], value, value, value is 0 or ulong.MaxValue);

    public Term Constant(bool value) => Constant(TruthTable.Constant(value));

    public Term Load(int slot, ulong mayBeSet, bool isFlag) => Make(TermKind.Load, [], (ulong)slot, mayBeSet, isFlag);

    public Term Read(int first, Term address, ulong mayBeSet) => Make(TermKind.Read, [address], (ulong)first, mayBeSet);

    public Term Not(Term value) => Xor(value, Ones);

    public Term And(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left switch
        {
            { IsConstant: true } => Constant(left.Value & right.Value),
            _ when (left.MayBeSet & right.MayBeSet) == 0 => Zero,
            _ when left == right || (right.IsConstant && (left.MayBeSet & ~right.Value) == 0) => left,
            { Kind: TermKind.And, Operands: [var inner, { IsConstant: true } mask] } when right.IsConstant => And(
                inner,
                And(mask, right)
            ),
            _ when left.IsFlag != right.IsFlag => left.IsFlag ? Select(left, right, Zero) : Select(right, left, Zero),
            _ => Make(TermKind.And, [left, right], 0, left.MayBeSet & right.MayBeSet, left.IsFlag),
        };
    }

    public Term Or(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left.IsConstant ? Constant(left.Value | right.Value)
            : left == right || right.Is(0) ? left
            : right.Is(ulong.MaxValue) ? right
            : Make(TermKind.Or, [left, right], 0, left.MayBeSet | right.MayBeSet, left.IsFlag && right.IsFlag);
    }

    public Term Xor(Term left, Term right)
    {
        (left, right) = Ordered(left, right);
        return left.IsConstant ? Constant(left.Value ^ right.Value)
            : left == right ? Zero
            : right.Is(0) ? left
            : right.IsConstant && left is { Kind: TermKind.Xor, Operands: [var inner, { IsConstant: true } mask] }
                ? Xor(inner, Xor(mask, right))
            : Make(TermKind.Xor, [left, right], 0, left.MayBeSet | right.MayBeSet, left.IsFlag && right.IsFlag);
    }

    public Term Mux(Term select, Term whenTrue, Term whenFalse) =>
        select.IsFlag ? Select(select, whenTrue, whenFalse) : Or(And(select, whenTrue), And(Not(select), whenFalse));

    public Term Select(Term flag, Term then, Term otherwise) =>
        flag switch
        {
            _ when flag.Is(0) || then == otherwise => otherwise,
            { IsConstant: true } => then,
            { Complemented: { } opposite } => Select(opposite, otherwise, then),
            _ when then.Is(ulong.MaxValue) && otherwise.Is(0) => flag,
            _ when then.Is(0) && otherwise.Is(ulong.MaxValue) => Not(flag),
            _ => Make(
                TermKind.Select,
                [flag, then, otherwise],
                0,
                then.MayBeSet | otherwise.MayBeSet,
                then.IsFlag && otherwise.IsFlag
            ),
        };

    public Term Mask(Term word, ulong bits) => And(word, Constant(bits));

    public Term Add(Term left, Term right) =>
        left.IsConstant && right.IsConstant ? Constant(left.Value + right.Value)
        : right.Is(0) ? left
        : left.Is(0) ? right
        : Make(TermKind.Add, [left, right], 0, ulong.MaxValue);

    public Term Multiply(Term left, Term right) => Make(TermKind.Multiply, [left, right], 0, ulong.MaxValue);

    /// <summary>Shifts a word to the left, or by a negative distance to the right.</summary>
    public Term Shift(Term word, int distance) =>
        distance == 0 ? word
        : word.IsConstant ? Constant(distance > 0 ? word.Value << distance : word.Value >> -distance)
        : distance > 0 ? Make(TermKind.ShiftLeft, [word], (ulong)distance, word.MayBeSet << distance)
        : Make(TermKind.ShiftRight, [word], (ulong)-distance, word.MayBeSet >> -distance);

    public Term Bit(Term word, int position) =>
        word.IsFlag ? word
        : word.IsConstant || (word.MayBeSet >> position & 1) == 0 ? Constant((word.MayBeSet >> position & 1) != 0)
        : Make(TermKind.Bit, [word], (ulong)position, ulong.MaxValue, isFlag: true);

    public Term Equal(Term left, Term right) =>
        left.IsConstant && right.IsConstant
            ? Constant(left == right)
            : Make(TermKind.Equal, [left, right], 0, ulong.MaxValue, isFlag: true);

    public Term Less(Term left, Term right) =>
        left.IsConstant && right.IsConstant
            ? Constant(left.Value < right.Value)
            : Make(TermKind.Less, [left, right], 0, ulong.MaxValue, isFlag: true);

    public Term Parity(Term word) => Bit(Make(TermKind.CountOnes, [word], 0, ulong.MaxValue), 0);

    /// <summary>The operation of a term, from here or elsewhere, on other operands.</summary>
    public Term Like(Term term, Term[] operands) =>
        term.Kind switch
        {
            TermKind.And => And(operands[0], operands[1]),
            TermKind.Or => Or(operands[0], operands[1]),
            TermKind.Xor => Xor(operands[0], operands[1]),
            TermKind.Add => Add(operands[0], operands[1]),
            TermKind.ShiftLeft => Shift(operands[0], (int)term.Value),
            TermKind.ShiftRight => Shift(operands[0], -(int)term.Value),
            TermKind.Bit => Bit(operands[0], (int)term.Value),
            TermKind.Equal => Equal(operands[0], operands[1]),
            TermKind.Less => Less(operands[0], operands[1]),
            TermKind.Select => Select(operands[0], operands[1], operands[2]),
            _ => Make(term.Kind, operands, term.Value, term.MayBeSet, term.IsFlag),
        };

    /// <summary>A constant goes last.</summary>
    private static (Term, Term) Ordered(Term left, Term right) =>
        (left.IsConstant == right.IsConstant ? left.Number > right.Number : left.IsConstant) ? (right, left) : (left, right);

    private Term Make(TermKind kind, Term[] operands, ulong value, ulong mayBeSet, bool isFlag = false)
    {
        var key = (kind, operands.ElementAtOrDefault(0), operands.ElementAtOrDefault(1), operands.ElementAtOrDefault(2), value);
        if (!made.TryGetValue(key, out Term? term))
        {
            term = new Term(made.Count, kind, operands, value, mayBeSet, isFlag);
            made[key] = term;
        }

        return term;
    }
}
