package dev.switchback.problem.result;

import dev.switchback.model.report.Presentation;
import dev.switchback.solve.Result;
import dev.switchback.solve.Result.ConstraintReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries the ranges of a compiled model's rows over to the entries of the user's constraints. */
final class RangePresenter {
  /** How far an entry's bound may fall and rise, by the row that leaves it this slack. */
  private record Moves(double down, double up, double slack) {}

  private RangePresenter() {}

  /** A constraint has ranges if each of its entries that has a bound is a linear row. */
  static List<ConstraintReport> withRanges(
      List<ConstraintReport> reports, Result solved, Presentation presentation) {
    if (solved.costRanges() == null) {
      return reports;
    }
    @Nullable Moves[][] moves = new Moves[reports.size()][];
    Arrays.setAll(moves, k -> new Moves[Objects.requireNonNull(reports.get(k).binding()).length]);
    for (int k = 0; k < solved.constraints().size(); k++) {
      ConstraintReport rows = solved.constraints().get(k);
      for (int i = 0; rows.ranges() != null && i < rows.ranges().size(); i++) {
        Presentation.RowSource source = presentation.source(k, i);
        Moves own = source == null ? null : moves(rows, i, source.factor());
        if (source != null && own != null) {
          Moves other = moves[source.constraint()][source.entry()];
          moves[source.constraint()][source.entry()] =
              other == null || own.slack < other.slack ? own : other;
        }
      }
    }
    List<ConstraintReport> ranged = new ArrayList<>();
    for (ConstraintReport report : reports) {
      ranged.add(report.withRanges(ranges(report, moves[ranged.size()])));
    }
    return ranged;
  }

  private static @Nullable Moves moves(ConstraintReport rows, int i, double factor) {
    Double limit = Objects.requireNonNull(rows.limits()).get(i);
    Double slack = Objects.requireNonNull(rows.slacks()).get(i);
    if (limit == null || slack == null) {
      return null;
    }
    Result.Range range = Objects.requireNonNull(rows.ranges()).get(i);
    double a =
        (Objects.requireNonNullElse(range.from(), Double.NEGATIVE_INFINITY) - limit) / factor;
    double b = (Objects.requireNonNullElse(range.to(), Double.POSITIVE_INFINITY) - limit) / factor;
    return new Moves(Math.min(a, b), Math.max(a, b), slack / Math.abs(factor));
  }

  private static @Nullable List<Result.Range> ranges(
      ConstraintReport report, @Nullable Moves[] moves) {
    List<Result.Range> ranges = new ArrayList<>();
    for (int i = 0; i < moves.length; i++) {
      Double limit = Objects.requireNonNull(report.limits()).get(i);
      Moves own = moves[i];
      if (limit == null) {
        ranges.add(new Result.Range(null, null));
      } else if (own == null) {
        return null;
      } else {
        ranges.add(
            new Result.Range(Presenter.finite(limit + own.down), Presenter.finite(limit + own.up)));
      }
    }
    return ranges;
  }
}
