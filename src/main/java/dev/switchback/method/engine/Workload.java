package dev.switchback.method.engine;

import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The matrices of a program, by the part that they play. The engines' costs follow from them. */
public final class Workload {
  /** What a matrix's rows are. */
  public enum Role {
    /** The residuals of losses with kinks, or of a maximum or a CVaR. */
    KINKED,
    /** The residuals of other losses, which need a cone each. */
    CURVED,
    /** The entries of one Euclidean norm. */
    NORM,
    /** The rows of P in ½·xᵀPx. */
    QUADRATIC,
    /** Points whose distances are summed. */
    POINTS,
    /** Linear constraints and cones. */
    CONSTRAINT
  }

  /** One matrix, where it is used. */
  public record Block(Matrix matrix, Role role) {
    public boolean dense() {
      return matrix instanceof DenseMatrix && !matrix.isIdentity();
    }
  }

  /**
   * So many matrices whose eigenvalues count. Their data is among the blocks too.
   *
   * @param order that of each one's matrix inequality
   * @param function null for a constraint
   */
  public record Spectrum(Matrix data, int order, int count, @Nullable SpectralFunction function) {}

  private final List<Block> blocks = new ArrayList<>();
  private final List<Spectrum> spectra = new ArrayList<>();
  private boolean oracle;

  public Workload(Program program) {
    Selection all = Selection.all(program.dimension());
    add(program.objective(), all);
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof LinearConstraint linear) {
        blocks.add(new Block(linear.matrix(), Role.CONSTRAINT));
      } else if (constraint instanceof ConeConstraint cones) {
        blocks.add(new Block(cones.matrix(), Role.CONSTRAINT));
        if (cones.cone() instanceof SemidefiniteCone cone) {
          spectra.add(new Spectrum(cones.matrix(), cone.order(), cones.rows(), null));
        }
      } else {
        add(((ConvexConstraint) constraint).term(), all);
      }
    }
  }

  public List<Block> blocks() {
    return blocks;
  }

  /** Those of all its matrices. */
  public long entries() {
    return blocks.stream().mapToLong(block -> block.matrix().entries()).sum();
  }

  public List<Spectrum> spectra() {
    return spectra;
  }

  /** Whether any term is known only by its values. */
  public boolean hasOracle() {
    return oracle;
  }

  private void add(Term function, Selection over) {
    for (Piece piece : Piece.of(function, over)) {
      piece.shape().accept(new Blocks(piece.over())).ifPresent(blocks::add);
    }
  }

  private final class Blocks implements Shape.Visitor<Optional<Block>> {
    private final Selection over;

    Blocks(Selection over) {
      this.over = over;
    }

    @Override
    public Optional<Block> linear(Shape.Linear shape) {
      return Optional.empty();
    }

    @Override
    public Optional<Block> quadratic(Shape.Quadratic shape) {
      return Optional.of(new Block(shape.matrix(), Role.QUADRATIC));
    }

    @Override
    public Optional<Block> losses(Shape.Losses shape) {
      boolean curved =
          shape.reduction().kind() == Reduction.Kind.LOG_SUM_EXP
              || !(shape.loss() instanceof KinkedLoss);
      return Optional.of(new Block(shape.rows().matrix(), curved ? Role.CURVED : Role.KINKED));
    }

    @Override
    public Optional<Block> softmax(Shape.Softmax shape) {
      Block block = new Block(shape.groups().matrix(), Role.CURVED);
      blocks.addAll(Collections.nCopies(shape.groups().classes(), block));
      return Optional.empty();
    }

    @Override
    public Optional<Block> distances(Shape.Distances shape) {
      return Optional.of(new Block(shape.points(), Role.POINTS));
    }

    @Override
    public Optional<Block> norm(Shape.EuclideanNorm shape) {
      return Optional.of(new Block(shape.matrix(), Role.NORM));
    }

    @Override
    public Optional<Block> powerNorm(Shape.PowerNorm shape) {
      return Optional.of(new Block(shape.matrix(), Role.CURVED));
    }

    @Override
    public Optional<Block> spectral(Shape.Spectral shape) {
      spectra.add(new Spectrum(shape.matrix(), shape.function().coneOrder(), 1, shape.function()));
      return norm(shape.frobenius());
    }

    @Override
    public Optional<Block> maximum(Shape.Maximum shape) {
      shape.branches().forEach(branch -> add(branch, over));
      return Optional.empty();
    }

    @Override
    public Optional<Block> oracle() {
      oracle = true;
      return Optional.empty();
    }
  }
}
