package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import java.util.Arrays;

/** The sum of the k largest entries, the last one counted in part if k is not whole. */
abstract class TailSum extends Reducing {

  TailSum(Call call, Operand x) {
    super(call, x);
    call.workspace().planProduct(Workspace.SORT_COST * x.axes().size());
  }

  static double largest(double[] entries, double count) {
    double[] sorted = entries.clone();
    Arrays.sort(sorted);
    double sum = 0;
    for (int k = 0; k < count && k < sorted.length; k++) {
      sum += Math.min(1, count - k) * sorted[sorted.length - 1 - k];
    }
    return sum;
  }

  /** The mean of each group's worst 1 − α share: the least of t + mean(pos(x − t))/(1 − α). */
  LinearForm tailMean(LinearForm x, double alpha, Canonicalizer model) {
    if (alpha == 0) {
      return groups.mean(x);
    } else if (hasFewGroups()) {
      return rowTerms(x, Reduction.cvar(alpha), model);
    }
    LinearForm level = model.variables(groups.count());
    LinearForm excess = model.loss(new KinkedLoss(0, 1), x.minus(groups.spread(level, model)));
    return level.plus(groups.mean(excess).times(1 / (1 - alpha)));
  }
}
