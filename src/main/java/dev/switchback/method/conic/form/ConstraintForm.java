package dev.switchback.method.conic.form;

import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Constraints and domains in conic form. */
record ConstraintForm(ConicBuilder builder, Selection all, Relaxation relaxation) {
  /** Adds the constraint, and returns the way back from a conic point to its multipliers. */
  Function<ConicPoint, Multipliers.Dual> add(Constraint constraint) {
    if (constraint instanceof LinearConstraint linear) {
      return addLinear(linear);
    }
    if (constraint instanceof ConeConstraint cones) {
      return cones.cone() instanceof SemidefiniteCone cone
          ? addMatrices(cones, cone.order())
          : addCones(cones);
    }
    ConvexConstraint convex = (ConvexConstraint) constraint;
    int row = builder.addLinearRows(1, false);
    builder.addConstant(row, convex.atMost());
    relaxation.loosen(row, 1);
    Function<ConicPoint, List<PieceDual>> pieces =
        PieceForm.addAll(
            builder, Summation.against(builder, row), Piece.of(convex.term(), all), false);
    return point -> new Multipliers.Dual(new double[] {point.z()[row]}, pieces.apply(point));
  }

  /**
   * Each row with a bound becomes ±(Ax − bound). One with two bounds is an equality with a bounded
   * variable of its own, so that its data appears once.
   */
  private Function<ConicPoint, Multipliers.Dual> addLinear(LinearConstraint linear) {
    double[] lower = linear.atLeast();
    double[] upper = linear.atMost();
    int[] kept =
        IntStream.range(0, lower.length)
            .filter(i -> Double.isFinite(lower[i]) || Double.isFinite(upper[i]))
            .toArray();
    IntPredicate twoSided = i -> Double.isFinite(lower[i]) && Double.isFinite(upper[i]);
    int equalities = (int) Arrays.stream(kept).filter(twoSided).count();
    int nextEquality = builder.addLinearRows(equalities, true);
    int nextInequality = builder.addLinearRows(kept.length - equalities, false);
    int[] rows = new int[kept.length];
    double[] signs = new double[kept.length];
    for (int k = 0; k < kept.length; k++) {
      int i = kept[k];
      rows[k] = twoSided.test(i) ? nextEquality++ : nextInequality++;
      signs[k] = Double.isFinite(lower[i]) ? 1 : -1;
      double length = relaxation.length(linear.matrix(), linear.over(), i);
      if (twoSided.test(i) && (lower[i] != upper[i] || relaxation.active())) {
        int value = builder.addVariables(1);
        builder.add(rows[k], value, -1);
        relaxation.loosen(addBound(value, 1, lower[i]), length);
        relaxation.loosen(addBound(value, -1, upper[i]), length);
      } else {
        builder.addConstant(rows[k], signs[k] > 0 ? -lower[i] : upper[i]);
        relaxation.loosen(rows[k], length);
      }
    }
    if (kept.length > 0) {
      builder.addData(builder.select(linear.matrix(), kept), linear.over(), rows, signs);
    }
    return point -> {
      double[] multipliers = new double[lower.length];
      for (int k = 0; k < kept.length; k++) {
        multipliers[kept[k]] = -signs[k] * point.z()[rows[k]];
      }
      return new Multipliers.Dual(multipliers, List.of());
    };
  }

  /** Returns the row sign·(x_column − bound) ≥ 0. */
  private int addBound(int column, double sign, double bound) {
    return builder.addBounds(new int[] {column}, sign, new double[] {bound});
  }

