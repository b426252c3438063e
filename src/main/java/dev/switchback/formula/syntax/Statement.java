package dev.switchback.formula.syntax;

import dev.switchback.formula.syntax.Syntax.Comparison;
import dev.switchback.formula.syntax.Syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line of a model. */
public sealed interface Statement {

  /** Where a fault of the whole statement is reported. */
  Span span();

  /** A statement that gives a name its meaning. */
  sealed interface Definition extends Statement {
    Name name();

    @Override
    default Span span() {
      return name().span();
    }
  }

  /** {@code variable F[rows(C), 3] integer >= 0, <= cap}. A binary one has the bounds 0 and 1. */
  record Declare(
      @Override Name name,
      List<Syntax> axes,
      List<Limit> bounds,
      boolean integer,
      Structure structure)
      implements Definition {}

  /** {@code >= 0}, after a variable. */
  record Limit(boolean upper, Syntax value) {}

  /** {@code parameter cap = 0.02}. Without a value, the request must give one. */
  record Parameter(@Override Name name, @Nullable Syntax value) implements Definition {}

  /** {@code let r = y - X @ beta}. */
  record Let(@Override Name name, Syntax value) implements Definition {}

  /** {@code output fitted = X @ beta}. */
  record Show(@Override Name name, Syntax value) implements Definition {}

  /** {@code minimize …} or {@code maximize …}. */
  record Optimize(boolean maximize, Syntax value) implements Statement {
    @Override
    public Span span() {
      return value.span();
    }
  }

  /** {@code budget: sum(w) == 1}. */
  record Require(@Nullable Name name, Comparison relation) implements Statement {
    @Override
    public Span span() {
      return relation.span();
    }
  }
}
