package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/** A function as rest + simple, where the simple part is its ℓ1 and ridge terms. */
public record Composite(SumTerm rest, SimplePart simple) {

  public static Composite split(Term function, int dimension) {
    SimplePart simple = SimplePart.zero(dimension);
    List<Term> rest = new ArrayList<>();
    for (PlacedTerm summand : PlacedTerm.summands(function, dimension)) {
      if (!absorb(summand, simple)) {
        rest.add(summand);
      }
    }
    return new Composite(new SumTerm(rest), simple);
  }

  private static boolean absorb(PlacedTerm summand, SimplePart simple) {
    if (!(summand.term() instanceof RowTerm term
        && term.identity()
        && term.reduction().additive()
        && term.rows() instanceof LossRows rows
        && Vectors.maxAbs(rows.offsets()) == 0)) {
      return false;
    }
    boolean absolute = rows.loss().equals(KinkedLoss.ABSOLUTE);
    if (!absolute && !(rows.loss() instanceof SquaredLoss)) {
      return false;
    }
    double[] factors = absolute ? simple.l1() : simple.ridge();
    for (int k = 0; k < rows.count(); k++) {
      factors[summand.over().index(k)] += summand.weight() * term.weights()[k];
    }
    return true;
  }
}
