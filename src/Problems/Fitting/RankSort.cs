namespace Metaheur.Problems;

/// <summary>
/// Sorts a few values by counting those below each, four at a time. That is quadratic, but has no branch to mispredict.
/// For values that are not NaN it gives what the library's sort does, which a test checks.
/// </summary>
internal static class RankSort
{
    /// <summary>More values than this go to the library's sort. Empirical.</summary>
    private const int MostValues = 128;

    public static void Sort(ReadOnlySpan<double> values, Span<double> sorted)
    {
        if (values.Length is < Lanes.Count or > MostValues)
        {
            values.CopyTo(sorted);
            sorted.Sort();
            return;
        }

        sorted.Fill(double.NaN);
        for (int next = 0; next < values.Length; next += Lanes.Count)
        {
            // The last four overlap those before them, so that none are left over.
            Double4 four = Vectors.Load(values, Math.Min(next, values.Length - Lanes.Count));

            // A comparison that holds gives −1.
            Vector256<long> below = Vector256<long>.Zero;
            foreach (double other in values)
                below -= Vector256.LessThan(Lanes.All(other), four).AsInt64();
            sorted[(int)below[0]] = four[0];
            sorted[(int)below[1]] = four[1];
            sorted[(int)below[2]] = four[2];
            sorted[(int)below[3]] = four[3];
        }

        // Equal values all went to the first of their places.
        for (int i = 1; i < sorted.Length; i++)
            sorted[i] = double.IsNaN(sorted[i]) ? sorted[i - 1] : sorted[i];
    }
}
