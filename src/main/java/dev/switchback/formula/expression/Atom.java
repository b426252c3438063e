package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A function applied to its arguments. It declares its shape, sign, curvature, monotonicity, value
 * and canonical form, and everything else follows from those.
 */
public abstract class Atom {
  private final List<Operand> arguments;

  protected Atom(List<? extends Operand> arguments) {
    this.arguments = List.copyOf(arguments);
  }

  public abstract Axes axes();

  public abstract Sign sign();

  /** Of the function itself, as if its arguments were affine. */
  public abstract Convexity convexity();

  /** Asked only for an argument that is not affine. */
  public abstract Monotonicity monotonicity(int argument);

  /** The result, where all arguments are data. Its cells are computed when first needed. */
  public abstract Numbers value(Workspace workspace);

  /** The result in terms of the variables, where the rules prove its curvature. */
  public abstract LinearForm canonical(Canonicalizer model);

  /** Whether it is defined for only some arguments, as a logarithm is. */
  protected boolean hasDomain() {
    return false;
  }

  /**
   * The entries of an argument that the given entries of the result are made from. One with a
   * coefficient of 0 counts, and one that is left out does not.
   */
  protected BitSet reads(int argument, BitSet entries) {
    return UsedEntries.all(argument(argument));
  }

  /** Why the function itself has no known curvature, as the rest of a sentence about it. */
  protected String rule() {
    return "is neither convex nor concave.";
  }

  /** Whether its own rule and remedy say more than those of an argument without a curvature. */
  protected boolean explainsArguments() {
    return false;
  }

  /** How to rewrite it where the rules fail, if a way is known. */
  protected Optional<String> remedy() {
    return Optional.empty();
  }

  public List<Operand> arguments() {
    return arguments;
  }

  public Operand argument(int position) {
    return arguments.get(position);
  }

  protected Numbers data(int position) {
    return (Numbers) arguments.get(position);
  }
}
