package dev.switchback.bench.comparison;

import java.util.Arrays;
import java.util.function.Supplier;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** ojAlgo's simplex method. Building the model is not timed. */
enum OjAlgo implements LinearPeer {
  DEFAULT("ojAlgo default", null),
  DENSE("ojAlgo dense", false);

  private final String title;
  private final Boolean sparse;

  OjAlgo(String title, Boolean sparse) {
    this.title = title;
    this.sparse = sparse;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Supplier<Answer> prepare(LinearProgram lp) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.sparse = sparse;
    for (LinearProgram.Variable z : lp.variables) {
      model.addVariable().weight(z.cost()).lower(finite(z.lower())).upper(finite(z.upper()));
    }
    for (int i = 0; i < lp.rows.size(); i++) {
      LinearProgram.Row row = lp.rows.get(i);
      Expression expression =
          model
              .addExpression(Integer.toString(i))
              .lower(finite(row.lower))
              .upper(finite(row.upper));
      for (int k = 0; k < row.size; k++) {
        expression.set(row.indices[k], row.values[k]);
      }
    }
    // A solved model would start from its answer.
    return () -> answer(lp, model.copy().minimise());
  }

  private static Double finite(double bound) {
    return Double.isFinite(bound) ? bound : null;
  }

  private static Answer answer(LinearProgram lp, Optimisation.Result result) {
    if (!result.getState().isOptimal()) {
      return Answer.none(result.getState().toString());
    }
    double[] z = result.toRawCopy1D();
    return Answer.at(() -> lp.isDual ? Slackness.point(lp, z) : Arrays.copyOf(z, lp.n), "");
  }
}
