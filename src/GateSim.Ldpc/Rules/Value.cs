using System.Diagnostics.CodeAnalysis;

namespace GateSim.Ldpc.Rules;

/// <summary>
/// A whole number in a node's rule. Its operators record how it follows from the node's inputs, and the least and the most that
/// it can be, so it never overflows and takes no more bits in hardware than it needs. A condition is a value of 0 or 1.
/// </summary>
public sealed class Value
{
    /// <summary>Enough for a function of two magnitudes of six bits.</summary>
    internal const int MostTableEntries = 1 << 12;

    /// <summary>Whether it is part of a lemma. No kernel computes those, so they need not fit a kernel's lanes.</summary>
    private readonly bool isWide;

    private Value(Operation operation, Value[] operands, long least, long most, int[]? table = null, bool isWide = false)
    {
        this.isWide = isWide || operands.Any(operand => operand.isWide);
        if (Math.Max(-least, most) > (this.isWide ? int.MaxValue : short.MaxValue))
        {
            throw new InputException(
                $"a value in a rule can be from {least:N0} to {most:N0}, and must fit 16 bits. Clamp it sooner."
            );
        }

        bool isConstant = least == most;
        Operation = isConstant ? Operation.Constant : operation;
        Operands = isConstant ? [] : operands;
        Table = isConstant ? null : table;
        Least = (int)least;
        Most = (int)most;
    }

    /// <summary>It is never below this.</summary>
    public int Least { get; }

    /// <summary>It is never above this.</summary>
    public int Most { get; }

    internal Operation Operation { get; }

    internal Value[] Operands { get; }

    /// <summary>The entries of a table, or the number of an input.</summary>
    internal int[]? Table { get; }

    private Value AsCondition =>
        this is { Least: >= 0, Most: <= 1 }
            ? this
            : throw new InputException($"a condition in a rule must be 0 or 1, and one can be from {Least} to {Most}.");

    /// <summary>A constant.</summary>
    public static implicit operator Value(int constant) => new(Operation.Constant, [], constant, constant);

