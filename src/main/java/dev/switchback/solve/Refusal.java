package dev.switchback.solve;

import dev.switchback.Internal;
import java.util.List;

/** Settings that do not go together, or a constant that cannot be derived. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Fault> faults;

  /**
   * One reason for a refusal.
   *
   * @param pointer the setting's place in the problem, such as {@code /method/thetaSquared}
   */
  public record Fault(String pointer, String detail) {}

  @Internal
  public Refusal(List<Fault> faults) {
    super(faults.toString());
    this.faults = List.copyOf(faults);
  }

  public List<Fault> faults() {
    return faults;
  }
}
