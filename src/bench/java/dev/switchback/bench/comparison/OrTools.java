package dev.switchback.bench.comparison;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPModelRequest.SolverType;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The LP back ends of OR-Tools. Building the model is not timed. */
enum OrTools implements LinearPeer {
  PDLP("PDLP", SolverType.PDLP_LINEAR_PROGRAMMING, pdlp(1e-6)),
  PDLP_LOOSE("PDLP at 1e-4", SolverType.PDLP_LINEAR_PROGRAMMING, pdlp(1e-4)),
  GLOP("GLOP", SolverType.GLOP_LINEAR_PROGRAMMING, ""),
  GLOP_DUAL("GLOP dual simplex", SolverType.GLOP_LINEAR_PROGRAMMING, "use_dual_simplex: true"),
  GLOP_BARE(
      "GLOP dual simplex without presolve",
      SolverType.GLOP_LINEAR_PROGRAMMING,
      "use_dual_simplex: true use_preprocessing: false"),
  CLP("CLP", SolverType.CLP_LINEAR_PROGRAMMING, ""),
  HIGHS("HiGHS", SolverType.HIGHS_LINEAR_PROGRAMMING, "presolve=off"),
  HIGHS_INTERIOR(
      "HiGHS interior point", SolverType.HIGHS_LINEAR_PROGRAMMING, "solver=ipm\npresolve=off");

  private final String title;
  private final SolverType type;
  private final String parameters;

  OrTools(String title, SolverType type, String parameters) {
    this.title = title;
    this.type = type;
    this.parameters = parameters;
  }

  private static String pdlp(double tolerance) {
    return "num_threads: %d termination_criteria { simple_optimality_criteria { eps_optimal_relative: %s } }"
        .formatted(Runtime.getRuntime().availableProcessors(), tolerance);
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Supplier<Answer> prepare(LinearProgram lp) {
    return prepare(model(lp), reply -> point(lp, reply));
  }

  private double[] point(LinearProgram lp, MPSolutionResponse reply) {
    if (lp.isDual && type == SolverType.HIGHS_LINEAR_PROGRAMMING) {
      // What OR-Tools gives as the dual values of HiGHS are not the rows' multipliers.
      return Slackness.point(
          lp, reply.getVariableValueList().stream().mapToDouble(Double::doubleValue).toArray());
    }
    return IntStream.range(0, lp.n)
        .mapToDouble(j -> lp.isDual ? -reply.getDualValue(j) : reply.getVariableValue(j))
        .toArray();
  }

  /** PDLP takes diagonal quadratics: min ‖r‖² + mλ·Σ(p + q) with A(p − q) − r = b. */
  static TimedSolver<Lasso> lasso() {
    return new TimedSolver<>(PDLP_LOOSE.title + ", primal", OrTools::prepareLasso);
  }

  private static Supplier<Answer> prepareLasso(Lasso lasso) {
    Sample sample = lasso.sample();
    int n = sample.columns();
    LinearProgram lp = new LinearProgram(0, 0);
    IntStream.range(0, 2 * n).forEach(j -> lp.variable(sample.rows() * lasso.lambda(), 0));
    for (int i = 0; i < sample.rows(); i++) {
      LinearProgram.Row row = lp.equalTo(sample.targets()[i]).plus(1, sample.values()[i]);
      for (int j = 0; j < n; j++) {
        row.plus(-sample.values()[i][j], n + j);
      }
      row.plus(-1, lp.variable(0, LinearProgram.FREE));
    }
    MPModelProto.Builder model = model(lp);
    for (int r = 2 * n; r < lp.variables.size(); r++) {
      model.getQuadraticObjectiveBuilder().addQvar1Index(r).addQvar2Index(r).addCoefficient(1);
    }
    return PDLP_LOOSE.prepare(
        model,
        reply ->
            IntStream.range(0, n)
                .mapToDouble(j -> reply.getVariableValue(j) - reply.getVariableValue(n + j))
                .toArray());
  }

  private Supplier<Answer> prepare(
      MPModelProto.Builder model, Function<MPSolutionResponse, double[]> point) {
    Loader.loadNativeLibraries();
    MPModelRequest request =
        MPModelRequest.newBuilder()
            .setModel(model)
            .setSolverType(type)
            .setSolverSpecificParameters(parameters)
            .build();
    return () -> {
      MPSolutionResponse reply = MPSolver.solveWithProto(request);
      return reply.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL
          ? Answer.at(() -> point.apply(reply), "")
          : Answer.none(reply.getStatus() + " " + reply.getStatusStr());
    };
  }

  private static MPModelProto.Builder model(LinearProgram lp) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (LinearProgram.Variable z : lp.variables) {
      model
          .addVariableBuilder()
          .setObjectiveCoefficient(z.cost())
          .setLowerBound(z.lower())
          .setUpperBound(z.upper());
    }
    for (LinearProgram.Row row : lp.rows) {
      MPConstraintProto.Builder constraint =
          model.addConstraintBuilder().setLowerBound(row.lower).setUpperBound(row.upper);
      for (int k = 0; k < row.size; k++) {
        constraint.addVarIndex(row.indices[k]).addCoefficient(row.values[k]);
      }
    }
    return model;
  }
}
