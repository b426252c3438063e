package dev.switchback.model;

import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.Subset;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.BuildContext;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.SymmetryCheck;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.List;

/** A constraint whose data is not loaded yet. */
public sealed interface ModelConstraint {

  String name();

  /** How many values it has in a result. */
  int rows();

  void estimate(MemoryEstimate estimate);

  Constraint build(BuildContext context);

  /** lower ≤ A·x[over] ≤ upper, row by row. A missing bound is infinite. */
  record Linear(
      String name, MatrixSource matrix, Subset over, VectorSource lower, VectorSource upper)
      implements ModelConstraint {
    @Override
    public int rows() {
      return matrix.rows();
    }

    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addPart(over.size());
      estimate.addRows(matrix);
    }

    @Override
    public Constraint build(BuildContext context) {
      double[] atLeast = lower.read();
      double[] atMost = upper.read();
      Loader loader = context.loader();
      return new LinearConstraint(
          name, loader.matrix(matrix), loader.selection(over), atLeast, atMost);
    }
  }

  /** The sum of the terms ≤ atMost. */
  record Convex(String name, List<ModelTerm> terms, double atMost) implements ModelConstraint {
    @Override
    public int rows() {
      return 1;
    }

    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addPart(0);
      terms.forEach(term -> term.estimate(estimate));
    }

    @Override
    public Constraint build(BuildContext context) {
      return new ConvexConstraint(name, context.sum(terms), atMost);
    }
  }

  /** A·x[over] − b, cut into consecutive vectors that each lie in the cone. */
  record Cones(String name, MatrixSource matrix, VectorSource offsets, Subset over, Cone cone)
      implements ModelConstraint {
    @Override
    public int rows() {
      return matrix.rows() / cone.size();
    }

    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addPart(over.size());
      estimate.addRows(matrix);
    }

    @Override
    public Constraint build(BuildContext context) {
      Loader loader = context.loader();
      return new ConeConstraint(
          name, loader.matrix(matrix), loader.selection(over), offsets.read(), cone);
    }
  }

  /** Semidefinite cones, whose matrices are refused unless they are symmetric. */
  record Matrices(Cones cones, SymmetryCheck symmetry) implements ModelConstraint {
    /** What the interior and the splitting method take for an entry, at the least. */
    public static final int ENTRY_BYTES = 300;

    @Override
    public String name() {
      return cones.name();
    }

    @Override
    public int rows() {
      return cones.rows();
    }

    @Override
    public void estimate(MemoryEstimate estimate) {
      cones.estimate(estimate);
      estimate.addHeap((double) ENTRY_BYTES * cones.matrix().rows());
    }

    @Override
    public Constraint build(BuildContext context) {
      ConeConstraint built = (ConeConstraint) cones.build(context);
      symmetry.require(Symmetric.squareOrder(built.cone().size()), built.matrix(), built.offsets());
      return built;
    }
  }
}
