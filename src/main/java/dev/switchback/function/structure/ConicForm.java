package dev.switchback.function.structure;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A loss as a small conic program: ℓ(r) is the least cost, over some local variables, that meets
 * the requirements. Variable 0 is r itself.
 */
public final class ConicForm {
  private static final int MOST_VARIABLES = 8;

  private final List<Boolean> signed = new ArrayList<>(List.of(false));
  private final double[] squares = new double[MOST_VARIABLES];
  private final List<Affine> zeros = new ArrayList<>();
  private final List<Affine> nonNegatives = new ArrayList<>();
  private final List<Membership> memberships = new ArrayList<>();
  private Affine cost = one().times(0);

  /** constant + Σ coefficients[k]·variable k. */
  public record Affine(double constant, double[] coefficients) {
    public Affine plus(Affine other) {
      double[] sum = coefficients.clone();
      Vectors.addScaled(1, other.coefficients, sum);
      return new Affine(constant + other.constant, sum);
    }

    public Affine minus(Affine other) {
      return plus(other.times(-1));
    }

    public Affine times(double factor) {
      double[] scaled = coefficients.clone();
      Vectors.scale(factor, scaled);
      return new Affine(factor * constant, scaled);
    }
  }

  /** The entries lie in the cone. */
  public record Membership(Cone cone, List<Affine> entries) {}

  public static ConicForm of(ConicLoss loss) {
    ConicForm form = new ConicForm();
    loss.describe(form);
    return form;
  }

  public Affine one() {
    return new Affine(1, new double[MOST_VARIABLES]);
  }

  public Affine residual() {
    return variable(0);
  }

  /** A new variable. */
  public Affine free() {
    signed.add(false);
    return variable(signed.size() - 1);
  }

  /** A new variable of at least 0. */
  public Affine nonNegative() {
    signed.add(true);
    return variable(signed.size() - 1);
  }

  private static Affine variable(int index) {
    double[] unit = new double[MOST_VARIABLES];
    unit[index] = 1;
    return new Affine(0, unit);
  }

  public void requireEqual(Affine left, Affine right) {
    zeros.add(left.minus(right));
  }

  public void requireAtLeast(Affine larger, Affine smaller) {
    nonNegatives.add(larger.minus(smaller));
  }

  public void requireIn(Cone cone, Affine... entries) {
    memberships.add(new Membership(cone, List.of(entries)));
  }

  public void addCost(Affine part) {
    cost = cost.plus(part);
  }

  /** Adds factor·variable² to the cost. */
  public void addSquare(Affine variable, double factor) {
    Vectors.addScaled(factor, variable.coefficients(), squares);
  }

  /** How many variables there are, r included. */
  public int variables() {
    return signed.size();
  }

  public boolean isNonNegative(int variable) {
    return signed.get(variable);
  }

  /** The cost's factor on the variable's square. */
  public double square(int variable) {
    return squares[variable];
  }

  /** Whether the loss is just a multiple of r². */
  public boolean isSquare() {
    return variables() == 1
        && squares[0] > 0
        && Vectors.maxAbs(cost.coefficients()) + Math.abs(cost.constant()) == 0
        && zeros.size() + nonNegatives.size() + memberships.size() == 0;
  }

  /** The cost without its squares. */
  public Affine cost() {
    return cost;
  }

  public List<Affine> zeros() {
    return zeros;
  }

  public List<Affine> nonNegatives() {
    return nonNegatives;
  }

  public List<Membership> memberships() {
    return memberships;
  }
}
