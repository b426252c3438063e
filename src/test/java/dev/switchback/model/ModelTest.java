package dev.switchback.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Program;
import dev.switchback.model.data.Axis;
import dev.switchback.model.data.Dimensions;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.model.data.Subset;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelTest {
  private final List<String> events = new ArrayList<>();

  /** The row (1, 1), which records when it is opened and closed. */
  private MatrixSource source(String name) {
    MatrixSource row =
        MatrixSources.lazy(1, 2, new Memory(0, 16), () -> DenseMatrix.of(new double[][] {{1, 1}}));
    return new MatrixSource() {
      @Override
      public int rows() {
        return row.rows();
      }

      @Override
      public int columns() {
        return row.columns();
      }

      @Override
      public List<String> names() {
        return null;
      }

      @Override
      public Memory memory() {
        return row.memory();
      }

      @Override
      public Lease open() {
        events.add("open " + name);
        Lease lease = row.open();
        return new Lease() {
          @Override
          public Matrix matrix() {
            return lease.matrix();
          }

          @Override
          public void close() {
            events.add("close " + name);
            lease.close();
          }
        };
      }
    };
  }

  /** The sum of |x₀ + x₂ − 1| over the sources, with one auxiliary variable. */
  private static Model model(MatrixSource... sources) {
    List<ModelTerm> terms =
        Stream.of(sources)
            .<ModelTerm>map(
                source ->
                    new ModelTerm.Placed(
                        new ModelTerm.Norm(source, VectorSource.of(1), 2), 1, Subset.of(4, 0, 2)))
            .toList();
    List<Variable> variables =
        List.of(
            new Variable("F", Dimensions.of(Axis.of(List.of("north")), Axis.of(2))),
            new Variable("t", Dimensions.SCALAR));
    return new Model(variables, terms, List.of(), ModelDomain.free(4), null);
  }

  @Test
  void namesAndMemoryAreKnownBeforeLoading() {
    MatrixSource shared = source("a");
    Model model = model(shared, shared, source("b"));

    assertThat(model.names()).containsExactly("F[north,0]", "F[north,1]", "t");
    assertThat(model.estimate().memory().offHeapBytes()).isEqualTo(32);
    assertThat(events).isEmpty();
  }

  @Test
  void aSourceIsOpenedOnceAndHeldWhileLaterModelsUseIt() {
    MatrixSource shared = source("a");
    try (Loader loader = new Loader()) {
      Program first = model(shared, shared, source("b")).build(loader);
      assertThat(first.objective().value(new double[] {2, 9, 4, 9})).isEqualTo(15);
      loader.releaseUnused();
      model(shared).build(loader);
      loader.releaseUnused();

      assertThat(events).containsExactly("open a", "open b", "close b");
    }
    assertThat(events).endsWith("close a");
  }
}