  private Function<ConicPoint, Multipliers.Dual> addCones(ConeConstraint cones) {
    int first = builder.addCones(cones.rows(), cones.cone());
    int count = cones.matrix().rows();
    int[] rows = IntStream.range(first, first + count).toArray();
    double[] ones = Vectors.filled(count, 1);

    // The rows of the other cones are coupled in the KKT matrix, which a dense block's must not be.
    if ((cones.cone() instanceof SecondOrderCone || cones.cone() instanceof RotatedCone)
        && (builder.separable == null || cones.cone().size() > SeparablePart.SMALL_CONE)) {
      builder.addData(cones.matrix(), cones.over(), rows, ones);
    } else {
      builder.addEntries(cones.matrix(), cones.over(), rows, ones);
    }
    for (int i = 0; i < count; i++) {
      builder.addConstant(first + i, -cones.offsets()[i]);
      if (i % cones.cone().size() == 0) {
        relaxation.loosen(first + i, relaxation.length(cones.matrix(), cones.over(), i));
      }
    }
    return point ->
        new Multipliers.Dual(Arrays.copyOfRange(point.z(), first, first + count), List.of());
  }

  private Function<ConicPoint, Multipliers.Dual> addMatrices(ConeConstraint cones, int n) {
    MatrixRows[] matrices = new MatrixRows[cones.rows()];
    for (int k = 0; k < matrices.length; k++) {
      matrices[k] = MatrixRows.add(builder, n);
      matrices[k].addSymmetric(1, n, cones.matrix(), cones.over(), cones.offsets(), k * n * n);
      for (int i = 0; i < n; i++) {
        double length = relaxation.length(cones.matrix(), cones.over(), (k * n + i) * n + i);
        relaxation.loosen(matrices[k].row(i, i), length);
      }
    }
    return point ->
        new Multipliers.Dual(
            Arrays.stream(matrices)
                .flatMapToDouble(matrix -> Arrays.stream(matrix.dual(point, 1, n, 0, n)))
                .toArray(),
            List.of());
  }

  /** The verifier minimises over the domain itself, so its multipliers are not read back. */
  void add(Domain domain) {
    int n = domain.dimension();
    if (domain instanceof Box box) {
      addBox(box);
    } else if (domain instanceof Simplex simplex) {
      int total = builder.addLinearRows(1, true);
      builder.addConstant(total, -simplex.total());
      for (int j = 0; j < n; j++) {
        builder.add(total, j, 1);
        addBound(j, 1, 0);
      }
    } else if (domain instanceof Ball ball) {
      int head = builder.addCones(1, Cone.secondOrder(n + 1));
      builder.addConstant(head, ball.radius());
      for (int j = 0; j < n; j++) {
        builder.add(head + 1 + j, j, 1);
        builder.addConstant(head + 1 + j, -ball.center()[j]);
      }
    } else {
      addL1Ball((L1Ball) domain);
    }
  }

  /** Σ t_j ≤ radius, where t_j ± x_j ≥ 0. */
  private void addL1Ball(L1Ball ball) {
    int n = ball.dimension();
    int sizes = builder.addVariables(n);
    int total = builder.addLinearRows(1 + 2 * n, false);
    builder.addConstant(total, ball.radius());
    for (int j = 0; j < n; j++) {
      builder.add(total, sizes + j, -1);
      for (int side = 0; side < 2; side++) {
        builder.add(total + 1 + 2 * j + side, sizes + j, 1);
        builder.add(total + 1 + 2 * j + side, j, 1 - 2 * side);
      }
    }
  }

  private void addBox(Box box) {
    int[] fixed =
        IntStream.range(0, box.dimension()).filter(j -> box.lower()[j] == box.upper()[j]).toArray();
    int first = builder.addLinearRows(fixed.length, true);
    for (int k = 0; k < fixed.length; k++) {
      builder.add(first + k, fixed[k], 1);
      builder.addConstant(first + k, -box.lower()[fixed[k]]);
    }
    addBounds(box, box.lower(), 1);
    addBounds(box, box.upper(), -1);
  }

  private void addBounds(Box box, double[] bounds, double sign) {
    int[] bounded =
        IntStream.range(0, bounds.length)
            .filter(j -> Double.isFinite(bounds[j]) && box.lower()[j] != box.upper()[j])
            .toArray();
    builder.addBounds(bounded, sign, Vectors.pick(bounds, bounded));
  }
}
