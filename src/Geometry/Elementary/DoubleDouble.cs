using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// A number held as the sum of a double and a much smaller one, for about twice the digits. Nothing here guards against
/// overflow or underflow.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public double Rounded => High + Low;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    /// <summary>The exact sum, if the first is zero or no smaller in size than the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble OrderedSum(double larger, double smaller)
    {
        double sum = larger + smaller;
        return new(sum, smaller - (sum - larger));
    }

    /// <summary>The exact product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Product(double a, double b)
    {
        double product = a * b;
        return new(product, Math.FusedMultiplyAdd(a, b, -product));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        double sum = a.High + b.High;
        double keptOfB = sum - a.High;
        double lost = (a.High - (sum - keptOfB)) + (b.High - keptOfB);
        return new(sum, lost + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, double b)
    {
        var (high, low) = Product(a.High, b);
        return new(high, Math.FusedMultiplyAdd(a.Low, b, low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var (high, low) = a * b.High;
        return new(high, Math.FusedMultiplyAdd(a.High, b.Low, low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        double remainder = Math.FusedMultiplyAdd(-quotient, b.High, a.High);
        double lowRemainder = Math.FusedMultiplyAdd(-quotient, b.Low, a.Low);
        return new(quotient, (remainder + lowRemainder) / b.High);
    }
}