    /// <summary>The sum.</summary>
    public static Value operator +(Value a, Value b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : new(Operation.Add, [a, b], a.Least + b.Least, a.Most + b.Most);

    /// <summary>The difference.</summary>
    public static Value operator -(Value a, Value b) =>
        b.Is(0) ? a : new(Operation.Subtract, [a, b], a.Least - b.Most, a.Most - b.Least);

    /// <summary>The negative.</summary>
    public static Value operator -(Value a) => 0 - a;

    /// <summary>The product.</summary>
    public static Value operator *(Value a, Value b)
    {
        int[] corners = [a.Least * b.Least, a.Least * b.Most, a.Most * b.Least, a.Most * b.Most];
        return a.Is(1) ? b
            : b.Is(1) ? a
            : new(Operation.Multiply, [a, b], corners.Min(), corners.Max());
    }

    /// <summary>Whether the first is less.</summary>
    public static Value operator <(Value a, Value b) =>
        new(Operation.Less, [a, b], a.Most < b.Least ? 1 : 0, a.Least < b.Most ? 1 : 0);

    /// <summary>Whether the first is greater.</summary>
    public static Value operator >(Value a, Value b) => b < a;

    /// <summary>Whether the first is at most the second.</summary>
    public static Value operator <=(Value a, Value b) => !(b < a);

    /// <summary>Whether the first is at least the second.</summary>
    public static Value operator >=(Value a, Value b) => !(a < b);

    /// <summary>Whether a condition fails.</summary>
    public static Value operator !(Value condition) => condition ^ 1;

    /// <summary>Whether both conditions hold.</summary>
    public static Value operator &(Value a, Value b) => Min(a.AsCondition, b.AsCondition);

    /// <summary>Whether either holds.</summary>
    public static Value operator |(Value a, Value b) => Max(a.AsCondition, b.AsCondition);

    /// <summary>Whether exactly one holds.</summary>
    public static Value operator ^(Value a, Value b) => Parity([a, b]);

    /// <summary>The lesser.</summary>
    public static Value Min(Value a, Value b) =>
        a.Most <= b.Least ? a
        : b.Most <= a.Least ? b
        : new(Operation.Min, [a, b], Math.Min(a.Least, b.Least), Math.Min(a.Most, b.Most));

    /// <summary>The greater.</summary>
    public static Value Max(Value a, Value b) =>
        a.Least >= b.Most ? a
        : b.Least >= a.Most ? b
        : new(Operation.Max, [a, b], Math.Max(a.Least, b.Least), Math.Max(a.Most, b.Most));

    /// <summary>One of two values, by a condition.</summary>
    public static Value If(Value condition, Value then, Value otherwise) =>
        Select(condition, then, otherwise, Math.Min(then.Least, otherwise.Least), Math.Max(then.Most, otherwise.Most));

    /// <summary>The sum of any number of values, as a balanced tree.</summary>
    public static Value Sum(IEnumerable<Value> values) => Join([.. values], (a, b) => a + b) ?? 0;

    /// <summary>Whether an odd number of conditions hold. Over all edges of a check, the decoder's ways split it.</summary>
    public static Value Parity(IEnumerable<Value> conditions)
    {
        Value[] all = [.. conditions.Select(condition => condition.AsCondition)];
        return all.All(value => value.Least == value.Most)
            ? all.Sum(value => value.Least) % 2
            : new Value(Operation.Parity, all, 0, 1);
    }

    /// <summary>For each value, all the others joined by an associative operation, in three operations a value.</summary>
    /// <param name="values">Those of a node's edges.</param>
    /// <param name="join">The operation.</param>
    /// <param name="ofNone">The result for a value that has no others.</param>
    public static IReadOnlyList<Value> OfOthers(IEnumerable<Value> values, Func<Value, Value, Value> join, Value ofNone)
    {
        return [.. Spread([.. values], null)];

        IEnumerable<Value> Spread(Value[] inside, Value? outside)
        {
            Value[] left = inside[..(inside.Length / 2)];
            Value[] right = inside[(inside.Length / 2)..];
            return inside.Length <= 1
                ? inside.Select(_ => outside ?? ofNone)
                : [.. Spread(left, With(right)), .. Spread(right, With(left))];

            Value With(Value[] half) => outside is null ? Join(half, join)! : join(outside, Join(half, join)!);
        }
    }

    /// <summary>Any function of two values, as a table of all that they can be.</summary>
    public static Value Map(Value a, Value b, Func<int, int, int> function) =>
        Tabulate([a, b], from x in a.All() from y in b.All() select function(x, y));

    /// <summary>Any function of this value, as a table of all that it can be.</summary>
    public Value Map(Func<int, int> function) => Tabulate([this], All().Select(function));

    /// <summary>Whether it is equal to another.</summary>
    public Value IsEqualTo(Value other) => (this <= other) & (other <= this);

    /// <summary>The magnitude.</summary>
    public Value Abs() => Least >= 0 ? this : new(Operation.Abs, [this], Math.Max(0, -Most), Math.Max(-Least, Most));

    /// <summary>The value, negated where a condition holds.</summary>
    public Value NegatedIf(Value condition) => If(condition, -this, this);

    /// <summary>The value, saturated at both ends of a range.</summary>
    public Value Clamp(int least, int most)
    {
        int low = Math.Clamp(Least, least, most);
        int high = Math.Clamp(Most, least, most);
        return Select(this > most, most, Select(this < least, least, this, low, Math.Max(low, Most)), low, high);
    }

    /// <summary>C# would compare the two objects, and never what they stand for.</summary>
    [Obsolete("Use IsEqualTo for a condition, and 'is null' for a reference.", error: true)]
    public static bool operator ==(Value? a, Value? b) => ReferenceEquals(a, b);

    /// <summary>C# would compare the two objects, and never what they stand for.</summary>
    [Obsolete("Use IsEqualTo for a condition, and 'is null' for a reference.", error: true)]
    public static bool operator !=(Value? a, Value? b) => !ReferenceEquals(a, b);

    /// <inheritdoc/>
    public override bool Equals([NotNullWhen(true)] object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <inheritdoc/>
    public override string ToString() => Least == Most ? $"{Least}" : $"{Least} to {Most}";

    internal static Value Input(int number, (int Least, int Most) range, bool isWide = false) =>
        new(Operation.Input, [], range.Least, range.Most, [number], isWide);

    private static Value Select(Value condition, Value then, Value otherwise, int least, int most) =>
        condition.AsCondition.Is(1) ? then
        : condition.Is(0) ? otherwise
        : new(Operation.Select, [condition, then, otherwise], least, most);

    private static Value? Join(ReadOnlySpan<Value> values, Func<Value, Value, Value> join) =>
        values.IsEmpty ? null : Trees.Balanced(values, join);

    private static Value Tabulate(Value[] operands, IEnumerable<int> entries) =>
        entries.Take(MostTableEntries + 1).ToArray() is { Length: <= MostTableEntries } table
            ? new(Operation.Table, operands, table.Min(), table.Max(), table)
            : throw new InputException(
                $"a table in a rule may have at most {MostTableEntries:N0} entries. Clamp its values, or use arithmetic."
            );

    private bool Is(int constant) => Least == constant && Most == constant;

    private IEnumerable<int> All() => Enumerable.Range(Least, Most - Least + 1);
}
