package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.graphs.internal.words.PackedWords;
import dev.beltrami.graphs.internal.words.WordHeat;
import dev.beltrami.graphs.internal.words.WordLevels;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The Hamming space: all words of one length over a finite alphabet, such as bit strings, DNA
 * sequences or rows of categorical variables. With two letters it is the hypercube. A point is a
 * word of numbers from 0, and the distance between two words is the number of positions at which
 * they differ.
 *
 * <p>Its kernels are those of the {@link Graph} that joins words at distance 1, with the Laplacian
 * D − W. They are computed in closed form and without truncation, so words may have thousands of
 * letters. With q letters, the squared exponential kernel gives words at distance m the correlation
 * rᵐ, where r = (1 − e) / (1 + (q − 1) e) and e = exp(−qκ²/2). Use that kernel, {@code
 * nu(Double.POSITIVE_INFINITY)}, on all but short words: where a word has many neighbours, a Matérn
 * kernel with a small ν is nearly white noise.
 *
 * <p>Immutable and thread-safe.
 */
public final class Hamming implements Manifold, DiscreteSpectrum, Savable {
  private static final String DIGITS = "0123456789";
  private static final int MOST_LETTERS = 1 << 16;

  /** Leaves room in a double for the volumes of products, and for the squares of eigenfunctions. */
  private static final double LARGEST_VOLUME = 1e100;

  private final int length;
  private final int letters;

  /** Empty if the letters have no characters. */
  private final String alphabet;

  private final WordLevels levels;

  private Hamming(int length, int letters, String alphabet) {
    if (length < 1 || letters < 2 || letters > MOST_LETTERS) {
      throw new BeltramiException(
          "A Hamming space needs a length of at least 1 and from 2 to %d letters, but the length is %d and the number of letters is %d."
              .formatted(MOST_LETTERS, length, letters));
    }
    this.length = length;
    this.letters = letters;
    this.alphabet = alphabet;
    levels = new WordLevels(this, length, letters);
  }

  /**
   * Returns the space of words whose letters are the numbers from 0 to {@code letters - 1}. With at
   * most ten letters, {@link #words} reads them as digits, as in {@code "0110"}.
   *
   * @param length the number of positions in a word, at least 1
   * @param letters the size of the alphabet, from 2 to 65,536
   * @throws BeltramiException if either is out of range
   */
  public static Hamming of(int length, int letters) {
    return new Hamming(
        length, letters, letters <= 10 ? DIGITS.substring(0, Math.max(0, letters)) : "");
  }

  /**
   * Returns the space of words over an alphabet of characters, as in {@code Hamming.of(20,
   * "ACGT")}.
   *
   * @param length the number of positions in a word, at least 1
   * @param alphabet one character for each letter. The first is letter 0. Case matters
   * @throws BeltramiException if a character is repeated, or there are fewer than two
   */
  public static Hamming of(int length, String alphabet) {
    int[] characters = alphabet.codePoints().toArray();
    if (Arrays.stream(characters).distinct().count() < characters.length) {
      throw new BeltramiException(
          "The alphabet \"" + alphabet + "\" repeats a character. List each letter once.");
    }
    return new Hamming(length, characters.length, alphabet);
  }

  /** Returns the number of positions in a word. */
  public int length() {
    return length;
  }

  /** Returns the size of the alphabet. */
  public int letters() {
    return letters;
  }

  /**
   * Returns the points that these strings spell.
   *
   * @throws BeltramiException naming the first word that has the wrong length, or a character that
   *     is not in the alphabet
   */
  public Points words(String... words) {
    return words(Arrays.asList(words));
  }

  /**
   * Returns the points that a list or a table's column of strings spells, as in {@code
   * words(table.stringColumn("sequence"))}.
   *
   * @throws BeltramiException naming the first word that has the wrong length, or a character that
   *     is not in the alphabet
   */
  public Points words(Iterable<String> words) {
    Map<Integer, Integer> numbers = new HashMap<>();
    Arrays.stream(characters()).forEach(character -> numbers.put(character, numbers.size()));
    List<double[]> rows = new ArrayList<>();
    for (String word : words) {
      int[] own = word == null ? new int[0] : word.codePoints().toArray();
      if (own.length != length) {
        throw new BeltramiException(
            "Word %d has %d letters, but the words of %s have %d."
                .formatted(rows.size(), own.length, this, length));
      }
      double[] row = new double[length];
      for (int position = 0; position < length; position++) {
        Integer letter = numbers.get(own[position]);
        if (letter == null) {
          throw new BeltramiException(
              "Word %d has \"%c\" at position %d, which is not in the alphabet \"%s\". Words and positions count from 0."
                  .formatted(rows.size(), own[position], position, alphabet));
        }
        row[position] = letter;
      }
      rows.add(row);
    }
    return Points.of(this, length, rows.toArray(double[][]::new));
  }

