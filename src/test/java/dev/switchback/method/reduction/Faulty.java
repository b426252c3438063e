package dev.switchback.method.reduction;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.level.Data;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A last link that spoils a chain of reductions in one way. */
public record Faulty(Program given, Fault fault, Data data)
    implements Reduction<Program, Multipliers> {
  /** What is wrong. */
  public enum Fault {
    RAISED_OBJECTIVE,
    TILTED_OBJECTIVE,
    LOST_CONSTRAINTS,
    CONTRADICTION,
    POINT,
    MULTIPLIERS
  }

  /** The same sets, whose every reduction has the fault. */
  public static WorkingSets sets(WorkingSets sound, Fault fault, Data data) {
    return new WorkingSets() {
      @Override
      public Choice choose() {
        return sound.choose();
      }

      @Override
      public double[] point() {
        return sound.point();
      }

      @Override
      public Chain reduce() {
        Chain chain = sound.reduce();
        return chain == null ? null : chain.then(new Faulty(chain.program(), fault, data));
      }

      @Override
      public boolean widen(boolean unbounded) {
        return sound.widen(unbounded);
      }

      /** Pricing is skipped, so that everything reaches the verifier. */
      @Override
      public Multipliers price(double[] point, Multipliers multipliers) {
        return multipliers;
      }

      @Override
      public boolean grow(double[] reducedPoint) {
        return sound.grow(reducedPoint);
      }

      @Override
      public void close() {
        sound.close();
      }
    };
  }

  @Override
  public String name() {
    return "faulty";
  }

  @Override
  public Program program() {
    int n = given.dimension();
    Term added =
        new LinearTerm(
            fault == Fault.TILTED_OBJECTIVE ? data.normal(n) : new double[n],
            fault == Fault.RAISED_OBJECTIVE ? 1e3 : 0);
    List<Constraint> rows = new ArrayList<>(given.constraints());
    if (fault == Fault.LOST_CONSTRAINTS) {
      rows.replaceAll(
          each ->
              each instanceof LinearConstraint own
                  ? new LinearConstraint(
                      "",
                      own.matrix(),
                      own.over(),
                      Vectors.filled(own.rows(), -Data.INF),
                      Vectors.filled(own.rows(), Data.INF))
                  : each);
    } else if (fault == Fault.CONTRADICTION) {
      double[] row = data.normal(n);
      rows.add(data.linear(new double[][] {row, row}, new double[] {1, -1}, new double[] {2, 0}));
    }
    return new Program(Data.sum(given.objective(), added), rows, given.domain());
  }

  @Override
  public double[] forward(double[] point) {
    return point;
  }

  @Override
  public double[] invertPoint(double[] point) {
    return fault == Fault.POINT ? spoilt(point, data) : point;
  }

  @Override
  public double[] invertRay(double[] ray) {
    return invertPoint(ray);
  }

  @Override
  public Multipliers invert(Multipliers dual) {
    UnaryOperator<double[]> change =
        values -> fault == Fault.MULTIPLIERS ? spoilt(values, data) : values;
    return new Multipliers(
        dual.anchor(),
        dual.objectiveWeight(),
        dual.objective().stream()
            .map(
                own ->
                    new PieceDual(
                        change.apply(own.rows()), change.apply(own.shares()), own.branches()))
            .toList(),
        dual.constraints().stream()
            .limit(given.constraints().size())
            .map(own -> new Multipliers.Dual(change.apply(own.rows()), own.pieces()))
            .toList());
  }

  /** Each number off by a random share, which lies between 1e-4 and 1. */
  public static double[] spoilt(double[] values, Data data) {
    double share = data.decades(2) / 100;
    return Arrays.stream(values)
        .map(each -> each * (1 + share * data.random.nextGaussian()))
        .toArray();
  }

  @Override
  public void close() {}
}
