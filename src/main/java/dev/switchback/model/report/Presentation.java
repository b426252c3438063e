package dev.switchback.model.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an answer back in the user's terms, for a model that a front end has rewritten. */
public interface Presentation {

  /** Whether the user maximises, so that the model's objective is the negative of theirs. */
  boolean maximize();

  /** What compiling found, such as the count of rows left out. */
  List<String> warnings();

  /**
   * Evaluates the user's expressions at a point.
   *
   * @param x with the auxiliary variables
   * @param multipliers for each of the model's constraints, one for each row; null without a bound
   * @param domainMultipliers one for each entry of x, or null
   * @param totalMultiplier that of a simplex's total, or null
   */
  Readout read(
      double[] x,
      double @Nullable [][] multipliers,
      double @Nullable [] domainMultipliers,
      @Nullable Double totalMultiplier);

  /**
   * For each of the user's constraints, its entries' multipliers; null where they are not known.
   * The arguments are those of {@link #read}.
   */
  double[] @Nullable [] multipliers(
      double @Nullable [][] multipliers,
      double @Nullable [] domainMultipliers,
      @Nullable Double totalMultiplier);

  /** The model's constraint that one of the user's is the semidefinite cone of, or else −1. */
  int coneOf(int constraint);

  /** Whether the model's constraint at an index only defines auxiliary variables. */
  boolean isAuxiliary(int constraint);

  /** The entry whose bound a row of the model's constraint at an index carries, if any. */
  @Nullable RowSource source(int constraint, int row);

  /**
   * An entry of one of the user's constraints, both by position.
   *
   * @param factor the row's bound moves so many times as far as the entry's
   */
  record RowSource(int constraint, int entry, double factor) {}

  /** The user's entries that set the variables' bounds which have a multiplier, signs aside. */
  List<Entry> bounds(double[] domainMultipliers);

  /** The user's constraint entries that a row of the model's constraint at an index stands for. */
  List<Entry> entries(int constraint, int row);

  /**
   * One entry of a user's constraint.
   *
   * @param row its position, row by row
   * @param label null unless the constraint has a labelled axis
   */
  record Entry(String constraint, int row, @Nullable String label) {}
}
