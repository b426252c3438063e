package dev.switchback.problem;

import dev.switchback.solve.Refusal;
import java.util.List;

/** A document was refused, with every fault that was found in it. */
public final class ProblemException extends RuntimeException {
  /** Why it was refused. */
  public enum Kind {
    /** It is not JSON. */
    UNREADABLE,
    /** It breaks a rule of the language. */
    INVALID,
    /** It is past a limit on size. */
    TOO_LARGE
  }

  private final Kind kind;
  private final transient List<Fault> faults;

  public ProblemException(Kind kind, List<Fault> faults) {
    super(faults.get(0).pointer() + ": " + faults.get(0).detail());
    this.kind = kind;
    this.faults = List.copyOf(faults);
  }

  public ProblemException(Kind kind, String pointer, String detail) {
    this(kind, List.of(new Fault(pointer, detail)));
  }

  /** The planner's refusal of a problem's settings. */
  public ProblemException(Refusal refusal) {
    this(
        Kind.INVALID,
        refusal.faults().stream().map(f -> new Fault(f.pointer(), f.detail())).toList());
  }

  public Kind kind() {
    return kind;
  }

  public List<Fault> faults() {
    return faults;
  }
}