  /**
   * Returns each point as a string. This is the inverse of {@link #words}.
   *
   * @throws BeltramiException if the space has more than ten letters and no alphabet
   */
  public List<String> spell(Points points) {
    int[] characters = characters();
    return Arrays.stream(points.requireOn(this).rows())
        .map(row -> Arrays.stream(row).mapToInt(letter -> characters[(int) letter]).toArray())
        .map(word -> new String(word, 0, length))
        .toList();
  }

  private int[] characters() {
    if (alphabet.isEmpty()) {
      throw new BeltramiException(
          this
              + " has no characters for its letters. Name them with Hamming.of(length, alphabet), or give words as rows of numbers with points(…).");
    }
    return alphabet.codePoints().toArray();
  }

  /** Returns 0, as for any graph. */
  @Override
  public int dimension() {
    return 0;
  }

  /**
   * Returns the number of words, or 1e100 if there are more. No kernel depends on that cap, and
   * {@link #logVolume} has none.
   */
  @Override
  public double volume() {
    return Math.min(Math.pow(letters, length), LARGEST_VOLUME);
  }

  /** Returns the natural logarithm of the number of words, however many there are. */
  @Override
  public double logVolume() {
    return length * Math.log(letters);
  }

  /**
   * Returns the words in these rows, each with a number from 0 to {@code letters() - 1} for every
   * position.
   *
   * @throws BeltramiException naming the first row that has the wrong length or a wrong letter
   */
  @Override
  public Points points(double[][] rows) {
    Points points = Points.of(this, length, rows);
    for (int row = 0; row < rows.length; row++) {
      for (int position = 0; position < length; position++) {
        double letter = rows[row][position];
        if (letter != Math.rint(letter) || letter < 0 || letter >= letters) {
          throw new BeltramiException(
              "Point %d has %s at position %d, but the letters of %s are the whole numbers from 0 to %d."
                  .formatted(row, Numbers.brief(letter), position, this, letters - 1));
        }
      }
    }
    return points;
  }

  /** Returns words whose letters are drawn independently and uniformly. */
  @Override
  public Points randomPoints(int count, long seed) {
    DMatrixRMaj words = Matrices.zeros(Seeds.requireCount(count, "points"), length);
    RandomGenerator random = Seeds.generator(seed);
    Arrays.setAll(words.data, unused -> random.nextInt(letters));
    return Points.of(this, length, words.data);
  }

  /** Returns the number of positions at which each word of x differs from each word of z. */
  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return PackedWords.byDistance(x.requireOn(this), z.requireOn(this), letters, count -> count);
  }

  /**
   * Returns the lowest levels. Level j holds the interactions of j positions. With q letters it has
   * the eigenvalue qj and the multiplicity C(length, j) (q − 1)ʲ.
   *
   * @throws BeltramiException unless the count is from 1 to {@code length() + 1}
   */
  @Override
  public Spectrum spectrum(int count) {
    if (DiscreteSpectrum.requireLevels(count) > levelCount()) {
      throw new BeltramiException(
          "Asked for %d levels, but %s has only %d. Leave levels(…) out to keep them all."
              .formatted(count, this, levelCount()));
    }
    return levels.lowest(count);
  }

  /** Returns the number of all levels, so that no kernel is truncated by default. */
  @Override
  public int defaultLevels() {
    return levelCount();
  }

  @Override
  public int levelCount() {
    return length + 1;
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    return type == HeatKernel.class
        ? Optional.of(type.cast(new WordHeat(this, length, letters)))
        : Manifold.super.capability(type);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("hamming")
        .with("length", length)
        .with("letters", letters)
        .with("alphabet", alphabet);
  }

  static Hamming rebuild(SavedForm form) {
    int length = form.integer("length");
    int letters = form.integer("letters");
    String alphabet = form.text("alphabet");
    return alphabet.isEmpty() ? of(length, letters) : of(length, alphabet);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hamming space
        && length == space.length
        && letters == space.letters
        && alphabet.equals(space.alphabet);
  }

  @Override
  public int hashCode() {
    return Objects.hash(length, letters, alphabet);
  }

  @Override
  public String toString() {
    return "Hamming(length %d, %s)"
        .formatted(
            length, DIGITS.startsWith(alphabet) ? letters + " letters" : "alphabet " + alphabet);
  }
}
