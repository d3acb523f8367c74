namespace Metaheur.Runner;

/// <summary>Users' text as pdflatex takes it, with no package loaded.</summary>
internal static class LatexText
{
    /// <summary>
    /// Sets a letter if the engine or the document's font encodings know it, and else its number. No font that comes
    /// with pdflatex has Chinese, say, and a table that does not compile is of no use.
    /// </summary>
    public const string Fallback =
        @"\DeclareRobustCommand{\LetterOr}[2]{\ifdefined\Umathchar#1\else"
        + @"\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}";

    /// <summary>LaTeX knows these, but stops on them in its default font encoding.</summary>
    private const string OnlyInT1 = "«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ˛‚„‹›";

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉₊₋";
    private const string OnTheLine = "0123456789+-";

    /// <summary>Each is a letter and then its name in a formula. Some Greek letters are Latin ones there.</summary>
    private const string Symbols = """
        α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
        κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau
        υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi
        Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z}
        Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P}
        Τ\mathrm{T} Χ\mathrm{X} −- ±\pm ×\times ÷\div ·\cdot ⋅\cdot °{}^\circ ′{}' ≤\leq ≥\geq ≠\neq
        ≈\approx ∼\sim ∞\infty √\surd ∂\partial ∇\nabla ∑\Sigma ∈\in ℓ\ell →\rightarrow
        ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow
        """;

    public static string Escaped(string text) => string.Concat(text.EnumerateRunes().Select(Escaped));

    public static bool NeedsFallback(string text) => Escaped(text).Contains(@"\LetterOr", StringComparison.Ordinal);

    private static string Escaped(Rune letter)
    {
        if (Rune.IsControl(letter) || Rune.IsWhiteSpace(letter))
            return " ";
        if (letter.IsAscii)
            return EscapedAscii((char)letter.Value);
        if (Formula(letter.ToString()) is { } formula)
            return $@"\ensuremath{{{formula}}}";
        if (OnlyInT1.Contains(letter.ToString(), StringComparison.Ordinal))
            return $@"{{\fontencoding{{T1}}\selectfont {letter}}}";
        return $@"\LetterOr{{{letter}}}{{{letter.Value:X4}}}";
    }

    private static string? Formula(string letter)
    {
        int raised = Superscripts.IndexOf(letter, StringComparison.Ordinal);
        if (raised >= 0)
            return $"{{}}^{OnTheLine[raised]}";
        int lowered = Subscripts.IndexOf(letter, StringComparison.Ordinal);
        if (lowered >= 0)
            return $"{{}}_{OnTheLine[lowered]}";
        return Symbols.Split().FirstOrDefault(symbol => symbol.StartsWith(letter, StringComparison.Ordinal))?[1..];
    }

    private static string EscapedAscii(char letter) =>
        letter switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            _ => $"{letter}",
        };
}
