package dev.switchback.solve.run;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.method.Constraint;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Result;
import dev.switchback.solve.ResultDraft;
import dev.switchback.verify.FarkasCertificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a proof of infeasibility into a result. */
record Infeasibility(Problem problem, FarkasCertificate proof) {
  void writeTo(ResultDraft result) {
    List<Constraint> constraints = problem.program().constraints();
    result.farkas =
        IntStream.range(0, constraints.size())
            .mapToObj(
                k ->
                    new Result.FarkasMultipliers(
                        constraints.get(k).name(),
                        Report.allFinite(proof.multipliers()[k]),
                        Report.duals(proof.duals(), k),
                        null))
            .toList();
    result.conflict =
        proof.conflict().stream()
            .map(
                row ->
                    new Result.Conflict(
                        constraints.get(row.constraint()).name(),
                        row.row(),
                        null,
                        leastMove(proof.multipliers()[row.constraint()][row.row()])))
            .toList();
    result.conflictBounds = bounds();
  }

  /** The proof's margin of 1 falls by |y| for each unit that a bound moves. */
  private static @Nullable Double leastMove(double multiplier) {
    return Report.finite(1 / Math.abs(multiplier));
  }

  private List<Result.ConflictBound> bounds() {
    Domain domain = problem.program().domain();
    List<String> names = problem.variables();
    List<Result.ConflictBound> bounds = new ArrayList<>();
    for (int j = 0; j < domain.dimension(); j++) {
      double y = proof.boundMultipliers()[j];
      double bound = domain instanceof Box box ? (y > 0 ? box.upper() : box.lower())[j] : 0;
      if (y != 0 && Double.isFinite(y + bound)) {
        Result.Side side = y > 0 ? Result.Side.UPPER : Result.Side.LOWER;
        String name = names == null ? "x[" + j + "]" : names.get(j);
        bounds.add(new Result.ConflictBound(name, j, side, bound, y, leastMove(y)));
      }
    }
    double y = proof.totalMultiplier();
    if (domain instanceof Simplex simplex && y != 0 && Double.isFinite(y)) {
      bounds.add(
          new Result.ConflictBound(
              "total", null, Result.Side.TOTAL, simplex.total(), y, leastMove(y)));
    }
    return bounds;
  }
}
