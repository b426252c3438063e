package dev.switchback.problem;

import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds checked blocks into functions, and holds the matrices that it opens until it is closed.
 */
final class Assembly implements AutoCloseable {
  private final List<Datasets.Lease> leases = new ArrayList<>();
  private final Variables variables;
  private @Nullable Domain domain;

  /** Abandons one block, whose fault is recorded. Building goes on with the next. */
  static final class Abandoned extends RuntimeException {
    Abandoned() {
      super(null, null, false, false);
    }
  }

  Assembly(Variables variables) {
    this.variables = variables;
  }

  Variables variables() {
    return variables;
  }

  /** Sets the domain, which terms may need. Null if it has a fault. */
  void useDomain(@Nullable Domain built) {
    domain = built;
  }

  Domain domain() {
    if (domain == null) {
      throw new Abandoned();
    }
    return domain;
  }

  Matrix hold(Datasets.Lease lease) {
    leases.add(lease);
    return lease.matrix();
  }

  /** What a block stands for, or nothing if it has a fault. */
  <T> Optional<T> build(Block block, Function<Parts, T> builder) {
    try {
      return block.placement() == null
          ? Optional.empty()
          : Optional.of(builder.apply(new Parts(block, this)));
    } catch (Abandoned abandoned) {
      return Optional.empty();
    }
  }

  /** The sum of the terms that have no fault. */
  Term sum(List<Block> terms) {
    return new SumTerm(
        terms.stream().flatMap(term -> build(term, TermTypes::build).stream()).toList());
  }

  /** Makes the object that will close this assembly, or closes it at once if that fails. */
  <T> T handOver(Supplier<T> owner) {
    try {
      return owner.get();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    leases.forEach(Datasets.Lease::close);
    leases.clear();
  }
}
