package dev.switchback.solve.plan;

import dev.switchback.function.structure.Piece;
import dev.switchback.method.Program;
import dev.switchback.method.activeset.ActiveSetRoute;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.HandOver;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Route.Candidate;
import dev.switchback.method.engine.Task;
import dev.switchback.method.integer.IntegerRoute;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.method.level.LevelRoute;
import dev.switchback.method.linear.SimplexRun;
import dev.switchback.method.linear.VertexRun;
import dev.switchback.method.newton.DualNewtonRoute;
import dev.switchback.method.newton.NewtonRoute;
import dev.switchback.method.newton.band.BandRoute;
import dev.switchback.method.separable.SeparableRoute;
import dev.switchback.method.sifting.Sifting;
import dev.switchback.method.splitting.SplittingRoute;
import dev.switchback.solve.MethodType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The route table, as the engine of one method. Nothing else chooses among routes.
 *
 * <p>The general routes that take a program are tried by rising estimate, each after its shortcuts.
 * One that stalls, overruns or finds no memory gives way to the next, which starts from the best
 * point and bound. A linear program then moves on to a vertex.
 *
 * @param sensitivity whether that vertex is to give its ranges
 */
public record Routes(MethodType type, boolean sensitivity) implements Engine {
  public Routes(MethodType type) {
    this(type, false);
  }

  /**
   * A general route, and the shortcuts that are tried before it, in order.
   *
   * @param type the method that it belongs to, beside {@code auto}
   * @param leastSeconds a floor on its estimate
   */
  private record Row(MethodType type, List<Route> shortcuts, Route general, double leastSeconds) {}

  private static final Function<Task, EngineRun> CONIC = InteriorRoute::openSubproblem;

  private static final List<Row> TABLE =
      List.of(
          new Row(
              MethodType.INTERIOR,
              List.of(
                  new BandRoute(CONIC),
                  new DualNewtonRoute(),
                  new NewtonRoute(CONIC),
                  Sifting.route(SeparableRoute::openSubproblem),
                  new ActiveSetRoute(),
                  new SeparableRoute(),
                  new SplittingRoute(new InteriorRoute())),
              new InteriorRoute(),
              0),
          // The interior method gives x more digits, so it keeps what it solves in 2 ms.
          new Row(MethodType.LEVEL, List.of(), new LevelRoute(), 2e-3),
          new Row(
              MethodType.AUTO,
              List.of(),
              new IntegerRoute(new Routes(MethodType.AUTO)::search, CONIC),
              0));

  /** A route has overrun once it needs so many times its own estimate, and the next one's too. */
  private static final double OVERRUN = 2;

  /** A later route may take so many times its estimated steps. */
  private static final double FALLBACK_OVERRUN = 10;

  /** Under {@code auto}, a job is admitted with at most so much for a route that may never run. */
  private static final long ADMITTED_BYTES = 32 << 20;

  /** A row's candidates for one program, and the least of their estimates. */
  private record Choice(
      MethodType type, List<Candidate> shortcuts, Candidate general, double seconds) {}

  private Stream<Row> rows() {
    return TABLE.stream().filter(row -> type == MethodType.AUTO || row.type() == type);
  }

  /** A route that knows nothing of integers would solve the relaxation, so it is never asked. */
  private List<Row> rows(Program program) {
    boolean integers = program.integers().length > 0;
    return rows().filter(row -> row.general().takesIntegers() == integers).toList();
  }

  /** The rows that take the program, the cheapest first. */
  private List<Choice> choices(Program program) {
    List<Choice> choices = new ArrayList<>();
    for (Row row : rows(program)) {
      Candidate general = row.general().candidate(program);
      if (general != null) {
        List<Candidate> shortcuts =
            row.shortcuts().stream()
                .map(route -> route.candidate(program))
                .filter(Objects::nonNull)
                .toList();
        double seconds =
            shortcuts.stream().mapToDouble(Candidate::seconds).reduce(general.seconds(), Math::min);
        choices.add(
            new Choice(row.type(), shortcuts, general, Math.max(row.leastSeconds(), seconds)));
      }
    }
    choices.sort(Comparator.comparingDouble(Choice::seconds));
    return choices;
  }

