package dev.beltrami.manifolds.internal.groups;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Writes a sum of characters at g as a polynomial in the entries of g. Weyl's quotient is 0/0 where
 * eigenvalues coincide, so this uses the determinants of Jacobi and Trudi instead (Fulton and
 * Harris, Representation Theory, §24.2 and appendix A). With eₖ and hₖ the elementary and the
 * complete symmetric polynomials of the eigenvalues, the character of a partition λ is
 *
 * <ul>
 *   <li>on SU(n), det h(λᵢ − i + j), or det e(μᵢ − i + j), where μ is the transpose of λ;
 *   <li>on SO(n), det [h(λᵢ − i + j) − h(λᵢ − i − j)], or det [e(μᵢ − i + j) + e(μᵢ − i − j + 2)]
 *       with its first column halved.
 * </ul>
 *
 * <p>The minors of the last column are the characters of smaller partitions, so each character
 * costs only a few products.
 */
final class CharacterSum {
  /** The form in h takes half the work for small n, but cancels badly for large n. */
  private static final int LARGEST_BY_ROWS = 5;

  private final ClassicalGroup group;
  private final Circuit circuit;
  private final boolean byRows;
  private final List<Jet> elementary = new ArrayList<>(List.of(Jet.ONE));
  private final List<Jet> complete = new ArrayList<>(List.of(Jet.ONE));
  private final Map<Entry, Jet> entries = new HashMap<>();
  private final Map<List<Integer>, Jet> characters = new HashMap<>(Map.of(List.of(), Jet.ONE));

  /** The entry of a determinant in column j, in the row whose part less its number is the shift. */
  private record Entry(int shift, int column) {}

  /** One term of Laplace's expansion. */
  private record Cofactor(Entry entry, int sign, List<Integer> minor) {}

  /** At the product g of two matrices. */
  CharacterSum(ClassicalGroup group, Circuit circuit, Jet[][] left, Jet[][] right) {
    this.group = group;
    this.circuit = circuit;
    int n = group.n();
    byRows = n <= LARGEST_BY_ROWS;
    List<Jet[][]> powers = new ArrayList<>();
    List<Jet> traces = new ArrayList<>();
    for (int k = 1; k <= n / 2; k++) {
      if (k % 2 == 0 ? k == 2 : k > 1) {
        powers.add(k == 2 ? times(left, right) : times(powers.get(0), powers.get(k / 2 - 1)));
      }
      traces.add(
          k == 1 ? trace(left, right) : trace(powers.get(k / 2 - 1), powers.get((k - 1) / 2)));
      // Newton's identity: k eₖ = Σ ± tr(gⁱ) eₖ₋ᵢ.
      Jet.Sum sum = new Jet.Sum();
      for (int i = 1; i <= k; i++) {
        sum.add(-sign(i) / (double) k, traces.get(i - 1), elementary.get(k - i));
      }
      elementary.add(sum.in(circuit));
    }
    for (int k = n / 2 + 1; k <= n; k++) {
      elementary.add(elementary.get(n - k).conjugate(circuit));
    }
  }

  private Jet[][] times(Jet[][] a, Jet[][] b) {
    Jet[][] product = new Jet[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        Jet.Sum sum = new Jet.Sum();
        for (int k = 0; k < a.length; k++) {
          sum.add(1, a[i][k], b[k][j]);
        }
        product[i][j] = sum.in(circuit);
      }
    }
    return product;
  }

  /** The trace of a product. */
  private Jet trace(Jet[][] a, Jet[][] b) {
    Jet.Sum sum = new Jet.Sum();
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        sum.add(1, a[i][j], b[j][i]);
      }
    }
    return sum.in(circuit);
  }

  /** Σ coefficient × character. Minors that meet the same entry are summed before they meet it. */
  Jet of(Map<Representation, Double> coefficients) {
    Jet.Sum total = new Jet.Sum();
    Map<Entry, Jet.Sum> minors = new LinkedHashMap<>();
    coefficients.forEach(
        (representation, coefficient) -> {
          List<Integer> partition = byRows ? representation.rows() : representation.columns();
          if (partition.isEmpty()) {
            total.add(coefficient, Jet.ONE);
          }
          for (Cofactor term : expand(partition)) {
            minors
                .computeIfAbsent(term.entry, unused -> new Jet.Sum())
                .add(term.sign * coefficient, character(term.minor));
          }
        });
    Jet sum = total.in(circuit);
    for (var part : minors.entrySet()) {
      // One product at a time, so that each frees its registers for the next.
      Jet minor = part.getValue().in(circuit);
      sum = new Jet.Sum().add(1, sum).add(1, entry(part.getKey()), minor).in(circuit);
    }
    return sum;
  }

  private Jet character(List<Integer> partition) {
    Jet known = characters.get(partition);
    if (known == null) {
      Jet.Sum sum = new Jet.Sum();
      expand(partition)
          .forEach(term -> sum.add(term.sign, entry(term.entry), character(term.minor)));
      known = sum.in(circuit);
      characters.put(partition, known);
    }
    return known;
  }

  /** Along the last column. A minor drops one part, and shortens those after it by one. */
  private List<Cofactor> expand(List<Integer> partition) {
    int size = partition.size();
    List<Cofactor> terms = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      Entry entry = new Entry(partition.get(row) - row - 1, size);
      if (!entry(entry).isZero()) {
        int dropped = row;
        List<Integer> minor =
            IntStream.range(0, size)
                .map(i -> i == dropped ? 0 : partition.get(i) - (i > dropped ? 1 : 0))
                .filter(part -> part > 0)
                .boxed()
                .toList();
        terms.add(new Cofactor(entry, sign(size - 1 - row), minor));
      }
    }
    return terms;
  }

  private Jet entry(Entry entry) {
    return entries.computeIfAbsent(
        entry,
        unused -> {
          int m = entry.shift;
          int j = entry.column;
          Jet.Sum sum = new Jet.Sum().add(1, byRows ? complete(m + j) : elementary(m + j));
          if (!group.complex() && byRows) {
            sum.add(-1, complete(m - j));
          } else if (!group.complex() && j > 1) {
            sum.add(1, elementary(m - j + 2));
          }
          return sum.in(circuit);
        });
  }

  private Jet elementary(int k) {
    return k >= 0 && k <= group.n() ? elementary.get(k) : Jet.ZERO;
  }

  /** From Σ ± eᵢ hₖ₋ᵢ = 0. */
  private Jet complete(int k) {
    for (int next = complete.size(); next <= k; next++) {
      Jet.Sum sum = new Jet.Sum();
      for (int i = 1; i <= Math.min(next, group.n()); i++) {
        sum.add(-sign(i), elementary.get(i), complete.get(next - i));
      }
      complete.add(sum.in(circuit));
    }
    return k < 0 ? Jet.ZERO : complete.get(k);
  }

  private static int sign(int power) {
    return power % 2 == 0 ? 1 : -1;
  }
}
