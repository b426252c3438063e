package dev.switchback.verify.data;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import java.util.List;

/**
 * How far from the origin, in the norm ‖(s_j·x_j)‖₂, the problem's features lie. Features are
 * bounds, rows, kinks, points, and where a quadratic overtakes the linear terms. Features at the
 * origin do not count.
 */
public final class DataExtent {
  private final double[] scales;
  private final boolean everyRow;
  private double nearest = Double.POSITIVE_INFINITY;
  private double farthest;

  /** Reads every row of the constraints, and those of the terms only with {@code everyRow}. */
  public DataExtent(Program program, double[] scales, boolean everyRow) {
    this.scales = scales;
    this.everyRow = everyRow;
    Selection all = Selection.all(scales.length);
    addDomain(program.domain());
    addFunction(program.objective(), all, 0);
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        addFunction(convex.term(), all, convex.atMost());
      } else if (constraint instanceof LinearConstraint rows) {
        addBounds(rows.matrix(), rows.over(), rows.atLeast(), rows.atMost());
      } else if (constraint instanceof ConeConstraint cones) {
        addBounds(cones.matrix(), cones.over(), cones.offsets(), cones.offsets());
      }
    }
  }

  /** 0 if there is no feature. A term's rows count as one here, at their mean distance. */
  public double nearest() {
    return Math.min(nearest, farthest);
  }

  /** 0 if there is no feature. */
  public double farthest() {
    return farthest;
  }

  private void addDomain(Domain domain) {
    double[] axis = new double[scales.length];
    if (domain instanceof Box box) {
      for (int j = 0; j < scales.length; j++) {
        see(box.lower()[j] * scales[j]);
        see(box.upper()[j] * scales[j]);
      }
    } else {
      // Any other domain is as wide along each axis, so the extreme scales give its extremes.
      axis[0] = -1;
      see(domain.minimum(axis) * Vectors.maxAbs(scales));
      see(domain.minimum(axis) * Arrays.stream(scales).min().orElseThrow());
    }
  }

  private void addBounds(Matrix matrix, Selection over, double[] lower, double[] upper) {
    if (Arrays.stream(lower).anyMatch(DataExtent::isFeature)
        || Arrays.stream(upper).anyMatch(DataExtent::isFeature)) {
      double[] lengths = Norm.ofColumnScales(over.gather(scales)).rowNorms(matrix);
      for (int i = 0; i < lower.length; i++) {
        see(lower[i] / lengths[i]);
        see(upper[i] / lengths[i]);
      }
    }
  }

  /** Returns about how the function's subgradient grows. */
  private Growth addFunction(Term function, Selection over, double limit) {
    List<Growth> pieces =
        Piece.of(function, over).stream()
            .map(piece -> piece.shape().accept(new Features(piece.over())).times(piece.weight()))
            .toList();
    Growth total = pieces.stream().reduce(Growth.ZERO, Growth::plus);
    pieces.forEach(piece -> see(total.constant() / piece.linear()));
    see(limit / total.constant());
    see(Math.sqrt(Math.abs(limit) / total.linear()));
    return total;
  }

  private double length(Matrix matrix, int row, Selection over) {
    double[] squares = new double[1];
    matrix.forEachEntry(
        row,
        (j, value) -> {
          double scaled = value / scales[over.index(j)];
          squares[0] += scaled * scaled;
        });
    return Math.sqrt(squares[0]);
  }

  private static boolean isFeature(double distance) {
    return distance != 0 && Double.isFinite(distance);
  }

  private void see(double distance) {
    if (isFeature(distance)) {
      nearest = Math.min(nearest, Math.abs(distance));
      farthest = Math.max(farthest, Math.abs(distance));
    }
  }

  /** Records a piece's features, and returns about how its subgradient grows. */
  private final class Features implements Shape.Visitor<Growth> {
    private final Selection over;
    private final double[] local;

    Features(Selection over) {
      this.over = over;
      local = over.gather(scales).clone();
    }

    @Override
    public Growth linear(Shape.Linear shape) {
      double[] scaled = new double[local.length];
      Arrays.setAll(scaled, j -> shape.coefficients()[j] / local[j]);
      see(shape.constant() / Vectors.norm(scaled));
      return new Growth(Vectors.norm(scaled), 0);
    }

    @Override
    public Growth quadratic(Shape.Quadratic shape) {
      double[] diagonal = RowSample.diagonal(shape.matrix());
      Arrays.setAll(diagonal, j -> diagonal[j] / local[j] / local[j]);
      double curvature = Vectors.maxAbs(diagonal);
      see(Math.sqrt(Math.abs(shape.constant()) / curvature));
      return linear(new Shape.Linear(shape.coefficients(), shape.constant()))
          .plus(new Growth(0, curvature));
    }

    @Override
    public Growth losses(Shape.Losses shape) {
      double length = addRows(shape.rows().matrix(), shape.rows().offsets());
      Growth loss = shape.loss().growth(0);
      double slope = Double.isFinite(loss.constant()) ? loss.constant() : 1;
      double curvature = Double.isFinite(loss.linear()) ? loss.linear() : 1;
      if (shape.loss().curvature(0) != 0
          || shape.reduction().kind() == Reduction.Kind.LOG_SUM_EXP) {
        // Such a loss bends at residuals of about the size of its largest derivative.
        see(slope / length);
      }
      return new Growth(slope * length, curvature * length * length)
          .times(shape.reduction().mass(shape.weights()));
    }

    @Override
    public Growth softmax(Shape.Softmax shape) {
      ScoreGroups groups = shape.groups();
      double length = 0;
      for (int k = 0; k < groups.classes(); k++) {
        Features own = new Features(groups.variables(over, k));
        length = Math.max(length, own.addRows(groups.matrix(), groups.offsets(k)));
      }
      // A softmax bends where scores differ by about 1.
      see(1 / length);
      return new Growth(length * Vectors.sum(groups.weights()), 0);
    }

    @Override
    public Growth distances(Shape.Distances shape) {
      Matrix points = shape.points();
      double[] point = new double[local.length];
      for (int i = 0; i < points.rows(); i += everyRow ? 1 : RowSample.stride(points)) {
        points.copyRow(i, point);
        Arrays.setAll(point, j -> point[j] * local[j]);
        see(Vectors.norm(point));
      }
      return new Growth(shape.reduction().mass(shape.weights()) / Vectors.maxAbs(local), 0);
    }

    @Override
    public Growth norm(Shape.EuclideanNorm shape) {
      return new Growth(addRows(shape.matrix(), shape.offsets()), 0);
    }

    @Override
    public Growth powerNorm(Shape.PowerNorm shape) {
      return norm(shape.euclidean());
    }

    @Override
    public Growth spectral(Shape.Spectral shape) {
      return norm(shape.frobenius());
    }

    @Override
    public Growth maximum(Shape.Maximum shape) {
      return shape.branches().stream()
          .map(branch -> addFunction(branch, over, 0))
          .reduce(Growth.ZERO, Growth::max);
    }

    @Override
    public Growth oracle() {
      // Nothing is known of it, so the user's unit stands for its features.
      farthest = Math.max(farthest, Vectors.norm(local));
      nearest = 0;
      return Growth.ZERO;
    }

    /** Returns the rows' mean length. */
    private double addRows(Matrix matrix, double[] offsets) {
      double lengths = 0;
      double sizes = 0;
      int count = 0;
      for (int i = 0; i < offsets.length; i += everyRow ? 1 : RowSample.stride(matrix), count++) {
        double length = length(matrix, i, over);
        double distance = Math.abs(offsets[i]) / length;
        farthest = isFeature(distance) ? Math.max(farthest, distance) : farthest;
        lengths += length;
        sizes += Math.abs(offsets[i]);
      }
      see(sizes / lengths);
      return lengths / Math.max(1, count);
    }
  }
}
