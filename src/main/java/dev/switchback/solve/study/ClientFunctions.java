package dev.switchback.solve.study;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.solve.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that only a client can evaluate. They are known at one point, and else NaN. */
public final class ClientFunctions {
  private @Nullable Evaluation known;

  /** The program with the client's objective added, and its constraints after the program's. */
  public Program join(Program own, int constraints) {
    List<Constraint> all = new ArrayList<>(own.constraints());
    for (int p = 0; p < constraints; p++) {
      all.add(new ConvexConstraint(constraintName(p), new Remote(p + 1), 0));
    }
    return new Program(
        new SumTerm(List.of(own.objective(), new Remote(0))), all, own.domain(), own.integers());
  }

  /** Whether the constraint is a client's. */
  public static boolean holds(Constraint constraint) {
    return constraint instanceof ConvexConstraint convex && convex.term() instanceof Remote;
  }

  static String constraintName(int index) {
    return "client/" + index;
  }

  public void show(@Nullable Evaluation evaluation) {
    known = evaluation;
  }

  private final class Remote implements Term {
    private final int function;

    Remote(int function) {
      this.function = function;
    }

    @Override
    public double value(double[] x) {
      return known != null && Arrays.equals(x, known.x()) ? known.values()[function] : Double.NaN;
    }

    @Override
    public double evaluate(double[] x, double factor, double[] gradient) {
      if (known != null) {
        Vectors.addScaled(factor, known.slopes()[function], gradient);
      }
      return value(x);
    }

    @Override
    public Growth growth(Norm norm) {
      return Growth.UNKNOWN;
    }
  }
}
