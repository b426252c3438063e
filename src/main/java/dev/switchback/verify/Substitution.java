package dev.switchback.verify;

import dev.switchback.function.MaxTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.TallTerm;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.List;

/** Rewrites a program with something else in place of each tall term. */
public final class Substitution {
  /** Gives what stands in for a term, whose own variables have the values x. */
  public interface Rule {
    Term apply(TallTerm term, double[] x);
  }

  private Substitution() {}

  public static Program of(Program program, double[] x, Rule rule) {
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint constraint : program.constraints()) {
      constraints.add(
          constraint instanceof ConvexConstraint convex
              ? new ConvexConstraint(convex.name(), of(convex.term(), x, rule), convex.atMost())
              : constraint);
    }
    return new Program(of(program.objective(), x, rule), constraints, program.domain());
  }

  private static Term of(Term term, double[] x, Rule rule) {
    if (term instanceof TallTerm tall) {
      return rule.apply(tall, x);
    } else if (term instanceof SumTerm sum) {
      return new SumTerm(sum.terms().stream().map(part -> of(part, x, rule)).toList());
    } else if (term instanceof MaxTerm max) {
      return new MaxTerm(max.branches().stream().map(branch -> of(branch, x, rule)).toList());
    } else if (term instanceof PlacedTerm placed && placed.weight() > 0) {
      return new PlacedTerm(
          of(placed.term(), placed.over().gather(x).clone(), rule), placed.weight(), placed.over());
    }
    return term;
  }

  public static List<TallTerm> tallTerms(Program program) {
    List<TallTerm> terms = new ArrayList<>();
    of(
        program,
        new double[program.dimension()],
        (term, x) -> {
          terms.add(term);
          return term;
        });
    return terms;
  }
}
