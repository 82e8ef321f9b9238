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

    private static readonly Dictionary<TermKind, OpCode> BinaryCodes = new()
    {
        [TermKind.And] = OpCodes.And,
        [TermKind.Or] = OpCodes.Or,
        [TermKind.Xor] = OpCodes.Xor,
        [TermKind.Add] = OpCodes.Add,
        [TermKind.Multiply] = OpCodes.Mul,
    };

    /// <summary>Each block's size, up to that of a method, beyond which its statements move into others.</summary>
    private readonly Dictionary<CodeBlock, int> sizes = [];

    /// <summary>If all fits in one method, its own values are variables, which can stay in the processor's registers.</summary>
    private Dictionary<int, LocalBuilder> variables = [];

    public WordProgram Compile()
    {
        DynamicMethod method = NewMethod();
        ILGenerator il = method.GetILGenerator();
        if (SizeOf(branching.Root) < LargestMethod)
        {
            variables = branching.Slots.Values.ToDictionary(slot => slot, _ => il.DeclareLocal(typeof(ulong)));
        }

        Emit(il, branching.Root);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<WordProgram>();
    }

    private static DynamicMethod NewMethod() =>
        new("cycle", null, [typeof(ulong).MakeByRefType()], typeof(WordCompiler).Module) { InitLocals = false };

    private static void Apply(ILGenerator il, params ReadOnlySpan<OpCode> codes)
    {
        foreach (OpCode code in codes)
        {
            il.Emit(code);
        }
    }

    private static void PushAddress(ILGenerator il, int slot)
    {
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, slot * sizeof(ulong));
        il.Emit(OpCodes.Add);
    }

    private static void Shift(ILGenerator il, OpCode shift, int distance)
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

    private int SizeOf(CodeBlock block)
    {
        if (!sizes.TryGetValue(block, out int size))
        {
            size = Math.Min(LargestMethod, block.Statements.Sum(SizeOf));
            sizes[block] = size;
        }

        return size;
    }

    private int SizeOf(WordStatement statement) =>
        statement is FlagBranch branch
            ? 2 + SizeOf(branch.Flag) + SizeOf(branch.Then) + SizeOf(branch.Else)
            : 2 + ((SlotStore)statement).Term.Operands.Sum(SizeOf);

    private int SizeOf(Term term) => branching.Slots.ContainsKey(term) ? 1 : 1 + term.Operands.Sum(SizeOf);

    /// <summary>Statements that would outgrow the method go into further ones, which it calls. The last ones stay.</summary>
    private void Emit(ILGenerator il, CodeBlock block)
    {
        List<WordStatement> part = [];
        int size = 0;
        foreach (WordStatement statement in block.Statements)
        {
            if (size + SizeOf(statement) > LargestMethod)
            {
                DynamicMethod callee = NewMethod();
                Emit(callee.GetILGenerator(), part);
                callee.GetILGenerator().Emit(OpCodes.Ret);
                il.Emit(OpCodes.Ldarg_0);
                il.Emit(OpCodes.Call, callee);
                part.Clear();
                size = 0;
            }

            size += SizeOf(statement);
            part.Add(statement);
        }

        Emit(il, part);
    }

    private void Emit(ILGenerator il, List<WordStatement> statements)
    {
        foreach (WordStatement statement in statements)
        {
            Emit(il, statement);
        }
    }

    private void Emit(ILGenerator il, WordStatement statement)
    {
        if (statement is SlotStore(int slot, Term term))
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

        (Term flag, CodeBlock then, CodeBlock otherwise) = (FlagBranch)statement;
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
        switch (branching.Slots.ContainsKey(flag) ? TermKind.Load : flag.Kind)
        {
            case TermKind.Xor when flag.Complemented is { } opposite:
                JumpIf(il, opposite, !value, target);
                return;
            case TermKind.Equal:
                Push(il, flag.Operands[0]);
                Push(il, flag.Operands[1]);
                il.Emit(value ? OpCodes.Beq : OpCodes.Bne_Un, target);
                return;
            case TermKind.Bit:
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
        if (term.Kind is not (TermKind.Select or TermKind.Read))
        {
            foreach (Term operand in term.Operands)
            {
                Push(il, operand);
            }
        }

        switch (term.Kind)
        {
            case TermKind.Constant:
                il.Emit(OpCodes.Ldc_I8, (long)term.Value);
                break;
            case TermKind.Load:
                PushSlot(il, (int)term.Value);
                break;
            case TermKind.Read:
                PushAddress(il, (int)term.Value);
                Push(il, term.Operands[0]);
                Shift(il, OpCodes.Shl, int.Log2(sizeof(ulong)));
                Apply(il, OpCodes.Conv_I, OpCodes.Add, OpCodes.Ldind_I8);
                break;
            case TermKind.ShiftLeft or TermKind.ShiftRight:
                Shift(il, term.Kind == TermKind.ShiftLeft ? OpCodes.Shl : OpCodes.Shr_Un, (int)term.Value);
                break;
            case TermKind.Bit:
                Shift(il, OpCodes.Shl, 63 - (int)term.Value);
                Shift(il, OpCodes.Shr, 63);
                break;
            case TermKind.Equal or TermKind.Less:
                Apply(il, term.Kind == TermKind.Equal ? OpCodes.Ceq : OpCodes.Clt_Un, OpCodes.Conv_U8, OpCodes.Neg);
                break;
            case TermKind.CountOnes:
                il.Emit(OpCodes.Call, ((Func<ulong, int>)BitOperations.PopCount).Method);
                il.Emit(OpCodes.Conv_U8);
                break;
            case TermKind.Select:
                Blend(il, term.Operands[0], term.Operands[1], term.Operands[2]);
                break;
            default:
                il.Emit(BinaryCodes[term.Kind]);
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
