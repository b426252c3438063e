package dev.switchback.formula.expression;

import dev.switchback.formula.data.Value;
import java.util.List;
import java.util.function.Function;

/**
 * A function that models may call.
 *
 * @param signature as the reference shows it, such as {@code sum(x, axis=None)}. A parameter with
 *     {@code =} is optional, and {@code …} stands for any number of further arguments
 * @param curvature as the reference shows it
 */
public record Builtin(
    String signature, String curvature, String summary, Function<Call, Value> body) {

  /** A function of data or of variables. */
  public static Builtin atom(
      String signature, Convexity curvature, String summary, Function<Call, Atom> atom) {
    return new Builtin(signature, curvature.word(), summary, call -> call.apply(atom.apply(call)));
  }

  /** A function of data alone. */
  public static Builtin data(String signature, String summary, Function<Call, Value> body) {
    return new Builtin(signature, "data", summary, body);
  }

  public String name() {
    return signature.substring(0, signature.indexOf('('));
  }

  /** The parameters as the signature spells them. */
  List<String> parameters() {
    return List.of(signature.substring(name().length() + 1, signature.length() - 1).split(", "));
  }

  public boolean isVariadic() {
    return signature.contains("…");
  }
}
