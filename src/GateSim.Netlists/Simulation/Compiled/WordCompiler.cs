using System.Numerics;
using System.Reflection.Emit;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Compiled statements, on the slots that begin at <paramref name="slots"/>.</summary>
internal delegate void WordProgram(ref ulong slots);

/// <summary>Writes the statements of a <see cref="Branching"/> as IL.</summary>
internal sealed class WordCompiler(Branching branching)
{
    /// <summary>The terms in a method. The JIT compiler stops optimising at 20,000 instructions or 2,000 basic blocks.</summary>
    private const int LargestMethod = 1500;

    private readonly Dictionary<Block, int> sizes = [];

    /// <summary>Where all fits in one method, its own values are variables, which can stay in the processor's registers.</summary>
    private readonly Dictionary<int, LocalBuilder> variables = [];

    public WordProgram Compile() =>
        MethodOf(il =>
            {
                foreach (int slot in SizeOf(branching.Root) < LargestMethod ? branching.Slots.Values : Enumerable.Empty<int>())
                {
                    variables[slot] = il.DeclareLocal(typeof(ulong));
                }

                Emit(il, branching.Root);
            })
            .CreateDelegate<WordProgram>();

    private static DynamicMethod MethodOf(Action<ILGenerator> emitBody)
    {
        var method = new DynamicMethod("cycle", null, [typeof(ulong).MakeByRefType()], typeof(WordCompiler).Module)
        {
            InitLocals = false,
        };
        emitBody(method.GetILGenerator());
        method.GetILGenerator().Emit(OpCodes.Ret);
        return method;
    }

