package dev.switchback.method.level;

import java.util.List;

/**
 * What one evaluation gives.
 *
 * @param values by part, exact terms included; 0 for a part that is not evaluated
 * @param cuts one for each evaluated part, the objective's first
 */
record Evaluation(double[] x, double[] values, List<Cut> cuts) {

  /** A subgradient of an evaluated part, exact terms included. */
  double[] slope(Part part) {
    Cut cut = cuts.stream().filter(each -> each.part == part).findFirst().orElseThrow();
    return part.exact == null ? cut.slope : cut.withTangent(part.exact, x).slope;
  }
}
