package dev.switchback.method.level;

import dev.switchback.Synthetic;
import dev.switchback.Synthetic.Market;
import dev.switchback.Synthetic.Rows;
import dev.switchback.function.DistanceRows;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Seeded problems of the kinds that users bring. */
record Workloads(Data data) {

  private static Program free(Term objective, int n, Constraint... constraints) {
    return new Program(objective, List.of(constraints), Box.free(n));
  }

  /** The mean distance to 100 points in the unit ball, under 200 linear rows. */
  Program paper() {
    Term mean =
        new RowTerm(new DistanceRows(data.matrix(data.normal(100, 500))), Reduction.MEAN, null);
    Constraint rows =
        data.linear(data.normal(200, 500), Vectors.filled(200, -Data.INF), new double[200]);
    return new Program(mean, List.of(rows), new Ball(new double[500], 1));
  }

  private Synthetic tables() {
    return new Synthetic(data.random);
  }

  Program fit(int rows, int n, KinkedLoss loss, Reduction reduction) {
    Rows table = tables().regression(rows, n);
    return free(data.rows(table.a(), table.b(), loss, reduction), n);
  }

  private Term meanHinge(Rows table) {
    return new RowTerm(LossRows.hinge(data.matrix(table.a()), table.b()), Reduction.MEAN, null);
  }

  /** The positives' hinge loss, with a cap on the negatives'. */
  Program falseAlarm(int rows, int n) {
    Rows table = tables().classes(tables().features(rows, n));
    Constraint cap = new ConvexConstraint("false alarms", meanHinge(table.labelled(-1)), 0.1);
    return free(meanHinge(table.labelled(1)), n, cap);
  }

  Program ridgeSvm(int rows, int n, double lambda) {
    Term hinge = meanHinge(tables().classes(data.normal(rows, n)));
    return free(Data.sum(hinge, Data.penalty(n, new SquaredLoss(), lambda / 2)), n);
  }

  /** The least CVaR of a portfolio's losses, with a mean return above the assets' average. */
  Program portfolio(int rows, int n) {
    Market market = tables().market(rows, n);
    Constraint gain =
        data.linear(
            new double[][] {market.returns()},
            new double[] {market.wantedReturn()},
            new double[] {Data.INF});
    Term cvar =
        data.rows(market.losses(), new double[rows], KinkedLoss.AFFINE, Reduction.cvar(0.95));
    return new Program(cvar, List.of(gain), new Simplex(n, 1));
  }

  Program largestQuadratic(int count, int n) {
    List<Term> branches = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[][] p = Data.gram(data.normal(n, n));
      Arrays.stream(p).forEach(row -> Vectors.scale(1.0 / n, row));
      branches.add(new QuadraticTerm(data.matrix(p), data.normal(n), data.random.nextGaussian()));
    }
    return free(new MaxTerm(branches), n);
  }

  Program lasso(int rows, int n) {
    Rows table = tables().fewCauses(rows, n);
    Term loss = data.rows(table.a(), table.b(), new SquaredLoss(), Reduction.MEAN);
    return free(Data.sum(loss, Data.penalty(n, KinkedLoss.ABSOLUTE, table.lassoWeight())), n);
  }
}
