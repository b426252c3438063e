package dev.switchback.bench.comparison;

import java.util.List;

/** A problem as Switchback is given it, and the plain loops that judge every solver's answer. */
interface Workload {
  /** The fields of the problem's JSON. A dataset's id is its position among the samples. */
  String fields();

  List<Sample> samples();

  double objective(double[] x);

  default double violation(double[] x) {
    return 0;
  }

  /** The fields of a row term on one sample, whose targets go by the given name. */
  static String rows(int sample, String targets) {
    return """
        "A": {"dataset": "%d"}, "%s": {"dataset": "%d", "column": 0}"""
        .formatted(sample, targets, sample);
  }

  /** One that other solvers take as a linear program, whose first variables are x. */
  interface Linear extends Workload {
    LinearProgram program();
  }
}
