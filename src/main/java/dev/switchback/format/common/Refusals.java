package dev.switchback.format.common;

import com.google.errorprone.annotations.FormatMethod;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import java.util.Locale;

/** Faults in a file. They have no JSON pointer, so the text gives the place. */
public final class Refusals {
  private Refusals() {}

  @FormatMethod
  public static ProblemException invalid(String format, Object... values) {
    return new ProblemException(Kind.INVALID, "", String.format(Locale.ROOT, format, values));
  }

  @FormatMethod
  public static ProblemException tooLarge(String format, Object... values) {
    return new ProblemException(Kind.TOO_LARGE, "", String.format(Locale.ROOT, format, values));
  }
}
