package dev.switchback.remote;

import dev.switchback.function.Growth;
import dev.switchback.function.Loss;
import dev.switchback.function.Norm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Term;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.TallTerm;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.remote.pass.KeptRows;
import dev.switchback.remote.pass.Pass;
import dev.switchback.remote.pass.PassResult;
import dev.switchback.remote.pass.Pivot;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.Totals;
import dev.switchback.remote.table.RemoteFailure;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A row term over a registered table. It chooses what each pass keeps, and remembers the last. */
public final class RemoteTerm implements TallTerm {
  private static final int GROWTH = 4;

  /** A pivot's error shrinks at least eightfold in a pass, so this is never reached in practice. */
  private static final int MOST_ATTEMPTS = 60;

  /** Beyond this distance from its pivot, a log-sum-exp's terms are summed again. */
  private static final double EXPONENT_RANGE = 30;

  private final RemoteTable table;
  private final RemoteTable.CachedRows data;
  private final RowFunction function;
  private int wanted;
  private double rate;
  private @Nullable KeptTerm sample;

  /** The rows of the last pass, or else the sample. They guess the next pivot. */
  private @Nullable KeptTerm guide;

  private @Nullable Sketch last;
  private double[] lastMagnitudes = {};

  /** A value, a subgradient, and the magnitudes that were summed into that. */
  record Tangent(double value, double[] gradient, double[] magnitudes) {}

  RemoteTerm(RemoteTable table, RemoteTable.CachedRows data, RowFunction function) {
    this.table = table;
    this.data = data;
    this.function = function;
  }

  @Override
  public double value(double[] x) {
    return tangent(x).value;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    Tangent tangent = tangent(x);
    Vectors.addScaled(factor, tangent.gradient, slope);
    lastMagnitudes = tangent.magnitudes.clone();
    Vectors.scale(Math.abs(factor), lastMagnitudes);
    return tangent.value;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    Vectors.addScaled(1, lastMagnitudes, sizes, lastMagnitudes.length);
  }

  @Override
  public Growth growth(Norm norm) {
    return Growth.UNKNOWN;
  }

