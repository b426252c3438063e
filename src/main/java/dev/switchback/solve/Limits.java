package dev.switchback.solve;

/** When to give up. */
public record Limits(double seconds, long iterations) {

  public static final Limits DEFAULT = new Limits(300, Long.MAX_VALUE);
}
