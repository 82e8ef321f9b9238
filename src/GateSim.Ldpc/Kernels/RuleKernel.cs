using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc.Kernels;

/// <summary>A decoder of one's own, with a frame in each 16-bit lane. Its formulas pass over one memory of values.</summary>
internal sealed class RuleKernel<T> : Kernel<T>
    where T : struct, ILanes<T>
{
    private readonly RuleSet rules;
    private readonly bool usesEnergy;
    private readonly Plane<T> memory;
    private readonly FormulaPass<T>[] starts;
    private readonly FormulaPass<T>[] checks;
    private readonly FormulaPass<T>[] energies;
    private readonly FormulaPass<T>[] variables;

    public RuleKernel(LdpcCode code, DecoderOptions options, int fixedRandomBit)
        : base(code, options)
    {
        rules = options.Algorithm.Family.RulesFor(code, options)!;
        usesEnergy = rules.UsesEnergy;
        Quantizer = options.Algorithm.Family.QuantizerOf(options);
        memory = new(PlaceOf(Bank.Shared, 2));
        Shorts(Of(Bank.RandomBit)).Fill((short)fixedRandomBit);
        checks =
        [
            .. from check in Enumerable.Range(0, code.CheckCount)
            group (EdgesOf(check), EdgesOf(check)) by code.VariablesOf(check).Length into alike
            select new FormulaPass<T>(rules.Checks[alike.Key].Rule, alike),
        ];
        starts = OfVariables(
            degree => rules.FirstMessage with { Outputs = [.. Enumerable.Repeat(rules.FirstMessage.Outputs[0], degree)] },
            variable => [.. code.EdgesOfVariable(variable)]
        );
        energies = OfVariables(degree => rules.Energies[degree].Rule, variable => [PlaceOf(Bank.Energy, variable)]);
        variables = OfVariables(
            degree => rules.Variables[degree].Rule,
            variable => [PlaceOf(Bank.Decision, variable), PlaceOf(Bank.State, variable), .. code.EdgesOfVariable(variable)]
        );

        int[] EdgesOf(int check) => [.. Enumerable.Range(code.Checks.StartOf(check), code.VariablesOf(check).Length)];
    }

    /// <summary>What follows the messages in memory: a value for each variable, and at the end the two that all share.</summary>
    private enum Bank
    {
        Received,
        Decision,
        State,
        RandomBit,
        Energy,
        Shared,
    }

    public override int BitsPerLane => 16;

    public override Quantizer Quantizer { get; }

    public override Span<short> Llrs => rules.IsSoft ? Shorts(Of(Bank.Received)) : [];

    private int Completed => PlaceOf(Bank.Shared, 0);

    private int LargestEnergy => PlaceOf(Bank.Shared, 1);

    public override T Iterate(int iteration, T active)
    {
        if (iteration == 1)
        {
            if (!rules.IsSoft)
            {
                Received.Span.CopyTo(Of(Bank.Received));
            }

            Received.Span.CopyTo(Of(Bank.Decision));
            Of(Bank.State).Clear();
            Run(starts);
        }

        Run(checks);
        Shorts(memory.Span.Slice(Completed, 1)).Fill((short)(iteration - 1));
        DrawRandomBits(active);
        if (usesEnergy)
        {
            Run(energies);
            FindLargestEnergy();
        }

        Run(variables);
        Of(Bank.Decision).CopyTo(Decisions.Span);
        T nonzero = default;
        foreach (T decision in Decisions.Span)
        {
            nonzero |= decision;
        }

        return nonzero;
    }

    private static Span<short> Shorts(Span<T> vectors) => MemoryMarshal.Cast<T, short>(vectors);

    private FormulaPass<T>[] OfVariables(Func<int, Formula> formulaOf, Func<int, int[]> writesOf) =>
        [
            .. from variable in Enumerable.Range(0, Code.Length)
            group (InputsOf(variable).All, writesOf(variable)) by Code.ChecksOf(variable).Length into alike
            select new FormulaPass<T>(formulaOf(alike.Key), alike),
        ];

    private NodeInputs<int> InputsOf(int variable) =>
        new(
            PlaceOf(Bank.Received, variable),
            PlaceOf(Bank.Decision, variable),
            PlaceOf(Bank.State, variable),
            Completed,
            PlaceOf(Bank.RandomBit, variable),
            LargestEnergy,
            [.. Code.EdgesOfVariable(variable)]
        );

    private int PlaceOf(Bank bank, int variable) => Code.EdgeCount + ((int)bank * Code.Length) + variable;

    private Span<T> Of(Bank bank) => memory.Span.Slice(PlaceOf(bank, 0), Code.Length);

    private void Run(FormulaPass<T>[] passes)
    {
        foreach (FormulaPass<T> pass in passes)
        {
            pass.Run(memory.Span);
        }
    }

    private void DrawRandomBits(T active)
    {
        Random?.Advance();
        Span<T> bits = Random is null ? [] : Of(Bank.RandomBit);
        for (int variable = 0; variable < bits.Length; variable++)
        {
            bits[variable] = Random!.Draw(variable, active);
        }
    }

    /// <summary>Folds the upper half of the energies onto the lower until one is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLargestEnergy()
    {
        Span<T> left = Of(Bank.Energy);
        for (; left.Length > 1; left = left[..^(left.Length / 2)])
        {
            Span<short> lower = Shorts(left);
            Span<short> upper = Shorts(left[^(left.Length / 2)..]);
            int index = 0;
            for (; index + Vector<short>.Count <= upper.Length; index += Vector<short>.Count)
            {
                Vector.Max(new Vector<short>(lower[index..]), new Vector<short>(upper[index..])).CopyTo(lower[index..]);
            }

            for (; index < upper.Length; index++)
            {
                lower[index] = Math.Max(lower[index], upper[index]);
            }
        }

        memory.Span[LargestEnergy] = left[0];
    }
}
