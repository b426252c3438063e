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

  /**
   * What to throw when a library fails on a file. The library may have wrapped a refusal of this
   * service's own, such as a limit's; any other failure means that the file is damaged.
   */
  public static RuntimeException ownOr(Exception failure, RuntimeException damaged) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RuntimeException own
          && own.getClass().getName().startsWith("dev.switchback.")) {
        return own;
      }
    }
    return damaged;
  }
}
