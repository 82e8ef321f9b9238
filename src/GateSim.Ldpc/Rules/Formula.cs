namespace GateSim.Ldpc.Rules;

/// <summary>What a step does. A selection's operands are its condition and the values where that holds and fails.</summary>
internal enum Operation
{
    Constant,
    Input,
    Add,
    Subtract,
    Multiply,
    Min,
    Max,
    Abs,
    Less,
    Select,
    Parity,
    Table,
}

/// <summary>One operation of a formula on the results of earlier ones.</summary>
/// <param name="Operation">What it does.</param>
/// <param name="Operands">The numbers of those steps.</param>
/// <param name="Least">The least result, and a constant's value.</param>
/// <param name="Most">The most.</param>
/// <param name="Table">A table's entries, with its last operand counting fastest, or the number of an input.</param>
internal sealed record Step(Operation Operation, int[] Operands, int Least, int Most, int[]? Table)
{
    public int Count => Most - Least + 1;

    public Bounds Range => new(Least, Most);
}

/// <summary>A node's rule as straight-line code, which the model, the kernel, the hardware and the proof each read.</summary>
internal sealed record Formula(Step[] Steps, int[] Outputs)
{
    /// <summary>Puts in order all that some values follow from, and keeps what is computed twice only once.</summary>
    public static Formula Of(IEnumerable<Value> outputs)
    {
        List<Step> steps = [];
        Dictionary<Value, int> numbers = [];
        Dictionary<string, int> known = [];
        Value[] wanted = [.. outputs];
        var open = new Stack<Value>(wanted);
        while (open.TryPeek(out Value? value))
        {
            if (Array.Find(value.Operands, operand => !numbers.ContainsKey(operand)) is { } missing)
            {
                open.Push(missing);
                continue;
            }

            var step = new Step(
                value.Operation,
                Array.ConvertAll(value.Operands, operand => numbers[operand]),
                value.Least,
                value.Most,
                value.Table
            );
            string key =
                $"{step.Operation} {step.Least} {step.Most} {string.Join(',', step.Operands)} "
                + $"{string.Join(',', step.Table ?? [])}";
            if (known.TryAdd(key, steps.Count))
            {
                steps.Add(step);
            }

            numbers[open.Pop()] = known[key];
        }

        return new Formula([.. steps], Array.ConvertAll(wanted, output => numbers[output]));
    }

    /// <summary>The outputs, in any kind of value that can stand for a step's result.</summary>
    public T[] Evaluate<T>(IReadOnlyList<T> inputs, Func<Step, T[], T> apply)
    {
        var results = new T[Steps.Length];
        foreach ((int number, Step step) in Steps.Index())
        {
            results[number] =
                step.Operation == Operation.Input
                    ? inputs[step.Table![0]]
                    : apply(step, Array.ConvertAll(step.Operands, operand => results[operand]));
        }

        return Array.ConvertAll(Outputs, output => results[output]);
    }

    /// <summary>What each operation means.</summary>
    public int Apply(Step step, int[] operands) =>
        step.Operation switch
        {
            Operation.Constant => step.Least,
            Operation.Add => operands[0] + operands[1],
            Operation.Subtract => operands[0] - operands[1],
            Operation.Multiply => operands[0] * operands[1],
            Operation.Min => operands.Min(),
            Operation.Max => operands.Max(),
            Operation.Abs => Math.Abs(operands[0]),
            Operation.Less => operands[0] < operands[1] ? 1 : 0,
            Operation.Select => operands[0] == 1 ? operands[1] : operands[2],
            Operation.Parity => operands.Sum() % 2,
            _ => step.Table![
                OperandsOf(step)
                    .Zip(operands)
                    .Aggregate(0, (entry, operand) => (entry * operand.First.Count) + operand.Second - operand.First.Least)
            ],
        };

    public Step[] OperandsOf(Step step) => Array.ConvertAll(step.Operands, operand => Steps[operand]);

    public bool Reads(int input) => Steps.Any(step => step is { Operation: Operation.Input } && step.Table![0] == input);
}
