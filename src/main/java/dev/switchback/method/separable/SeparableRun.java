package dev.switchback.method.separable;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.form.SeparablePart;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the central path, and offers its point once the gap looks closed. It proves neither a
 * conflict nor a ray, so it gives way as soon as its steps stop gaining.
 */
final class SeparableRun extends StageRun {
  private static final int MOST_STEPS = 80;

  /** So many steps must halve the larger of the gap and the residuals, as shares of the first. */
  private static final int STALL_STEPS = 8;

  private static final int MOST_OFFERS = 5;

  /** An optimum of 0 has no relative gap to reach, so this share of the first one also will do. */
  private static final double SMALL_GAP = 1e-13;

  private final double patience;
  private final Allowance allowance;
  private double[] point;
  private @Nullable Canonicalisation form;
  private @Nullable Scaling scaling;
  private @Nullable CentralPath path;
  private double firstGap;
  private double mark = 1;
  private int sinceMark;
  private int offers;

  /** It gives way at once if a factorisation needs more seconds than the patience. */
  SeparableRun(Task task, double patience) {
    super(task);
    this.patience = patience;
    allowance = new Allowance(task.interrupted(), task.memory()::reserve, task.patterns());
    point = task.start();
  }

  @Override
  protected boolean advance() {
    try {
      return path == null ? setUp() : advance(path, Objects.requireNonNull(scaling));
    } catch (Allowance.Exceeded e) {
      return false;
    }
  }

  private boolean setUp() {
    form = Canonicalisation.withSeparablePart(task.program(), allowance);
    ConicProgram program = form.program();
    SeparablePart part = form.separablePart();
    int n = program.columns();
    scaling = Scaling.rough(program, allowance);
    double[] lower = scaling.scaledPrimal(part.lower(n));
    double[] upper = scaling.scaledPrimal(part.upper(n));
    if (!IntStream.range(0, n).allMatch(j -> lower[j] < upper[j])) {
      return false;
    }
    double[] units = scaling.primal(Vectors.filled(n, 1), 1);
    double factor = 1 / scaling.objective(1);
    List<Slopes> curves = part.curves().stream().map(c -> new Slopes(c, units, factor)).toList();
    path = new CentralPath(program, new Bounds(lower, upper), curves, allowance);
    if (path.factorSeconds() > patience) {
      return false;
    }
    path.start();
    return true;
  }

  private boolean advance(CentralPath at, Scaling units) {
    if (!at.advance()) {
      return false;
    }
    point = inDomain(units.primal(at.x(), 1));
    firstGap = Math.max(firstGap, at.gap());
    double objective = units.objective(at.objective()) + form().program().offset();
    boolean closed =
        units.objective(at.gap()) <= task.verifier().allowances().gap(objective, 0)
            || at.gap() <= SMALL_GAP * firstGap;
    if (closed && at.infeasibility() < 1e-3 && (offer(at, units) || ++offers == MOST_OFFERS)) {
      return false;
    }
    double error = Math.max(at.gap() / Math.max(firstGap, Double.MIN_NORMAL), at.infeasibility());
    sinceMark = error < mark / 2 ? 0 : sinceMark + 1;
    mark = sinceMark == 0 ? error : mark;
    return sinceMark < STALL_STEPS && steps() < MOST_STEPS;
  }

  private boolean offer(CentralPath at, Scaling units) {
    CentralPath.Answer answer = at.answer();
    double[] rows = units.dual(answer.point().z(), 1);
    double[] z = Arrays.copyOf(rows, rows.length + answer.slopes().length);
    for (int k = 0; k < answer.slopes().length; k++) {
      z[rows.length + k] = units.objective(answer.slopes()[k]);
    }
    double[] x = units.primal(answer.point().x(), 1);
    return Vectors.isFinite(x) && offer(inDomain(x), form().invert(new ConicPoint(x, z, 1)));
  }

  private double[] inDomain(double[] conic) {
    double[] x = form().invertPoint(conic);
    task.program().domain().project(x);
    return x;
  }

  private Canonicalisation form() {
    return Objects.requireNonNull(form);
  }

  @Override
  protected double[] current() {
    return point;
  }

  @Override
  public List<String> route() {
    return List.of("separable form", "interior point");
  }

  @Override
  public void close() {
    if (path != null) {
      path.close();
      path = null;
    }
    if (form != null) {
      form.close();
      form = null;
    }
  }
}
