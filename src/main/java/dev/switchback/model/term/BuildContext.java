package dev.switchback.model.term;

import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.Subset;
import dev.switchback.problem.fault.Faults;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * What building a term needs.
 *
 * @param variables for each position that the term reads, the program's variable
 */
public record BuildContext(
    Loader loader, Faults faults, Domain domain, IntUnaryOperator variables) {

  public BuildContext(Loader loader, Faults faults, Domain domain) {
    this(loader, faults, domain, IntUnaryOperator.identity());
  }

  /** The context of a term that reads only the given variables. */
  BuildContext within(Subset over) {
    return new BuildContext(loader, faults, domain, variables.compose(over::index));
  }

  /** The sum of the terms. One that has a fault is recorded and left out. */
  public Term sum(List<ModelTerm> terms) {
    return new SumTerm(
        terms.stream().flatMap(term -> faults.attempt(() -> term.build(this)).stream()).toList());
  }
}
