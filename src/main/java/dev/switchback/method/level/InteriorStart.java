package dev.switchback.method.level;

import dev.switchback.function.Norm;
import dev.switchback.function.SumTerm;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.MatrixMemo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves a start off the edge of a logarithm's domain, where there is no subgradient to cut with.
 */
final class InteriorStart {

  private InteriorStart() {}

  /** The start itself if it is well inside, or if no point is. */
  static double[] of(CutOracle oracle, double[] start, BooleanSupplier interrupted) {
    List<LinearConstraint> rows =
        oracle.arguments().stream().map(part -> Objects.requireNonNull(part.rows)).toList();
    if (rows.isEmpty()) {
      return start;
    }
    DataProfile data = new DataProfile(oracle.program(), new MatrixMemo());
    double length =
        data.extent().farthest() > 0
            ? Math.sqrt(data.extent().nearest() * data.extent().farthest())
            : 0;
    length = length > 0 ? length : Vectors.norm(data.scales());
    double[] inner = middle(oracle, start, data.scales(), length / Math.sqrt(start.length));
    double[] room = room(rows, start);
    if (!positive(room(rows, inner))) {
      if (positive(room)) {
        return start;
      }
      inner = search(oracle.program().domain(), rows, start, data.scales(), length, interrupted);
    }
    double[] innerRoom = room(rows, inner);
    return IntStream.range(0, room.length)
            .allMatch(i -> room[i] > Tuning.EDGE * innerRoom[i] || room[i] == innerRoom[i])
        ? start
        : inner;
  }

  /** The start moved up by the length, but no farther than the middle of the domain. */
  private static double[] middle(CutOracle oracle, double[] start, double[] scales, double length) {
    if (oracle.program().domain() instanceof Simplex simplex) {
      return Vectors.filled(start.length, simplex.total() / start.length);
    }
    double[] point = new double[start.length];
    Arrays.setAll(
        point,
        j -> Math.min(start[j] + length / scales[j], (start[j] + oracle.box().upper()[j]) / 2));
    oracle.program().domain().project(point);
    return point;
  }

  /** A point of the domain that lies inside every row by a margin, or else the start. */
  private static double[] search(
      Domain domain,
      List<LinearConstraint> rows,
      double[] start,
      double[] scales,
      double length,
      BooleanSupplier interrupted) {
    double margin = length;
    for (int k = 0;
        k < Tuning.MARGINS && !interrupted.getAsBoolean();
        k++, margin *= Tuning.MARGIN_SHRINK) {
      List<Constraint> tightened = new ArrayList<>();
      for (LinearConstraint each : rows) {
        double[] lengths = Norm.ofColumnScales(each.over().gather(scales)).rowNorms(each.matrix());
        double[] lower = each.atLeast().clone();
        double[] upper = each.atMost().clone();
        Vectors.addScaled(margin, lengths, lower);
        Vectors.addScaled(-margin, lengths, upper);
        tightened.add(new LinearConstraint("", each.matrix(), each.over(), lower, upper));
      }
      double[] found =
          feasible(new Program(new SumTerm(List.of()), tightened, domain), start, interrupted);
      if (found != null) {
        return found;
      }
    }
    return start;
  }

  /** A point that meets the program's constraints, if a short run finds one. */
  static double @Nullable [] feasible(
      Program program, double[] start, BooleanSupplier interrupted) {
    try (Method run = new LevelMethod(program, start, Tolerance.DEFAULT, interrupted)) {
      for (int step = 0;
          step < Tuning.MARGIN_STEPS && run.verdict() == null && !interrupted.getAsBoolean();
          step++) {
        run.step();
      }
      return run.verdict() == Status.OPTIMAL ? run.standing().x() : null;
    }
  }

  /** How far inside each row the point lies. */
  private static double[] room(List<LinearConstraint> rows, double[] x) {
    return rows.stream()
        .flatMapToDouble(
            each -> {
              double[] values = new double[each.rows()];
              each.values(x, values);
              return IntStream.range(0, values.length).mapToDouble(i -> -each.excess(i, values[i]));
            })
        .toArray();
  }

  private static boolean positive(double[] room) {
    return Arrays.stream(room).allMatch(each -> each > 0);
  }
}
