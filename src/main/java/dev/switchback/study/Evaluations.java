package dev.switchback.study;

import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Round;
import dev.switchback.solve.Dialogue;
import dev.switchback.solve.Evaluation;
import dev.switchback.web.ApiError;
import dev.switchback.web.ApiException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.http.HttpStatus;

/** Turns a posted round into numbers at the study's point, or refuses it. */
final class Evaluations {
  /** The square of anything larger would overflow, and that would end the study. */
  private static final double LARGEST = 1e150;

  private Evaluations() {}

  static Evaluation of(Round round, double[] x, Dialogue dialogue) {
    List<ApiError> faults = new ArrayList<>();
    checkShape(round, dialogue, faults);
    Term terms = round.objective();
    List<Round.Cut> cuts = new ArrayList<>();
    cuts.add(terms == null ? Objects.requireNonNull(round.cut()) : cut(terms, x));
    cuts.addAll(round.constraints());
    for (int p = 0; p < cuts.size(); p++) {
      String place = p == 0 ? "" : "/constraints/" + (p - 1);
      boolean computed = p == 0 && terms != null;
      checkSize(computed ? "/objective" : place + "/value", cuts.get(p).value(), faults);
      checkSize(
          computed ? "/objective" : place + "/subgradient",
          Vectors.maxAbs(cuts.get(p).subgradient()),
          faults);
    }
    if (!faults.isEmpty()) {
      throw new ApiException(HttpStatus.UNPROCESSABLE_CONTENT, faults);
    }
    return new Evaluation(
        round.number(),
        x,
        cuts.stream().mapToDouble(Round.Cut::value).toArray(),
        cuts.stream().map(Round.Cut::subgradient).toArray(double[][]::new));
  }

  private static Round.Cut cut(Term terms, double[] x) {
    double[] subgradient = new double[x.length];
    return new Round.Cut(terms.evaluate(x, 1, subgradient), subgradient);
  }

  private static void checkShape(Round round, Dialogue dialogue, List<ApiError> faults) {
    int constraints = round.constraints().size();
    if (dialogue.online() && constraints > 0) {
      faults.add(
          new ApiError(
              "/constraints",
              "An online study meets its constraints before each decision, so a round cannot add"
                  + " any. Put them in the study's problem."));
    } else if (round.number() > 1 && constraints != dialogue.constraints()) {
      faults.add(
          new ApiError(
              "/constraints",
              "This round has %d and the first had %d. Report the same constraints in every round."
                  .formatted(constraints, dialogue.constraints())));
    }
    if (!dialogue.online() && round.objective() != null) {
      faults.add(
          new ApiError(
              "/objective",
              "Only an online study has new terms in each round. Give \"value\" and"
                  + " \"subgradient\", or put the terms in the study's problem."));
    }
  }

  private static void checkSize(String pointer, double number, List<ApiError> faults) {
    if (!(Math.abs(number) <= LARGEST)) {
      faults.add(
          new ApiError(
              pointer,
              "It reaches %s at x. Values and subgradients must lie within ±1e150: rescale the function."
                  .formatted(number)));
    }
  }
}
