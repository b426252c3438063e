package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.Planted;
import dev.switchback.method.reduction.Faulty;
import dev.switchback.method.reduction.Runs;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The conic form and its scaling, as a reduction. */
class ConicReductionTest {
  private static final Attempt ATTEMPT = Attempt.ALL.get(0);

  /** A solved conic program: its unscaled point, and its own dual objective. */
  private record Solved(ConicPoint point, double bound, boolean converged) {}

  private static Solved solve(ConicProgram conic, Allowance allowance) {
    try (Iterates at = new Iterates(conic, new Scaling(conic, allowance), ATTEMPT, allowance)) {
      at.start(ATTEMPT);
      boolean going = true;
      while (going && at.gapShare() > 1e-10) {
        going = at.advance();
      }
      KktVector exact = at.embedding.projections().exact();
      double tau = at.embedding.tau;
      ConicPoint point =
          new ConicPoint(at.scaling.primal(exact.x(), tau), at.scaling.dual(exact.z(), tau), 1);
      return new Solved(point, at.objective() - at.gap(), going);
    }
  }

  private static Allowance unlimited() {
    return new Allowance(() -> false, (heap, offHeap) -> true);
  }

  private static double[] inDomain(Program program, double[] point) {
    program.domain().project(point);
    return point;
  }

  @Test
  void multipliersMappedBackProveTheSameBound() {
    int compared = 0;
    for (int seed = 0; seed < 100; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data, 5, 1, false);
        try (Canonicalisation form = Canonicalisation.of(planted.program, true, unlimited())) {
          Solved solved = solve(form.program(), unlimited());
          double[] x = inDomain(planted.program, form.invertPoint(solved.point().x()));
          double bound = Runs.bound(planted.program, x, form.invert(solved.point()));
          if (solved.converged() && Double.isFinite(bound)) {
            assertThat(bound)
                .as("seed " + seed)
                .isCloseTo(
                    solved.bound(), within(1e-5 * (planted.scale + Math.abs(planted.optimum))));
            compared++;
          }
        }
      }
    }
    assertThat(compared).isGreaterThan(80);
  }

  /** The conic program is solved well, but its costs or right sides are not the program's. */
  @Test
  void aFaultyConicFormGetsNoFalseClaimOut() {
    for (int seed = 0; seed < 100; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data, 5, 1, false);
        try (Canonicalisation form = Canonicalisation.of(planted.program, true, unlimited())) {
          double[] side = seed % 2 == 0 ? form.program().b() : form.program().c();
          Vectors.copy(Faulty.spoilt(side, data), side);
          ConicPoint point = solve(form.program(), unlimited()).point();
          Verifier verifier = new Verifier(planted.program, Tolerance.DEFAULT);
          Measurement answer =
              verifier.measure(inDomain(planted.program, form.invertPoint(point.x())));
          verifier.offer(answer, form.invert(point));
          verifier.offer(answer, form.invert(new ConicPoint(point.x(), point.z(), 0)));
          verifier.offerRay(form.invertRay(point.x()));
          for (Status asked : List.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)) {
            Runs.assertTrue(verifier.conclude(answer, asked), planted.optimum, "seed " + seed);
          }
        }
      }
    }
  }
}
