using System.Collections;
using System.Reflection;

namespace Metaheur.Runner;

/// <summary>
/// A hash of what an object of the user's would do: the values in its fields, and the compiled code of its methods.
/// <para>
/// The assembly's build would be simpler, but it changes with any edit of the program, such as asking for more runs.
/// So this walks outwards from the object instead: to the objects in its fields, to the methods of their types, and
/// from each method to the methods and static fields that it names in its own assembly. Any other library counts by
/// its build, and .NET and Metaheur by the names of what is used. Of a closure, only the variables that the code
/// reads count.
/// </para>
/// <para>
/// It cannot see files, the environment, code reached by reflection, or into objects of .NET other than collections.
/// </para>
/// </summary>
internal sealed class CodeHash
{
    private const BindingFlags OwnInstanceMembers =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly StringBuilder description = new();

    // Queues in place of recursion, so that a long linked list cannot overflow the stack.
    private readonly Queue<object?> pendingValues = [];
    private readonly Queue<MethodBase> pendingMethods = [];

    private readonly Dictionary<object, int> objectNumbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Module, int Token), int> methodNumbers = [];
    private readonly HashSet<(Module, int Token)> usedFields = [];
    private readonly HashSet<(object Closure, FieldInfo)> describedCaptures = [];
    private readonly HashSet<Type> describedTypes = [];

    private CodeHash() { }

    public static string Of(object root)
    {
        try
        {
            return new CodeHash().Walk(root);
        }
        catch (Exception error) when (error is SystemException or TargetInvocationException)
        {
            // What cannot be read cannot be vouched for, so it matches nothing that is stored.
            return Guid.NewGuid().ToString();
        }
    }

    public static bool IsMetaheur(Type type) =>
        type.Assembly.GetName().Name
            is "Metaheur.Geometry"
                or "Metaheur.Problems"
                or "Metaheur.Optimizers"
                or "Metaheur.Formats"
                or "Metaheur.Runner";

    private static bool IsDotNet(Type type) =>
        type.Assembly.GetName().Name!.Split('.')[0] is "System" or "Microsoft" or "netstandard";

    private static bool IsUsers(Type type) => !IsDotNet(type) && !IsMetaheur(type);

    private static bool IsGenerated(MemberInfo member) => member.Name.StartsWith('<');

    /// <summary>Drops the numbers that the compiler gives lambdas, which an edit elsewhere changes.</summary>
    private static string StableName(MemberInfo member) =>
        IsGenerated(member) ? member.Name[..(member.Name.LastIndexOf('>') + 1)] : member.Name;

    /// <summary>A sequence that is computed as it is read might never end, so only stored ones count.</summary>
    private static bool IsCollection(Type type) =>
        type.IsAssignableTo(typeof(ICollection))
        || type.GetInterfaces().Any(contract => contract.Name == typeof(IReadOnlyCollection<>).Name);

    private static IEnumerable<Type> WithBases(Type type)
    {
        for (Type? level = type; level is not null; level = level.BaseType)
            yield return level;
    }

    private string Walk(object root)
    {
        pendingValues.Enqueue(root);
        while (pendingValues.TryDequeue(out object? value))
        {
            DescribeValue(value);

            // Code comes before further values, since it tells which of a closure's variables matter.
            while (pendingMethods.TryDequeue(out MethodBase? method))
                DescribeBody(method);
        }

        return StableHash.Text(description.ToString());
    }

    private void Write(object? part) => description.Append(CultureInfo.InvariantCulture, $"{part}\0");

    private void DescribeValue(object? value)
    {
        if (value is null or string or decimal or Enum or MemberInfo || value.GetType().IsPrimitive)
        {
            Write(value ?? "(null)");
        }
        else if (value is Delegate function)
        {
            foreach (Delegate part in function.GetInvocationList())
            {
                DescribeMember(part.Method, part.Method.Module);
                pendingValues.Enqueue(part.Target);
            }
        }
        else if (value.GetType().Name.StartsWith("<>c", StringComparison.Ordinal))
        {
            DescribeClosure(value);
        }
        else if (objectNumbers.TryAdd(value, objectNumbers.Count))
        {
            DescribeObject(value);
        }
        else
        {
            Write($"(object {objectNumbers[value]})");
        }
    }

    /// <summary>One closure holds the variables of every lambda in its scope, most of them none of ours.</summary>
    private void DescribeClosure(object closure)
    {
        FieldInfo[] variables = closure.GetType().GetFields(OwnInstanceMembers);
        foreach (FieldInfo variable in variables.OrderBy(StableName, StringComparer.Ordinal))
        {
            bool isUsed = usedFields.Contains((variable.Module, variable.MetadataToken));
            if (isUsed && describedCaptures.Add((closure, variable)))
                pendingValues.Enqueue(variable.GetValue(closure));
        }
    }

    private void DescribeObject(object value)
    {
        Type type = value.GetType();
        DescribeType(type);
        if (value is double[] numbers)
        {
            // A table of data may be too large to describe a number at a time.
            Write(StableHash.OfBytes(Blobs.From(numbers)));
        }
        else if (value is IEnumerable items && IsCollection(type))
        {
            object?[] all = [.. items.Cast<object?>()];
            Write(all.Length);
            Array.ForEach(all, pendingValues.Enqueue);
        }

        // The insides of .NET's classes, such as a stream's, are state and not settings.
        foreach (Type level in WithBases(type).Where(level => level.IsValueType || !IsDotNet(level)))
        {
            foreach (FieldInfo field in level.GetFields(OwnInstanceMembers).OrderBy(field => field.MetadataToken))
                pendingValues.Enqueue(field.GetValue(value));
        }
    }

    /// <summary>A call names only the method that is overridden, so every virtual method of a type counts.</summary>
    private void DescribeType(Type type)
    {
        Write(StableName(type));
        if (!describedTypes.Add(type))
            return;
        foreach (Type level in WithBases(type).Where(IsUsers))
        {
            foreach (MethodInfo method in level.GetMethods(OwnInstanceMembers).OrderBy(method => method.MetadataToken))
            {
                if (method.IsVirtual)
                    NumberOf(method);
            }
        }
    }

    /// <summary>Methods are numbered as they are met, and each is described once.</summary>
    private int NumberOf(MethodBase method)
    {
        (Module, int) key = (method.Module, method.MetadataToken);
        if (methodNumbers.TryAdd(key, methodNumbers.Count))
            pendingMethods.Enqueue(method);
        return methodNumbers[key];
    }

    private void DescribeBody(MethodBase method)
    {
        Write(StableName(method));
        foreach (var (operation, operand) in Instructions.Of(method))
        {
            Write(operation.Name);
            if (operand is MemberInfo member)
                DescribeMember(member, method.Module);
            else
                Write(operand);
        }
    }

    /// <summary>Describes a type, method or field that code in the module <paramref name="user"/> names.</summary>
    private void DescribeMember(MemberInfo member, Module user)
    {
        Type owner = member as Type ?? member.DeclaringType!;
        Type[] typeArguments = member is MethodInfo generic ? generic.GetGenericArguments() : [];
        foreach (Type argument in typeArguments.Concat(owner.GenericTypeArguments))
            DescribeMember(argument, user);

        if (!IsUsers(owner) || owner.Module != user)
        {
            Write($"{owner} {member}");
            if (IsUsers(owner))
                Write(owner.Module.ModuleVersionId);
            return;
        }

        DescribeType(owner);
        if (member is MethodBase method)
            Write(NumberOf(method));
        if (member is FieldInfo field)
            DescribeField(field, owner);
    }

    private void DescribeField(FieldInfo field, Type owner)
    {
        Write(StableName(field));
        bool isFirstUse = usedFields.Add((field.Module, field.MetadataToken));

        // The compiler's own static fields are caches, or the data of arrays, whose hash is their name.
        if (isFirstUse && field.IsStatic && !IsGenerated(owner) && !owner.ContainsGenericParameters)
            pendingValues.Enqueue(field.GetValue(null));
    }
}
