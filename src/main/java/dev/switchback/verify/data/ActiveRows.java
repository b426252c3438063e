package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The rows of all terms and constraints that carry a proof, as one matrix. A row is active if it
 * adds at least 1e-6 of the largest magnitude to the Lagrangian's gradient: a small change in its
 * multiplier could then cancel a residual of 1e-12.
 */
public final class ActiveRows {
  private static final double ACTIVE = 1e-6;

  /** More rows are sampled, and a sample may miss the ones that tell two columns apart. */
  private static final int MOST_ROWS = 1500;

  /**
   * The weights in a Lagrangian.
   *
   * @param magnitudes those that were summed into each entry of its gradient
   */
  public record Weights(double[] anchor, double objective, double[][] rows, double[] magnitudes) {}

  /** Rows that are scaled together: a sample of a term's, one linear row, or one cone's. */
  private record Group(Matrix matrix, Selection over, int[] rows) {}

  private final DataProfile data;
  private final Weights weights;
  private final double least;
  private final List<Group> groups = new ArrayList<>();

  /** The linear parts of the functions. No multiplier of their own can cancel a residual. */
  private final List<Group> linear = new ArrayList<>();

  private final BitSet members = new BitSet();
  private int candidates;

  ActiveRows(Program program, DataProfile data, Weights weights) {
    this.data = data;
    this.weights = weights;
    least = ACTIVE * data.largest(weights.magnitudes());
    addFunction(program.objective(), weights.objective());
    for (int k = 0; k < weights.rows().length; k++) {
      Constraint constraint = program.constraints().get(k);
      if (constraint instanceof ConvexConstraint convex) {
        addFunction(convex.term(), weights.rows()[k][0]);
      } else if (constraint instanceof LinearConstraint rows) {
        addRows(rows.matrix(), rows.over(), 1, weights.rows()[k]);
      } else if (constraint instanceof ConeConstraint cones) {
        addRows(cones.matrix(), cones.over(), cones.cone().size(), weights.rows()[k]);
      }
    }
  }

  /** Which pieces and rows are active, in a fixed order. */
  BitSet members() {
    return members;
  }

  private void addFunction(Term function, double weight) {
    int n = weights.anchor().length;
    double[] coefficients = new double[n];
    List<Piece> pieces = Piece.of(function, n);
    for (Piece piece : pieces) {
      List<DataBlocks.Block> blocks = DataBlocks.of(piece);
      if (piece.shape() instanceof Shape.Linear own) {
        for (int j = 0; j < piece.over().size(); j++) {
          coefficients[piece.over().index(j)] += piece.weight() * own.coefficients()[j];
        }
      }
      if (admit(weight != 0 && (blocks.isEmpty() || isActive(piece, weight)))) {
        for (DataBlocks.Block block : blocks) {
          int[] sample = NearDependence.sample(block.matrix().rows(), block.over().size());
          groups.add(new Group(block.matrix(), block.over(), sample));
        }
      }
    }
    int[] used = IntStream.range(0, n).filter(j -> coefficients[j] != 0).toArray();
    if (weight != 0 && used.length > 0) {
      double[] values = Arrays.stream(used).mapToDouble(j -> coefficients[j]).toArray();
      Matrix row = SparseMatrix.ofRows(n, new int[] {0, used.length}, used, values);
      linear.add(new Group(row, Selection.all(n), new int[1]));
    }
  }

  /** A subgradient of 0 may be that of a kink or an exact fit, so it counts as active. */
  private boolean isActive(Piece piece, double weight) {
    double[] sizes = new double[piece.over().size()];
    piece.term().evaluate(piece.over().gather(weights.anchor()), weight * piece.weight(), sizes);
    Arrays.setAll(sizes, j -> Math.abs(sizes[j]));
    piece.term().addMagnitudes(sizes);
    double largest = 0;
    for (int j = 0; j < sizes.length; j++) {
      largest = Math.max(largest, sizes[j] / data.scales()[piece.over().index(j)]);
    }
    return !(largest > 0 && largest < least);
  }

  private void addRows(Matrix matrix, Selection over, int size, double[] multipliers) {
    for (int i = 0; i < multipliers.length; i++) {
      Group group = new Group(matrix, over, IntStream.range(i * size, (i + 1) * size).toArray());
      if (admit(multipliers[i] != 0 && Math.abs(multipliers[i]) * largest(group) >= least)) {
        groups.add(group);
      }
    }
  }

  private boolean admit(boolean active) {
    members.set(candidates++, active);
    return active;
  }

  /** max |a_ij|/s_j. */
  private double largest(Group group) {
    double[] scales = data.scales();
    double[] most = new double[1];
    for (int i : group.rows) {
      group.matrix.forEachEntry(
          i, (j, a) -> most[0] = Math.max(most[0], Math.abs(a) / scales[group.over.index(j)]));
    }
    return most[0];
  }

  /**
   * Checks these columns, without the functions' linear parts and with them.
   *
   * @param presumed the answer if the rows or the columns are too many to rule it out
   */
  boolean nearlyDependent(int[] columns, boolean presumed) {
    if (presumed && columns.length > NearDependence.MOST_COLUMNS) {
      return true;
    }
    SparseMatrix rows = stack(groups, columns);
    if ((presumed && rows.rows() > MOST_ROWS) || NearDependence.amongAll(rows, MOST_ROWS)) {
      return true;
    }
    List<Group> all = new ArrayList<>(linear);
    all.addAll(groups);
    return !linear.isEmpty() && NearDependence.amongAll(stack(all, columns), MOST_ROWS);
  }

  /** The groups' rows on these columns, each group scaled to a largest entry of 1. */
  private SparseMatrix stack(List<Group> stacked, int[] columns) {
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder places = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int count = 0;
    for (Group group : stacked) {
      double largest = largest(group);
      for (int i : group.rows) {
        int row = count++;
        group.matrix.forEachEntry(
            i,
            (j, value) -> {
              int place = Arrays.binarySearch(columns, group.over.index(j));
              if (place >= 0 && value != 0) {
                rows.add(row);
                places.add(place);
                values.add(value / largest);
              }
            });
      }
    }
    return SparseMatrix.ofTriplets(
        count,
        columns.length,
        rows.build().toArray(),
        places.build().toArray(),
        values.build().toArray());
  }
}