    private static void PushAddress(ILGenerator il, int slot)
    {
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, slot * sizeof(ulong));
        il.Emit(OpCodes.Add);
    }

    private static void Apply(ILGenerator il, OpCode shift, int distance)
    {
        il.Emit(OpCodes.Ldc_I4, distance);
        il.Emit(shift);
    }

    private void PushSlot(ILGenerator il, int slot)
    {
        if (variables.TryGetValue(slot, out LocalBuilder? variable))
        {
            il.Emit(OpCodes.Ldloc, variable);
            return;
        }

        PushAddress(il, slot);
        il.Emit(OpCodes.Ldind_I8);
    }

    private int SizeOf(Block block) =>
        sizes.TryGetValue(block, out int size) ? size : sizes[block] = block.Statements.Sum(SizeOf);

    private int SizeOf(Statement statement) =>
        statement is Branch branch
            ? 2
                + SizeOf(branch.Flag)
                + Math.Min(LargestMethod, SizeOf(branch.Then))
                + Math.Min(LargestMethod, SizeOf(branch.Else))
            : 2 + ((Store)statement).Term.Operands.Sum(SizeOf);

    private int SizeOf(Term term) => branching.Slots.ContainsKey(term) ? 1 : 1 + term.Operands.Sum(SizeOf);

    private void Emit(ILGenerator il, Block block)
    {
        List<List<Statement>> parts =
        [
            [],
        ];
        int size = 0;
        foreach (Statement statement in block.Statements)
        {
            if ((size += SizeOf(statement)) > LargestMethod)
            {
                parts.Add([]);
                size = SizeOf(statement);
            }

            parts[^1].Add(statement);
        }

        foreach (List<Statement> part in parts[..^1])
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Call, MethodOf(callee => part.ForEach(statement => Emit(callee, statement))));
        }

        parts[^1].ForEach(statement => Emit(il, statement));
    }

    private void Emit(ILGenerator il, Statement statement)
    {
        if (statement is Store(int slot, Term term))
        {
            Action<ILGenerator, Term> pushValue = branching.Slots.GetValueOrDefault(term, slot) == slot ? Compute : Push;
            if (variables.TryGetValue(slot, out LocalBuilder? variable))
            {
                pushValue(il, term);
                il.Emit(OpCodes.Stloc, variable);
            }
            else
            {
                PushAddress(il, slot);
                pushValue(il, term);
                il.Emit(OpCodes.Stind_I8);
            }

            return;
        }

        (Term flag, Block then, Block otherwise) = (Branch)statement;
        Label second = il.DefineLabel();
        Label end = il.DefineLabel();
        JumpIf(il, flag, false, second);
        Emit(il, then);
        il.Emit(OpCodes.Br, end);
        il.MarkLabel(second);
        Emit(il, otherwise);
        il.MarkLabel(end);
    }

    /// <summary>A bit or a comparison is tested as it is, and not made a flag first.</summary>
    private void JumpIf(ILGenerator il, Term flag, bool value, Label target)
    {
        switch (branching.Slots.ContainsKey(flag) ? Operator.Load : flag.Kind)
        {
            case Operator.Xor when flag.Complemented is { } opposite:
                JumpIf(il, opposite, !value, target);
                return;
            case Operator.Equal:
                Array.ForEach(flag.Operands, operand => Push(il, operand));
                il.Emit(value ? OpCodes.Beq : OpCodes.Bne_Un, target);
                return;
            case Operator.Bit:
                Push(il, flag.Operands[0]);
                il.Emit(OpCodes.Ldc_I8, 1L << (int)flag.Value);
                il.Emit(OpCodes.And);
                break;
            default:
                Push(il, flag);
                break;
        }

        il.Emit(value ? OpCodes.Brtrue : OpCodes.Brfalse, target);
    }

    private void Push(ILGenerator il, Term term)
    {
        if (branching.Slots.TryGetValue(term, out int slot))
        {
            PushSlot(il, slot);
        }
        else
        {
            Compute(il, term);
        }
    }

    private void Compute(ILGenerator il, Term term)
    {
        Array.ForEach(term.Kind is Operator.Select or Operator.Read ? [] : term.Operands, operand => Push(il, operand));
        switch (term.Kind)
        {
            case Operator.Constant:
                il.Emit(OpCodes.Ldc_I8, (long)term.Value);
                break;
            case Operator.Load:
                PushSlot(il, (int)term.Value);
                break;
            case Operator.Read:
                PushAddress(il, (int)term.Value);
                Push(il, term.Operands[0]);
                Apply(il, OpCodes.Shl, int.Log2(sizeof(ulong)));
                Array.ForEach([OpCodes.Conv_I, OpCodes.Add, OpCodes.Ldind_I8], il.Emit);
                break;
            case Operator.ShiftLeft or Operator.ShiftRight:
                Apply(il, term.Kind == Operator.ShiftLeft ? OpCodes.Shl : OpCodes.Shr_Un, (int)term.Value);
                break;
            case Operator.Bit:
                Apply(il, OpCodes.Shl, 63 - (int)term.Value);
                Apply(il, OpCodes.Shr, 63);
                break;
            case Operator.Equal or Operator.Less:
                Array.ForEach(
                    [term.Kind == Operator.Equal ? OpCodes.Ceq : OpCodes.Clt_Un, OpCodes.Conv_U8, OpCodes.Neg],
                    il.Emit
                );
                break;
            case Operator.CountOnes:
                il.Emit(OpCodes.Call, ((Func<ulong, int>)BitOperations.PopCount).Method);
                il.Emit(OpCodes.Conv_U8);
                break;
            case Operator.Select:
                Blend(il, term.Operands[0], term.Operands[1], term.Operands[2]);
                break;
            default:
                il.Emit(
                    term.Kind switch
                    {
                        Operator.And => OpCodes.And,
                        Operator.Or => OpCodes.Or,
                        Operator.Xor => OpCodes.Xor,
                        Operator.Add => OpCodes.Add,
                        _ => OpCodes.Mul,
                    }
                );
                break;
        }
    }

    /// <summary><c>otherwise ^ (flag &amp; (then ^ otherwise))</c>, or less with a side that is all 0 or all 1.</summary>
    private void Blend(ILGenerator il, Term flag, Term then, Term otherwise)
    {
        if (then is { IsConstant: true, IsFlag: true } || otherwise is { IsConstant: true, IsFlag: true })
        {
            (Term constant, Term other) = then is { IsConstant: true, IsFlag: true } ? (then, otherwise) : (otherwise, then);
            Push(il, flag);
            il.Emit(constant.Is(0) == (constant == then) ? OpCodes.Not : OpCodes.Nop);
            Push(il, other);
            il.Emit(constant.Is(0) ? OpCodes.And : OpCodes.Or);
            return;
        }

        Push(il, otherwise);
        il.Emit(OpCodes.Dup);
        Push(il, then);
        il.Emit(OpCodes.Xor);
        Push(il, flag);
        il.Emit(OpCodes.And);
        il.Emit(OpCodes.Xor);
    }
}
