package dev.switchback.problem.fault;

import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the user wrote something: a JSON pointer, and for a model's text a line and a column. */
public record Origin(String pointer, @Nullable Integer line, @Nullable Integer column) {

  public static Origin at(String pointer) {
    return new Origin(pointer, null, null);
  }

  /** A place in the text of a model. Both count from 1. */
  public static Origin inModel(int line, int column) {
    return new Origin("/model", line, column);
  }

  /** What to throw for a fault at this place. */
  public ProblemException refuse(String detail) {
    return new ProblemException(
        ProblemException.Kind.INVALID, List.of(new Fault(pointer, detail, line, column)));
  }

  /** Loads something whose refusal has pointers relative to this place. */
  public <T> T load(Supplier<T> source) {
    try {
      return source.get();
    } catch (ProblemException refusal) {
      throw new ProblemException(
          refusal.kind(), refusal.faults().stream().map(fault -> fault.under(pointer)).toList());
    }
  }
}
