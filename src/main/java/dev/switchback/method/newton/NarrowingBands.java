package dev.switchback.method.newton;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.objective.KinkedPart;
import dev.switchback.method.newton.objective.SmoothSum;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * Minimises an objective with rounded kinks roughly, narrows the bands, and repeats until they hold
 * a few rows for each free variable. All of it is a heuristic that chooses rows and columns.
 */
final class NarrowingBands {
  /** Each stage keeps at least this share of a band's rows. */
  private static final double KEPT = 0.2;

  /** A stage ends once a step would move the residuals by this share of the band, … */
  private static final double ROUGH = 0.25;

  /** … or by this share in the last stage. */
  private static final double FINE = 0.15;

  /** The rows for each column of a sample that is solved first. It is at most a tenth of all. */
  private static final double MOST_SAMPLED = 400;

  private static final double LEAST_SAMPLED = 20;
  private static final int MOST_STAGES = 14;
  private static final int MOST_STEPS = 25;

  private final SmoothSum objective;
  private final Setting setting;
  private final List<KinkedPart> kinks;

  /** The rows to end with, for a part and its number of free variables. */
  private final ToDoubleBiFunction<KinkedPart, Integer> wanted;

  private double[] x;
  private double[] gradient = {};
  private double value = Double.NaN;
  private double damping = 1;
  private int stages;
  private boolean last;

  NarrowingBands(
      SmoothSum objective,
      Setting setting,
      double[] start,
      ToDoubleBiFunction<KinkedPart, Integer> wanted) {
    this.objective = objective;
    this.setting = setting;
    this.wanted = wanted;
    kinks = objective.kinks();
    x = start;
  }

  /** Once the stages have ended, the parts were last evaluated here. */
  double[] point() {
    return x;
  }

  /** Of the rounded objective. */
  double value() {
    return value;
  }

  double[] gradient() {
    return gradient;
  }

  /** Runs a stage, and says whether there is another. */
  boolean advance() {
    if (stages++ == 0) {
      begin();
    }
    try (RoughSearch rough = new RoughSearch(objective, setting, x, damping)) {
      double shift = last ? FINE : ROUGH;
      boolean reached =
          rough.approach(
              MOST_STEPS,
              unused -> shift * shift * kinks.stream().mapToDouble(KinkedPart::bandCost).sum());
      value = rough.search().value();
      gradient = rough.search().gradient();
      boolean goesOn = reached && !last && stages < MOST_STAGES && narrow(rough.estimate());
      x = goesOn ? rough.estimate() : rough.search().point();
      damping = 0;
      return goesOn;
    }
  }

  /** Starts from a sample's minimum if the data are tall, and otherwise with wide bands. */
  private void begin() {
    boolean cold = setting.isCold(x);
    if (!(cold && beginOnSample())) {
      for (KinkedPart part : kinks) {
        part.locate(x);
        double share = cold ? 0.5 : KEPT;
        double width = part.distanceOf(share * part.count());
        width = width > 0 ? width : Vectors.sumAbs(part.residuals()) / part.count();
        part.setBand(width > 0 ? width : 1, share);
      }
    }
  }

  /** A sample of s rows misplaces about √(s·n) of them, so its bands end a few times that wide. */
  private boolean beginOnSample() {
    double rows = MOST_SAMPLED;
    while (rows >= LEAST_SAMPLED && objective.sampledShare(rows) > 0.1) {
      rows /= 1.25;
    }
    if (rows < LEAST_SAMPLED || !setting.resources().fitsOffHeap(objective.sampleBytes(rows))) {
      return false;
    }
    try (SmoothSum sample = objective.sample(rows)) {
      NarrowingBands inner =
          new NarrowingBands(
              sample.alone(),
              setting,
              x,
              (part, free) -> 2 * Math.sqrt((double) part.count() * (free + 3)));
      while (inner.advance()) {
        Shards.check(setting.resources().interrupted());
      }
      x = inner.x;
      for (int k = 0; k < kinks.size(); k++) {
        KinkedPart own = inner.kinks.get(k);
        kinks.get(k).setBand(own.width(), (own.rowsInBand() + 1.0) / own.count());
      }
    }
    damping = 0;
    return true;
  }

  /** Narrows each band that holds too many rows, and says whether any did. */
  private boolean narrow(double[] at) {
    boolean[] free = setting.penalty().free(at);
    boolean narrowed = false;
    last = true;
    for (KinkedPart part : kinks) {
      int variables = part.variablesAmong(free);
      double target =
          Math.min(wanted.applyAsDouble(part, variables), (part.count() + 3 * variables) / 4.0);
      // At the minimum itself, as many rows lie on their kinks as there are free variables.
      double enough = target + 0.5 * Math.max(0, target - variables);
      int now = part.rowsInBand();
      double rows = Math.max(target, KEPT * now);
      // Rows with equal residuals can leave the quantile at 0.
      double width = Math.max(part.distanceOf(rows), part.width() / 100);
      if (now > enough && width < part.width()) {
        part.setBand(width, rows / part.count());
        narrowed = true;
        last &= rows < enough;
      }
    }
    return narrowed;
  }
}
