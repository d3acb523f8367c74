using static System.Math;

namespace Metaheur.Optimizers.Tests;

/// <summary>One of NIST's certified nonlinear regression problems.</summary>
internal sealed class NistProblem
{
    private readonly string name;
    private readonly double[][] parameters,
        rows;

    public NistProblem(string path)
    {
        string[] lines = File.ReadAllLines(path);
        name = Path.GetFileNameWithoutExtension(path);
        parameters =
        [
            .. lines[40..60].TakeWhile(line => line.Contains('=')).Select(line => Numbers(line.Split('=')[1])),
        ];
        rows = [.. lines[60..].Select(Numbers).Where(row => row.Length > 0)];
    }

    public IEnumerable<double> Certified => parameters.Select(row => row[2]);

    public Problem From(int start) =>
        Problem.FromResiduals(
            Bounds.Unbounded(parameters.Length),
            rows.Length,
            (b, residuals) =>
            {
                for (int i = 0; i < rows.Length; i++)
                    residuals[i] =
                        name == "Nelson"
                            ? b[0] - (b[1] * rows[i][1] * Exp(-b[2] * rows[i][2])) - Log(rows[i][0])
                            : Model(b, rows[i][1]) - rows[i][0];
            },
            [.. parameters.Select(row => row[start])]
        );

    private static double[] Numbers(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
        ];

    private static double Wave(ReadOnlySpan<double> b, double turns) =>
        (b[0] * Cos(Tau * turns)) + (b[1] * Sin(Tau * turns));

    private static double Bell(ReadOnlySpan<double> b, double x) => b[0] * Exp(-Pow((x - b[1]) / b[2], 2));

    private static double Polynomial(ReadOnlySpan<double> b, double x) =>
        b.IsEmpty ? 0 : b[0] + (x * Polynomial(b[1..], x));

    private double Model(ReadOnlySpan<double> b, double x) =>
        name switch
        {
            "Bennett5" => b[0] * Pow(b[1] + x, -1 / b[2]),
            "BoxBOD" or "Misra1a" => b[0] * (1 - Exp(-b[1] * x)),
            "Chwirut1" or "Chwirut2" => Exp(-b[0] * x) / (b[1] + (b[2] * x)),
            "DanWood" => b[0] * Pow(x, b[1]),
            "ENSO" => b[0] + Wave(b[1..], x / 12) + Wave(b[4..], x / b[3]) + Wave(b[7..], x / b[6]),
            "Eckerle4" => b[0] / b[1] * Exp(-0.5 * Pow((x - b[2]) / b[1], 2)),
            "Gauss1" or "Gauss2" or "Gauss3" => (b[0] * Exp(-b[1] * x)) + Bell(b[2..], x) + Bell(b[5..], x),
            "Hahn1" or "Thurber" => Polynomial(b[..4], x) / (1 + (x * Polynomial(b[4..], x))),
            "Kirby2" => Polynomial(b[..3], x) / (1 + (x * Polynomial(b[3..], x))),
            "Lanczos1" or "Lanczos2" or "Lanczos3" => (b[0] * Exp(-b[1] * x))
                + (b[2] * Exp(-b[3] * x))
                + (b[4] * Exp(-b[5] * x)),
            "MGH09" => b[0] * x * (x + b[1]) / ((x * (x + b[2])) + b[3]),
            "MGH10" => b[0] * Exp(b[1] / (x + b[2])),
            "MGH17" => b[0] + (b[1] * Exp(-x * b[3])) + (b[2] * Exp(-x * b[4])),
            "Misra1b" => b[0] * (1 - Pow(1 + (b[1] * x / 2), -2)),
            "Misra1c" => b[0] * (1 - Pow(1 + (2 * b[1] * x), -0.5)),
            "Misra1d" => b[0] * b[1] * x / (1 + (b[1] * x)),
            "Rat42" => b[0] / (1 + Exp(b[1] - (b[2] * x))),
            "Rat43" => b[0] / Pow(1 + Exp(b[1] - (b[2] * x)), 1 / b[3]),
            "Roszman1" => b[0] - (b[1] * x) - (Atan(b[2] / (x - b[3])) / PI),
            _ => throw new NotSupportedException(name),
        };
}
