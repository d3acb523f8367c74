namespace Metaheur.Problems;

/// <summary>The range of each variable. Equal bounds fix a variable; infinite ones suit only local methods.</summary>
public sealed class Bounds
{
    private readonly double[] lower,
        upper;

    public Bounds(IEnumerable<double> lower, IEnumerable<double> upper)
    {
        (this.lower, this.upper) = ([.. lower], [.. upper]);
        if (this.lower.Length != this.upper.Length)
            throw new InputException(
                $"there are {this.lower.Length} lower bounds but {this.upper.Length} upper bounds"
            );
        for (int i = 0; i < Dimension; i++)
        {
            if (!(Width(i) >= 0))
                throw new InputException(
                    FormattableString.Invariant(
                        $"variable {i + 1} has bounds {Lower[i]} to {Upper[i]}, which hold no value"
                    )
                );
        }
        IsFinite = Enumerable.Range(0, Dimension).All(i => double.IsFinite(Width(i)));
    }

    public int Dimension => lower.Length;

    public ReadOnlySpan<double> Lower => lower;

    public ReadOnlySpan<double> Upper => upper;

    public bool IsFinite { get; }

    /// <summary>The same range for every variable.</summary>
    public static Bounds Cube(int dimension, double lower, double upper) =>
        new(Enumerable.Repeat(lower, dimension), Enumerable.Repeat(upper, dimension));

    public static Bounds Unbounded(int dimension) => Cube(dimension, double.NegativeInfinity, double.PositiveInfinity);

    public double Width(int variable) => upper[variable] - lower[variable];

    /// <summary>The nearest value within the variable's bounds; the lower bound for NaN.</summary>
    public double Clamp(int variable, double value) =>
        value >= lower[variable] ? (value <= upper[variable] ? value : upper[variable]) : lower[variable];

    public bool Contains(int variable, double value) => value >= lower[variable] && value <= upper[variable];

    /// <summary>A length that suits a variable: its range, or its size where that is unbounded.</summary>
    internal double Scale(int variable, double value) =>
        double.IsFinite(Width(variable)) ? Width(variable) : Math.Max(Math.Abs(value), 1);

    /// <summary>An index before which every variable is within bounds; the dimension if all are.</summary>
    internal int FirstOutside(ReadOnlySpan<double> x)
    {
        x = x[..lower.Length];
        for (int next = 0, last = x.Length - Lanes.Count; next < x.Length; next += Lanes.Count)
        {
            int i = Math.Min(next, last);
            if (
                last < 0
                || !Vector256.GreaterThanOrEqualAll(Vectors.Load(x, i), Vectors.Load(lower, i))
                || !Vector256.LessThanOrEqualAll(Vectors.Load(x, i), Vectors.Load(upper, i))
            )
                return next;
        }

        return x.Length;
    }
}
