package dev.switchback.formula.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of an expression's syntax tree. */
public sealed interface Syntax {

  Span span();

  /** The nodes directly below this one. */
  default List<Syntax> children() {
    return List.of();
  }

  /** {@code 0.95}. */
  record Numeric(Span span, double value) implements Syntax {}

  /** {@code "Leeds"}. */
  record Quoted(Span span, String text) implements Syntax {}

  /** {@code beta}. */
  record Name(Span span, String name) implements Syntax {}

  /** {@code [1, 2]}. */
  record ListOf(Span span, @Override List<Syntax> children) implements Syntax {}

  /** {@code -x} or {@code ~mask}. */
  record Unary(Span span, String operator, Syntax operand) implements Syntax {
    @Override
    public List<Syntax> children() {
      return List.of(operand);
    }
  }

  /** Operands joined from left to right by operators of one precedence: {@code a + b - c}. */
  record Chain(Span span, @Override List<Syntax> children, List<String> operators)
      implements Syntax {}

  /** {@code a <= b <= c}. */
  record Comparison(Span span, @Override List<Syntax> children, List<String> operators)
      implements Syntax {}

  /** {@code t.km} or {@code A.T}. */
  record Attribute(Span span, Syntax target, Name name) implements Syntax {
    @Override
    public List<Syntax> children() {
      return List.of(target);
    }
  }

  /** {@code F[:, "Leeds"]}. */
  record Subscript(Span span, Syntax target, List<Syntax> keys) implements Syntax {
    @Override
    public List<Syntax> children() {
      return Stream.concat(Stream.of(target), keys.stream()).toList();
    }
  }

  /** {@code start:stop:step}, in a subscript. */
  record Slice(Span span, @Nullable Syntax start, @Nullable Syntax stop, @Nullable Syntax step)
      implements Syntax {
    @Override
    public List<Syntax> children() {
      return Stream.of(start, stop, step).filter(Objects::nonNull).toList();
    }
  }

  /** {@code sum(x, axis=0)}. */
  record Invocation(Span span, Name function, List<Syntax> positional, List<Keyword> keywords)
      implements Syntax {
    @Override
    public List<Syntax> children() {
      List<Syntax> all = new ArrayList<>(positional);
      keywords.forEach(keyword -> all.add(keyword.value()));
      return all;
    }
  }

  /** {@code axis=0}, in a call. */
  record Keyword(Name name, Syntax value) {}
}
