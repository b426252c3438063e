package dev.switchback.solve;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Method;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.solve.plan.Engines;
import dev.switchback.solve.study.ClientFunctions;
import dev.switchback.solve.study.ConvexityCheck;
import dev.switchback.verify.Verifier;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A solve that a client drives: it offers a point, and takes the client's evaluation there. The
 * same evaluations give the same points, so a dialogue can be rebuilt by playing them again.
 */
public abstract sealed class Dialogue implements AutoCloseable
    permits MinimumDialogue, OnlineDialogue {
  /** A state is worth saving once playing the rounds again would take this many steps. */
  static final int STEPS_PER_SAVE = 64;

  final ClientFunctions client = new ClientFunctions();
  final Plan plan;
  final Verifier verifier;
  private final int constraints;
  long steps;
  private long savedSteps;

  Dialogue(Problem problem, int constraints, double valueError) {
    this.constraints = constraints;
    plan = Planner.plan(problem.with(client.join(problem.program(), constraints)), true);
    verifier = new Verifier(plan.problem().program(), plan.settled().tolerance(), valueError);
  }

  /**
   * Starts before the client has shown how many constraints it has.
   *
   * @throws Refusal if the settings do not suit a study
   */
  public static Dialogue begin(Problem problem) {
    return begin(problem, constraintsImplied(problem));
  }

  /** Starts for a client with so many constraints. The first point does not depend on them. */
  public static Dialogue begin(Problem problem, int constraints) {
    Dialogue dialogue = of(problem, constraints);
    dialogue.findFirstPoint();
    return dialogue;
  }

  /** Goes on from what {@link #save} gave. */
  public static Dialogue restore(Problem problem, byte[] state) {
    Tape tape = Tape.reader(state);
    Dialogue dialogue = of(problem, (int) tape.count(0));
    dialogue.steps = tape.count(0);
    dialogue.savedSteps = dialogue.steps;
    dialogue.transfer(tape);
    return dialogue;
  }

  private static Dialogue of(Problem problem, int constraints) {
    return switch (Engines.choose(problem.method(), problem.reference(), true)) {
      case ONLINE -> new OnlineDialogue(problem);
      case STOCHASTIC ->
          throw new Refusal(
              List.of(
                  new Refusal.Fault(
                      "/method/type",
                      "A study cannot be stochastic, as the client's function has no rows to"
                          + " sample. Use the online method, or post a job.")));
      default -> new MinimumDialogue(problem, constraints);
    };
  }

  /** A list of constants that is longer than the problem's constraints covers the client's too. */
  private static int constraintsImplied(Problem problem) {
    double[] given = problem.method().constraintLipschitz();
    List<Constraint> own = problem.program().constraints();
    int rows = problem.program().rows();
    int length = given == null || given.length == 1 ? 0 : given.length;
    return Math.max(0, length - (length >= rows ? rows : own.size()));
  }

  /** About what rounds of this size add to the memory that the problem's own functions take. */
  public static long memoryBytes(Evaluation round) {
    long copies = 16 + 3L * ConvexityCheck.capacity(round);
    return Double.BYTES * copies * (round.size() + 16L * round.values().length);
  }

  /** Whether each round has a loss of its own. */
  public final boolean online() {
    return this instanceof OnlineDialogue;
  }

  /** How many constraints the client has. */
  public final int constraints() {
    return constraints;
  }

  /** The point on offer, or the answer once the dialogue has finished. */
  public abstract double[] point();

  /** Whether it takes no more rounds. */
  public abstract boolean finished();

  /** Takes the evaluation at the point on offer, and moves on. */
  public abstract void play(Evaluation evaluation);

  /** The result so far. Its status is null until there is a claim to make. */
  public abstract Result result(double seconds);

  /** The whole state, if the method can give it and enough has happened since it last did. */
  public final Optional<byte[]> save() {
    if (steps - savedSteps < STEPS_PER_SAVE || finished() || !transferable()) {
      return Optional.empty();
    }
    savedSteps = steps;
    Tape tape = Tape.writer();
    tape.count(constraints);
    tape.count(steps);
    transfer(tape);
    return Optional.of(tape.bytes());
  }

  void findFirstPoint() {}

  abstract boolean transferable();

  abstract void transfer(Tape tape);

  /**
   * Steps where the client evaluated. On another processor a replayed method may offer a point that
   * differs by rounding, and a value is true only at the point that it was found at.
   */
  final void step(Method method, Evaluation evaluation) {
    Vectors.copy(evaluation.x(), method.point());
    client.show(evaluation);
    method.step();
    steps++;
  }

  /** The method's verdict, or the limit on iterations; null if it can go on. */
  final @Nullable Status ending(Method method) {
    return method.verdict() == null && outOfSteps() ? Status.LIMIT_REACHED : method.verdict();
  }

  final boolean outOfSteps() {
    return steps >= plan.problem().limits().iterations();
  }

  @Override
  public void close() {}
}
