package dev.switchback.problem;

/** Refuses every reference. */
final class NoDatasets implements Datasets {
  @Override
  public MatrixSource matrix(MatrixQuery query) {
    throw refusal();
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    throw refusal();
  }

  private static ProblemException refusal() {
    return new ProblemException(
        ProblemException.Kind.INVALID,
        "/dataset",
        "Datasets cannot be used here. Write the numbers in place.");
  }
}
