package dev.switchback.formula.evaluate;

import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.syntax.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * A constraint: an array, compared by element with one or two others.
 *
 * @param named whether the user gave the name
 * @param subject the side that depends on the variables; the left one if both do; the middle of
 *     three
 * @param broadcast of the subject and then the other sides
 */
public record Relation(
    String name,
    boolean named,
    Span span,
    Argument subject,
    List<Side> sides,
    Broadcast broadcast) {

  /**
   * subject ≥ other, subject ≤ other, or both.
   *
   * @param varies whether the other side depends on the variables
   */
  public record Side(Argument other, boolean isLower, boolean isUpper, boolean varies) {}

  public Axes axes() {
    return broadcast.axes();
  }

  /** Whether results show the subject less the other side, since neither is a fixed bound. */
  public boolean showsDifference() {
    return sides.size() == 1 && sides.get(0).varies();
  }

  /**
   * From two or three sides as they are written.
   *
   * @param varying for each, whether it depends on the variables
   */
  static Relation of(
      String name,
      boolean named,
      Span span,
      List<Argument> written,
      List<String> operators,
      List<Boolean> varying) {
    List<Operand> inOrder = written.stream().map(Argument::operand).toList();
    Expression.refuseMistakenProduct(inOrder);
    // In the written order first, so that a fault speaks of the left and the right side rightly.
    Broadcast check = Broadcast.of(inOrder);
    for (int k = 0; k < inOrder.size(); k++) {
      refuseOmission(check, inOrder.get(k), k, operators);
    }
    int at = written.size() == 3 || (!varying.get(0) && varying.get(1)) ? 1 : 0;
    List<Side> sides = new ArrayList<>();
    List<Operand> operands = new ArrayList<>(List.of(written.get(at).operand()));
    for (int k = 0; k < written.size(); k++) {
      if (k != at) {
        String operator = operators.get(Math.min(k, at));
        boolean below = operator.equals("<=") == (k < at);
        boolean equal = operator.equals("==");
        sides.add(new Side(written.get(k), equal || below, equal || !below, varying.get(k)));
        operands.add(written.get(k).operand());
      }
    }
    return new Relation(
        name, named, span, written.get(at), sides, at == 0 ? check : Broadcast.of(operands));
  }

  /** A bound whose keys the other side lacks may be left out only if an empty sum meets it. */
  private static void refuseOmission(
      Broadcast sides, Operand side, int at, List<String> operators) {
    String operator = operators.get(Math.max(0, at - 1));
    double direction = operator.equals("<=") == (at > 0) ? 1 : -1;
    sides
        .omission(at)
        .ifPresent(
            left ->
                left.refuse(
                    entry ->
                        !(side instanceof Numbers bound)
                            || (operator.equals("==")
                                ? bound.values()[entry] != 0
                                : direction * bound.values()[entry] < 0)));
  }

  /** Refuses a constraint that the rules do not prove convex. */
  void requireConvex() {
    for (Side side : sides) {
      if (side.isLower() && side.isUpper()) {
        CurvatureCheck.affine(subject);
        CurvatureCheck.affine(side.other());
      } else {
        CurvatureCheck.smallerSide(side.isUpper() ? subject : side.other());
        CurvatureCheck.largerSide(side.isUpper() ? side.other() : subject);
      }
    }
  }
}