  @Override
  public String name() {
    return type.label();
  }

  /** The last row's reason, if every row has one. */
  @Override
  public @Nullable String refusal(Program program) {
    String reason = Engine.refusalOfIntegers(name(), program);
    for (Row row : rows(program)) {
      reason = row.general().refusal(program);
      if (reason == null) {
        break;
      }
    }
    return reason;
  }

  @Override
  public long memoryBytes(ProgramShape shape) {
    return rows()
        .mapToLong(
            row -> {
              long bytes = row.general().memoryBytes(shape);
              return type == MethodType.AUTO && row.type() != MethodType.INTERIOR
                  ? Math.min(ADMITTED_BYTES, bytes)
                  : bytes;
            })
        .max()
        .orElse(0);
  }

  @Override
  public Cost cost(Program program) {
    Choice first = choices(program).get(0);
    return new Cost(first.seconds(), first.general().bytes());
  }

  @Override
  public Engine first(Program program) {
    return type == MethodType.AUTO ? new Routes(choices(program).get(0).type()) : this;
  }

  @Override
  public EngineRun open(Task task) {
    if (type == MethodType.LEVEL) {
      return search(task);
    }
    // Not a row of the table, which also serves a search for whole numbers that holds HiGHS.
    EngineRun run =
        type == MethodType.AUTO && !sensitivity && SimplexRun.isQuickest(task.program())
            ? new HandOver(
                task,
                List.of(new HandOver.Stage(SimplexRun::new), new HandOver.Stage(this::search)))
            : search(task);
    return VertexRun.after(run, task, sensitivity);
  }

  private EngineRun search(Task task) {
    List<Choice> choices = choices(task.program());
    if (choices.size() > 1 && startWillDo(task)) {
      choices.sort(Comparator.comparing(choice -> choice.type() != MethodType.LEVEL));
    }
    List<HandOver.Stage> stages = new ArrayList<>();
    for (int k = 0; k < choices.size(); k++) {
      Choice choice = choices.get(k);
      Candidate general = choice.general();
      choice.shortcuts().forEach(shortcut -> stages.add(unlimited(shortcut)));
      if (choices.size() == 1) {
        stages.add(unlimited(general));
      } else if (k == 0) {
        double next = choices.get(1).seconds();
        stages.add(
            stage(
                general,
                OVERRUN * Math.max(choice.seconds(), next),
                general.steps() * Math.max(OVERRUN, next / general.seconds())));
      } else {
        stages.add(stage(general, Double.POSITIVE_INFINITY, FALLBACK_OVERRUN * general.steps()));
      }
    }
    if (choices.size() > 1) {
      stages.add(
          stage(choices.get(0).general(), Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY));
    }
    return stages.size() == 1
        ? Objects.requireNonNull(stages.get(0).open().apply(task))
        : new HandOver(task, stages);
  }

  private static HandOver.Stage unlimited(Candidate candidate) {
    return new HandOver.Stage(task -> candidate.opener().open(task, Double.POSITIVE_INFINITY));
  }

  /** A stage that is skipped if its memory is refused. */
  private static HandOver.Stage stage(Candidate candidate, double patience, double steps) {
    long more = candidate.bytes() - ADMITTED_BYTES;
    return new HandOver.Stage(
        task ->
            more <= 0 || task.memory().reserve(more, 0)
                ? candidate.opener().open(task, patience)
                : null,
        (long) steps);
  }

  /** With nothing to minimise, the level method keeps a feasible start, as users expect. */
  private static boolean startWillDo(Task task) {
    Program program = task.program();
    return Piece.of(program.objective(), program.dimension()).isEmpty()
        && task.verifier().measure(task.start()).feasible();
  }
}
