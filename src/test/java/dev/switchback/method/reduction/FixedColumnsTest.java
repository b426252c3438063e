package dev.switchback.method.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.Planted;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FixedColumnsTest {
  /** Fixing is the same as narrowing the box to a point, for every shape and constraint. */
  @Test
  void multipliersMappedBackProveTheSameBound() {
    int compared = 0;
    for (int seed = 0; seed < 200; seed++) {
      try (Data data = new Data(seed)) {
        Program planted = new Planted(data, 6, 1, false).program;
        if (planted.domain() instanceof Box box
            && Stream.concat(Stream.of(planted.objective()), convexTerms(planted))
                .flatMap(term -> Piece.of(term, 6).stream())
                .allMatch(FixedColumns::takes)) {
          double[] x = Runs.solved(planted).best().x();
          compared += compare(withCone(planted, x, data), box, x, data, "seed " + seed) ? 1 : 0;
        }
      }
    }
    assertThat(compared).isGreaterThan(20);
  }

  private static Stream<Term> convexTerms(Program program) {
    return program.constraints().stream()
        .flatMap(
            each ->
                each instanceof ConvexConstraint convex
                    ? Stream.of(convex.term())
                    : Stream.empty());
  }

  /** With a second-order cone that has x well inside. */
  private static Program withCone(Program program, double[] x, Data data) {
    double[][] a = data.normal(3, x.length);
    double[] offsets = Data.times(a, x);
    offsets[0] -= 1;
    List<Constraint> all = new ArrayList<>(program.constraints());
    all.add(
        new ConeConstraint(
            "cone", data.matrix(a), Selection.all(x.length), offsets, Cone.secondOrder(3)));
    return new Program(program.objective(), all, program.domain());
  }

  private static boolean compare(Program whole, Box box, double[] x, Data data, String name) {
    int[] free = IntStream.range(0, x.length).filter(j -> j == 0 || data.chance(0.6)).toArray();
    Box narrowed = new Box(x.clone(), x.clone());
    for (int j : free) {
      narrowed.lower()[j] = box.lower()[j];
      narrowed.upper()[j] = box.upper()[j];
    }
    try (FixedColumns fixed = new FixedColumns(whole, free, x)) {
      double value = whole.objective().value(x);
      assertThat(fixed.invertPoint(fixed.forward(x))).as(name).isEqualTo(x);
      assertThat(fixed.program().objective().value(fixed.forward(x)))
          .as(name)
          .isCloseTo(value, within(1e-10 * (1 + Math.abs(value))));
      Verifier small = Runs.solved(fixed.program());
      if (small.best() == null || !Double.isFinite(small.lowerBound(small.best().x()))) {
        return false;
      }
      // Fixing may leave no interior. The multipliers are then huge, and so is their rounding.
      if (small.bestMultipliers().constraints().stream()
          .anyMatch(dual -> Vectors.maxAbs(dual.rows()) > 1e5)) {
        return false;
      }
      double[] point = small.best().x();
      double own = Runs.bound(fixed.program(), point, small.bestMultipliers());
      Program twin = new Program(whole.objective(), whole.constraints(), narrowed);
      assertThat(Runs.bound(twin, fixed.invertPoint(point), fixed.invert(small.bestMultipliers())))
          .as(name)
          .isCloseTo(own, within(1e-6 * (1 + Math.abs(own))));
      return true;
    }
  }

  /** With x₁ = 0.25 on the unit simplex, the rest add up to 0.75. */
  @Test
  void aSimplexLosesTheFixedPartOfItsTotal() {
    Program whole =
        new Program(new LinearTerm(new double[] {3, 8, 1}, 0), List.of(), new Simplex(3, 1));
    try (FixedColumns fixed =
        new FixedColumns(whole, new int[] {0, 2}, new double[] {9, 0.25, 9})) {
      Measurement best = Runs.solved(fixed.program()).best();
      assertThat(best.objective()).isCloseTo(2.75, within(1e-6));
      assertThat(fixed.invertPoint(best.x()))
          .containsExactly(new double[] {0, 0.25, 0.75}, within(1e-6));
      assertThat(fixed.invertRay(new double[] {1, -1})).containsExactly(1, 0, -1);
    }
  }
}
