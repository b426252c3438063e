package dev.switchback.problem;

import dev.switchback.problem.result.ResultTable;
import dev.switchback.solve.Result;

/** A result's point as CSV: a line for each variable, with its name or position and its value. */
public final class ResultCsv {
  private ResultCsv() {}

  public static String write(Result result) {
    return ResultTable.point(result);
  }
}
