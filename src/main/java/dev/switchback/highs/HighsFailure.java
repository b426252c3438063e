package dev.switchback.highs;

import org.jspecify.annotations.Nullable;

/** HiGHS could not start, died, or refused a call. The message is for users. */
public final class HighsFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  HighsFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
