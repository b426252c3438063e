package dev.switchback.remote.table;

/** Why work on a registered table stopped. Its message is for the user. */
public final class RemoteFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Kind kind;

  private enum Kind {
    INVALID,
    MALFORMED,
    UNAVAILABLE
  }

  private RemoteFailure(String message, Kind kind) {
    super(message);
    this.kind = kind;
  }

  /** The request or the files are at fault, so trying again does not help. */
  public static RemoteFailure invalid(String message) {
    return new RemoteFailure(message, Kind.INVALID);
  }

  /** Spark's reader has refused the files. */
  public static RemoteFailure malformed(String message) {
    return new RemoteFailure(message, Kind.MALFORMED);
  }

  /** Spark is at fault. */
  public static RemoteFailure unavailable(String message) {
    return new RemoteFailure(message, Kind.UNAVAILABLE);
  }

  public boolean temporary() {
    return kind == Kind.UNAVAILABLE;
  }

  public boolean malformed() {
    return kind == Kind.MALFORMED;
  }
}