  @Override
  public double floor() {
    Loss loss = function.loss();
    return loss == null || loss.floor() >= 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  private Tangent tangent(double[] x) {
    List<Object> key = List.of(data, function, DoubleBuffer.wrap(x.clone()));
    Tangent known = table.tangents().get(key);
    if (known == null) {
      try {
        known = Vectors.isFinite(x) ? compute(x) : undefined(Double.NaN);
      } catch (CancellationException e) {
        return undefined(Double.NaN);
      }
      table.tangents().put(key, known);
    }
    return known;
  }

  private Tangent undefined(double value) {
    return new Tangent(value, new double[data.width()], new double[data.width()]);
  }

  private Tangent compute(double[] x) {
    Sketch sketch = keptShare() == 1 ? null : sketch(x);
    if (sketch != null && !sketch.finite()) {
      return undefined(Double.POSITIVE_INFINITY);
    }
    List<Matrix> matrices = new ArrayList<>();
    try {
      Term touching = relaxation(x, matrices::add);
      double[] gradient = new double[x.length];
      double[] magnitudes = new double[x.length];
      double value = touching.evaluate(x, 1, gradient);
      touching.addMagnitudes(magnitudes);
      if (sketch != null) {
        Vectors.addScaled(
            sketch.foldedSteepness() / Math.max(Double.MIN_NORMAL, data.totals().weight()),
            data.totals().magnitudes(),
            magnitudes);
      }
      return new Tangent(value, gradient, magnitudes);
    } finally {
      matrices.forEach(Matrix::close);
    }
  }

  @Override
  public Term sample(Consumer<Matrix> owner) {
    return sample().term(owner);
  }

  private KeptTerm sample() {
    if (sample == null) {
      Totals totals = data.totals();
      boolean all = keptShare() == 1;
      PassResult drawn =
          data.pass(
              new Pass(
                  function,
                  totals,
                  null,
                  Pivot.NONE,
                  all ? Double.POSITIVE_INFINITY : wanted(),
                  0,
                  Integer.MAX_VALUE));
      sample =
          KeptTerm.ofSample(function, KeptRows.join(data.width(), drawn.rows().values()), totals);
      guide = guide == null ? sample : guide;
    }
    return sample;
  }

  @Override
  public Term estimate(double[] x, Consumer<Matrix> owner) {
    return keptShare() == 1 ? sample(owner) : sketch(x).estimate(owner);
  }

  @Override
  public Term relaxation(double[] x, Consumer<Matrix> owner) {
    return keptShare() == 1 ? sample(owner) : sketch(x).relaxation(owner);
  }

  /** Makes passes at x until one has kept the right rows. After the first few points, one does. */
  private Sketch sketch(double[] x) {
    if (last != null && Arrays.equals(last.x(), x)) {
      return last;
    }
    boolean maximum = function.kind() == Reduction.Kind.MAX;
    KeptTerm before = guide == null ? sample() : guide;
    Pivot pivot = before.pivot(x, wanted());
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      Pass pass =
          new Pass(
              function,
              data.totals(),
              x.clone(),
              pivot,
              rate == 0 ? wanted() : wanted() / 4.0,
              rate,
              2 * wanted() + 100);
      PassResult result = data.pass(pass);
      double used = rate;
      rate = result.finite() ? result.importances().rate(0.75 * wanted()) : rate;
      boolean fits = result.count() <= pass.mostRows();
      boolean enough =
          attempt > 1
              || (used == 0 && smooth())
              || result.importances().count(used) >= result.importances().count(rate) / 3;
      Sketch sketch =
          new Sketch(pass, result, maximum && fits ? before.highest(x, pivot, 2 * wanted()) : null);
      boolean centred =
          function.kind() != Reduction.Kind.LOG_SUM_EXP
              || Math.abs(Math.log(sketch.mass())) < EXPONENT_RANGE;
      if (!result.finite() || (fits && enough && centred && sketch.touches())) {
        guide = result.finite() ? sketch.weighted() : guide;
        last = sketch;
        return sketch;
      }
      pivot =
          switch (function.kind()) {
            case SUM, MEAN -> pivot;
            case CVAR -> result.losses().pivot(1);
            case MAX -> result.losses().pivot(wanted() / 2.0);
            case LOG_SUM_EXP -> centred ? pivot : result.losses().pivot(1);
          };
      rate = centred ? rate : 0;
    }
    throw new IllegalStateException("No pass kept the rows at the edge of a reduction");
  }

  /** Whether an even sample shows how the term bends. */
  private boolean smooth() {
    ConicLoss loss = function.loss();
    return (loss == null || loss.smooth())
        && (function.kind() == Reduction.Kind.SUM || function.kind() == Reduction.Kind.MEAN);
  }

  private double entries() {
    return (double) data.totals().entries() / (double) Math.max(1, data.totals().rows());
  }

  private int wanted() {
    if (wanted == 0) {
      Totals totals = data.totals();
      if (totals.rows() == 0
          || !Double.isFinite(Pass.weightFactor(function, totals) + totals.weight())) {
        throw RemoteFailure.invalid(
            "A term over a registered table has no row with a weight above 0, or its weights overflow. Check its filter and its weights.");
      }
      wanted = table.budget().firstRows(data.width(), entries());
    }
    return wanted;
  }

  @Override
  public double keptShare() {
    return Math.min(1, wanted() / (double) data.totals().rows());
  }

  private int more() {
    return (int)
        Math.min(
            (long) GROWTH * wanted(),
            Math.min(data.totals().rows(), table.budget().mostRows(entries())));
  }

  @Override
  public long bytesToKeepMore() {
    return RowBudget.bytes(Math.max(0, more() - wanted()), entries());
  }

  @Override
  public void keepMore() {
    if (more() > wanted()) {
      rate *= (double) more() / wanted;
      wanted = more();
      sample = null;
      last = null;
    }
  }

  @Override
  public void interruptWhen(BooleanSupplier interrupted) {
    table.interruptWhen(interrupted);
  }

  @Override
  public void requireUnchanged() {
    table.requireUnchanged();
  }
}
