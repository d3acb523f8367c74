using System.Buffers.Binary;
using System.Collections.Frozen;
using System.Reflection;
using System.Reflection.Emit;

namespace Metaheur.Runner;

/// <summary>Reads a method's compiled code, which is in the Common Intermediate Language of ECMA-335.</summary>
internal static class Instructions
{
    private const byte TwoByteMark = 0xFE;

    private static readonly FrozenDictionary<short, OpCode> Operations = typeof(OpCodes)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToFrozenDictionary(operation => operation.Value);

    /// <summary>
    /// Each operation with its operand: the member or string that a token stands for, since tokens change from
    /// build to build, or else its bytes as text.
    /// </summary>
    public static IEnumerable<(OpCode Operation, object? Operand)> Of(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        int position = 0;
        while (position < code.Length)
        {
            bool isTwoBytes = code[position] == TwoByteMark;
            short value = isTwoBytes ? BinaryPrimitives.ReadInt16BigEndian(code.AsSpan(position)) : code[position];
            OpCode operation = Operations[value];
            position += operation.Size;

            int size = OperandSize(operation.OperandType, code.AsSpan(position));
            yield return (operation, Operand(operation.OperandType, code.AsSpan(position, size), method));
            position += size;
        }
    }

    private static int OperandSize(OperandType type, ReadOnlySpan<byte> rest) =>
        type switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,

            // A count, and then so many targets.
            OperandType.InlineSwitch => 4 + (4 * BinaryPrimitives.ReadInt32LittleEndian(rest)),
            _ => 4,
        };

    private static object? Operand(OperandType type, ReadOnlySpan<byte> bytes, MethodBase method) =>
        type switch
        {
            OperandType.InlineString => method.Module.ResolveString(BinaryPrimitives.ReadInt32LittleEndian(bytes)),
            OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType =>
                method.Module.ResolveMember(
                    BinaryPrimitives.ReadInt32LittleEndian(bytes),
                    method.DeclaringType?.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                ),
            _ => Convert.ToHexString(bytes),
        };
}
