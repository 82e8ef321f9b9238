using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace GateSim.Netlists.Simulation;

/// <summary>Computes a run of like bundles. An instruction is the byte offsets of a bundle's operands and results.</summary>
internal delegate void BundleKernel(ref ulong values, ref int instructions, int count);

/// <summary>
/// Compiles a bundle's gates to a loop in IL, over words or vectors of any width. Operands stay in registers, and the
/// JIT compiler fuses the operations into ternary logic where the processor has it.
/// </summary>
internal sealed class KernelCompiler : IGateAlgebra<LocalBuilder>
{
    private readonly ILGenerator il;
    private readonly Type lanes;
    private readonly Type? vectorClass;
    private readonly Dictionary<(string Operation, LocalBuilder First, LocalBuilder Last), LocalBuilder> made = [];

    private KernelCompiler(ILGenerator il, int words)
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

    public static BundleKernel Compile(Bundle bundle, int words)
    {
        Type[] parameters = [typeof(ulong).MakeByRefType(), typeof(int).MakeByRefType(), typeof(int)];
        string name = $"gates{bundle.Gates.Count}_{bundle.Gates[0].Table:x}";
        var method = new DynamicMethod(name, null, parameters, typeof(KernelCompiler).Module);
        new KernelCompiler(method.GetILGenerator(), words).EmitLoop(bundle);
        return method.CreateDelegate<BundleKernel>();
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

        il.Emit(OpCodes.Ldloc, select);
        il.Emit(OpCodes.Ldloc, whenTrue);
        il.Emit(OpCodes.Ldloc, whenFalse);
        il.Emit(OpCodes.Call, vectorClass.GetMethod(nameof(Vector128.ConditionalSelect))!.MakeGenericMethod(typeof(ulong)));
        return Store();
    }

    /// <summary>Every operand is loaded before any result is stored, so a result can take an operand's slot.</summary>
    private void EmitLoop(Bundle bundle)
    {
        Label loop = il.DefineLabel();
        il.MarkLabel(loop);
        LocalBuilder[] operands = [.. bundle.Operands.Select((_, operand) => Load(operand))];
        foreach ((int index, SlotGate gate) in bundle.Gates.Index())
        {
            LocalBuilder[] inputs = Array.ConvertAll(gate.Operands, slot => operands[bundle.Operands.IndexOf(slot)]);
            LocalBuilder result = new TableDecomposer<LocalBuilder>(this, inputs).Of(gate.Table);
            PushAddress(operands.Length + index);
            il.Emit(OpCodes.Ldloc, result);
            il.Emit(OpCodes.Stobj, lanes);
        }

        PushSum(OpCodes.Ldarg_1, (operands.Length + bundle.Gates.Count) * sizeof(int));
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
        if (made.TryGetValue((onVectors, operands[0], operands[^1]), out LocalBuilder? known))
        {
            return known;
        }

        foreach (LocalBuilder operand in operands)
        {
            il.Emit(OpCodes.Ldloc, operand);
        }

        if (vectorClass is null)
        {
            il.Emit(onWords);
        }
        else
        {
            il.Emit(OpCodes.Call, lanes.GetMethod(onVectors)!);
        }

        LocalBuilder result = Store();
        made[(onVectors, operands[0], operands[^1])] = result;
        return result;
    }

    private LocalBuilder Store()
    {
        LocalBuilder local = il.DeclareLocal(lanes);
        il.Emit(OpCodes.Stloc, local);
        return local;
    }
}
