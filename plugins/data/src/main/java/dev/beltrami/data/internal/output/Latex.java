package dev.beltrami.data.internal.output;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A table as a {@code tabular} that pdfLaTeX accepts, Greek letters and all. */
final class Latex {
  private static final Map<Integer, String> COMMANDS = commands();

  private Latex() {}

  private static Map<Integer, String> commands() {
    Map<Integer, String> commands = new HashMap<>();
    "&%$#_{}".chars().forEach(special -> commands.put(special, "\\" + (char) special));
    // After \\ these would be taken for its arguments.
    "[*".chars().forEach(special -> commands.put(special, "{" + (char) special + "}"));
    commands.putAll(
        Map.of(
            (int) '\\',
            "\\textbackslash{}",
            (int) '~',
            "\\textasciitilde{}",
            (int) '^',
            "\\textasciicircum{}"));
    String symbols =
        """
        << >> || −- ′' ½\\frac{1}{2} ∞\\infty ±\\pm ×\\times ·\\cdot ≤\\leq ≥\\geq ≈\\approx ≠\\neq →\\to √\\surd °^\\circ
        ∇\\nabla ∂\\partial ℓ\\ell ‖\\| ∈\\in ℝ\\mathbf{R} ℍ\\mathbf{H} ⁻^- ⁺^+ ᵈ^d ⁿ^n µ\\mu
        α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa λ\\lambda μ\\mu ν\\nu
        ξ\\xi οo π\\pi ρ\\rho σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta
        Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Φ\\Phi Ψ\\Psi Ω\\Omega
        """;
    Arrays.stream(symbols.split("\\s+"))
        .forEach(pair -> commands.put(pair.codePointAt(0), "$" + pair.substring(1) + "$"));
    for (int digit = 0; digit < 10; digit++) {
      commands.put("⁰¹²³⁴⁵⁶⁷⁸⁹".codePointAt(digit), "$^" + digit + "$");
      commands.put('₀' + digit, "$_" + digit + "$");
    }
    return Map.copyOf(commands);
  }

  static String tabular(FormattedTable cells) {
    List<String> lines =
        cells.map((text, number) -> number ? number(text) : escape(text)).lines(" & ");
    return "% Needs \\usepackage{booktabs}\n\\begin{tabular}{"
        + cells.numeric().stream().map(number -> number ? "r" : "l").collect(Collectors.joining())
        + "}\n\\toprule\n"
        + lines.get(0)
        + " \\\\\n\\midrule\n"
        + lines.stream().skip(1).map(line -> line + " \\\\\n").collect(Collectors.joining())
        + "\\bottomrule\n\\end{tabular}\n";
  }

  private static String number(String text) {
    return text.isEmpty() || text.equals("…")
        ? text
        : "$" + text.replaceFirst("e(.*)", " \\\\times 10^{$1}").replace("∞", "\\infty") + "$";
  }

  private static String escape(String text) {
    return text.codePoints()
        .mapToObj(point -> COMMANDS.getOrDefault(point, Character.toString(point)))
        .collect(Collectors.joining());
  }
}
