using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace GateSim.Netlists.Simulation;

/// <summary>Applies one function to a run of instructions, each the byte offsets of its operands and then of its result.</summary>
internal delegate void Kernel(ref ulong values, ref int instructions, int count);

/// <summary>
/// Compiles a truth table to a loop in IL, over words or vectors of any width. Operands stay in registers, and the
/// JIT compiler fuses the operations into ternary logic where the processor has it.
/// </summary>
internal sealed class Kernels : IGateAlgebra<LocalBuilder>
{
    private readonly ILGenerator il;
    private readonly Type lanes;
    private readonly Type? vectorClass;

    private Kernels(ILGenerator il, int words)
    {
        this.il = il;
        (lanes, vectorClass) = words switch
        {
            1 => (typeof(ulong), null),
            2 => (typeof(Vector128<ulong>), typeof(Vector128)),
            4 => (typeof(Vector256<ulong>), typeof(Vector256)),
            _ => (typeof(Vector512<ulong>), typeof(Vector512)),
        };
    }

    public static Kernel Compile(ulong table, int inputs, int words)
    {
        var method = new DynamicMethod(
            $"lut{inputs}_{table:x}",
            null,
            [typeof(ulong).MakeByRefType(), typeof(int).MakeByRefType(), typeof(int)],
            typeof(Kernels).Module
        );
        new Kernels(method.GetILGenerator(), words).EmitLoop(table, inputs);
        return method.CreateDelegate<Kernel>();
    }

    public LocalBuilder Constant(bool value)
    {
        LocalBuilder zero = il.DeclareLocal(lanes);
        il.Emit(OpCodes.Ldloca, zero);
        il.Emit(OpCodes.Initobj, lanes);
        return value ? Not(zero) : zero;
    }

    public LocalBuilder Not(LocalBuilder value) => Operate(OpCodes.Not, "op_OnesComplement", value);

    public LocalBuilder And(LocalBuilder left, LocalBuilder right) => Operate(OpCodes.And, "op_BitwiseAnd", left, right);

    public LocalBuilder Xor(LocalBuilder left, LocalBuilder right) => Operate(OpCodes.Xor, "op_ExclusiveOr", left, right);

    public LocalBuilder Mux(LocalBuilder select, LocalBuilder whenTrue, LocalBuilder whenFalse)
    {
        if (vectorClass is null)
        {
            return Xor(whenFalse, And(select, Xor(whenTrue, whenFalse)));
        }

        Array.ForEach([select, whenTrue, whenFalse], operand => il.Emit(OpCodes.Ldloc, operand));
        il.Emit(OpCodes.Call, vectorClass.GetMethod(nameof(Vector128.ConditionalSelect))!.MakeGenericMethod(typeof(ulong)));
        return Store();
    }

    /// <summary><c>do { result = table(operands); instructions += inputs + 1; } while (--count != 0);</c></summary>
    private void EmitLoop(ulong table, int inputs)
    {
        Label loop = il.DefineLabel();
        il.MarkLabel(loop);
        LocalBuilder result = new Formula<LocalBuilder>(this, [.. Enumerable.Range(0, inputs).Select(Load)]).Of(table);
        PushAddress(inputs);
        il.Emit(OpCodes.Ldloc, result);
        il.Emit(OpCodes.Stobj, lanes);

        PushSum(OpCodes.Ldarg_1, (inputs + 1) * sizeof(int));
        il.Emit(OpCodes.Starg_S, (byte)1);
        PushSum(OpCodes.Ldarg_2, -1);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg_S, (byte)2);
        il.Emit(OpCodes.Brtrue, loop);
        il.Emit(OpCodes.Ret);
    }

    private LocalBuilder Load(int operand)
    {
        PushAddress(operand);
        il.Emit(OpCodes.Ldobj, lanes);
        return Store();
    }

    private void PushAddress(int operand)
    {
        il.Emit(OpCodes.Ldarg_0);
        PushSum(OpCodes.Ldarg_1, operand * sizeof(int));
        il.Emit(OpCodes.Ldind_U4);
        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Add);
    }

    private void PushSum(OpCode loadArgument, int constant)
    {
        il.Emit(loadArgument);
        il.Emit(OpCodes.Ldc_I4, constant);
        il.Emit(OpCodes.Add);
    }

    private LocalBuilder Operate(OpCode onWords, string onVectors, params LocalBuilder[] operands)
    {
        Array.ForEach(operands, operand => il.Emit(OpCodes.Ldloc, operand));
        if (vectorClass is null)
        {
            il.Emit(onWords);
        }
        else
        {
            il.Emit(OpCodes.Call, lanes.GetMethod(onVectors)!);
        }

        return Store();
    }

    private LocalBuilder Store()
    {
        LocalBuilder local = il.DeclareLocal(lanes);
        il.Emit(OpCodes.Stloc, local);
        return local;
    }
}
