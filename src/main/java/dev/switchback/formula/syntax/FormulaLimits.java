package dev.switchback.formula.syntax;

/** The limits on a model's text. Those on its expanded size are the service's settings. */
public final class FormulaLimits {
  /** Characters of text. */
  public static final int LENGTH = 200_000;

  /** Brackets, calls, signs and subscripts inside each other, in one statement. */
  public static final int NESTING = 50;

  /** Operations that depend on each other, with every `let` written out. */
  public static final int DEPTH = 200;

  /** Faults in one answer. */
  public static final int FAULTS = 20;

  private FormulaLimits() {}
}
