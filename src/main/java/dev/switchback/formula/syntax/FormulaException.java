package dev.switchback.formula.syntax;

import com.google.errorprone.annotations.FormatMethod;
import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A fault in a model. Code that does not know the place throws it without one, and the nearest
 * caller that does adds it, so a fault points at the smallest part that caused it.
 */
public final class FormulaException extends RuntimeException {
  private final Kind kind;
  private final transient @Nullable Span span;

  public FormulaException(Kind kind, @Nullable Span span, String detail) {
    super(detail, null, false, false);
    this.kind = kind;
    this.span = span;
  }

  /** A broken rule at a known place. */
  @FormatMethod
  public static FormulaException fault(Span span, String format, Object... arguments) {
    return new FormulaException(Kind.INVALID, span, String.format(Locale.ROOT, format, arguments));
  }

  /** A broken rule, at the place of whatever is being evaluated. */
  @FormatMethod
  public static FormulaException fault(String format, Object... arguments) {
    return new FormulaException(Kind.INVALID, null, String.format(Locale.ROOT, format, arguments));
  }

  /** A limit on size that is exceeded. */
  @FormatMethod
  public static FormulaException tooLarge(String format, Object... arguments) {
    return new FormulaException(
        Kind.TOO_LARGE, null, String.format(Locale.ROOT, format, arguments));
  }

  /** A dataset's refusal, to be given the place that used the dataset. */
  public static FormulaException of(ProblemException refusal) {
    return new FormulaException(refusal.kind(), null, refusal.faults().get(0).detail());
  }

  /** As a request reports it. */
  public Fault toFault() {
    return new Fault(
        "/model", detail(), span == null ? 1 : span.line(), span == null ? 1 : span.column());
  }

  /** Runs the work, and gives the place to a fault that has none. */
  public static <T> T within(@Nullable Span span, Supplier<T> work) {
    try {
      return work.get();
    } catch (FormulaException e) {
      throw e.at(span);
    }
  }

  /** This fault, with the given place unless it has one. */
  public FormulaException at(@Nullable Span place) {
    return span != null ? this : new FormulaException(kind, place, detail());
  }

  public Kind kind() {
    return kind;
  }

  public @Nullable Span span() {
    return span;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }
}
