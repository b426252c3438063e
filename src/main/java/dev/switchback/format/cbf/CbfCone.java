package dev.switchback.format.cbf;

import dev.switchback.format.text.LineReader;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.problem.Spelling;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cone as a CBF file names it.
 *
 * @param weights of a power cone, adding up to 1; otherwise none
 */
record CbfCone(Kind kind, boolean dual, int size, double[] weights) {
  private static final Pattern NAME = Pattern.compile("(?:@(\\d{1,9}):)?([^*]+)(\\*?)");

  /** The kinds, each with its name in a file, its least size, and whether it has a dual. */
  enum Kind {
    FREE("F", 1, false),
    NONNEGATIVE("L+", 1, false),
    NONPOSITIVE("L-", 1, false),
    ZERO("L=", 1, false),
    QUADRATIC("Q", 1, false),
    ROTATED("QR", 2, false),
    EXPONENTIAL("EXP", 3, true),
    POWER("POW", 1, true),
    HALF_POWER("POWH", 2, true),
    ABSOLUTE_MEAN("GMEANABS", 2, true),
    MEAN("GMEAN", 2, true),
    ONE_NORM("ONENORM", 1, false),
    INFINITY_NORM("INFNORM", 1, false),
    TRIANGLE("SVECPSD", 1, false);

    private final String word;
    private final int least;
    private final boolean hasDual;

    Kind(String word, int least, boolean hasDual) {
      this.word = word;
      this.least = least;
      this.hasDual = hasDual;
    }
  }

  /** Reads a name such as {@code EXP*} or {@code @0:POW}, given the two tables of weights. */
  static CbfCone read(
      String name, int size, List<double[]> primal, List<double[]> dual, LineReader lines) {
    Matcher parts = NAME.matcher(name);
    Kind kind = parts.matches() ? kindOf(parts.group(2)) : null;
    boolean weighted = kind == Kind.POWER || kind == Kind.HALF_POWER;
    boolean starred = name.endsWith("*");
    if (kind == null || (starred && !kind.hasDual) || weighted != (parts.group(1) != null)) {
      throw lines.fault(
          "%s is no cone of CBF. Use one such as F, L+, L-, L=, Q, QR, EXP, EXP* or @0:POW.",
          Spelling.quote(name));
    }
    double[] weights = {};
    if (weighted) {
      List<double[]> table = starred ? dual : primal;
      int index = Integer.parseInt(parts.group(1));
      if (index >= table.size()) {
        throw lines.fault(
            "%s refers to entry %d of %s, which has %d. List its weights there, above this line.",
            name, index, starred ? "POW*CONES" : "POWCONES", table.size());
      }
      weights = table.get(index);
    }
    int least = Math.max(kind.least, weights.length + (kind == Kind.HALF_POWER ? 1 : 0));
    boolean exact = kind == Kind.EXPONENTIAL || kind == Kind.HALF_POWER;
    if (size < least || (exact && size > least)) {
      throw lines.fault(
          "the cone %s has the size %d, but it needs %s %d. Correct the size.",
          name, size, exact ? "exactly" : "at least", least);
    }
    if (kind == Kind.TRIANGLE && Symmetric.triangleSize(Symmetric.triangleOrder(size)) != size) {
      throw lines.fault(
          "the cone SVECPSD has the size %d, but a triangle has n·(n + 1)/2 entries. Correct the size.",
          size);
    }
    return new CbfCone(kind, starred, size, weights);
  }

  private static @Nullable Kind kindOf(String word) {
    return Stream.of(Kind.values()).filter(kind -> kind.word.equals(word)).findAny().orElse(null);
  }
}
