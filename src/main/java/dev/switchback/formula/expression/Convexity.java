package dev.switchback.formula.expression;

import dev.switchback.formula.data.Operand;
import java.util.Locale;

/** The curvature that is proved of every entry of an expression. */
public enum Convexity {
  CONSTANT,
  AFFINE,
  CONVEX,
  CONCAVE,
  UNKNOWN;

  public static Convexity of(Operand operand) {
    return operand instanceof Expression expression ? expression.convexity() : CONSTANT;
  }

  static Convexity of(boolean convex, boolean concave) {
    if (convex) {
      return concave ? AFFINE : CONVEX;
    }
    return concave ? CONCAVE : UNKNOWN;
  }

  public boolean isConvex() {
    return this != CONCAVE && this != UNKNOWN;
  }

  public boolean isConcave() {
    return this != CONVEX && this != UNKNOWN;
  }

  public boolean isAffine() {
    return isConvex() && isConcave();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
