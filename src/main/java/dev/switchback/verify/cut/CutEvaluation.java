package dev.switchback.verify.cut;

import java.util.List;

/**
 * What one evaluation of a program's functions gives.
 *
 * @param values by part, exact terms included; 0 for a part that is not evaluated
 * @param valueSizes by part, the sum of its terms' absolute values
 * @param cuts one for each evaluated part, the objective's first
 */
public record CutEvaluation(double[] x, double[] values, double[] valueSizes, List<Cut> cuts) {
  /** A subgradient of an evaluated part, exact terms included. */
  public double[] subgradient(Part part) {
    return cut(part).withTangent(x).gradient;
  }

  /** The magnitudes that were summed into each entry of that subgradient. */
  public double[] magnitudes(Part part) {
    Cut cut = cut(part);
    ExactPart exact = part.exact;
    double[] sizes = new double[x.length];
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] =
          Math.abs(cut.magnitudes[j])
              + cut.cancelled[j]
              + (exact == null ? 0 : Math.abs(exact.derivative(j, x[j])));
    }
    return sizes;
  }

  private Cut cut(Part part) {
    return cuts.stream().filter(each -> each.part == part).findFirst().orElseThrow();
  }
}
