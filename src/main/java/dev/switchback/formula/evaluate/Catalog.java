package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.affine.Convolve;
import dev.switchback.formula.atoms.affine.Cumsum;
import dev.switchback.formula.atoms.affine.Diag;
import dev.switchback.formula.atoms.affine.Diff;
import dev.switchback.formula.atoms.affine.Hstack;
import dev.switchback.formula.atoms.affine.Kronecker;
import dev.switchback.formula.atoms.affine.Reindex;
import dev.switchback.formula.atoms.affine.Reshape;
import dev.switchback.formula.atoms.affine.RollingSum;
import dev.switchback.formula.atoms.affine.Shift;
import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.atoms.affine.Vstack;
import dev.switchback.formula.atoms.affine.Where;
import dev.switchback.formula.atoms.exponential.Entr;
import dev.switchback.formula.atoms.exponential.Evar;
import dev.switchback.formula.atoms.exponential.Exp;
import dev.switchback.formula.atoms.exponential.KlDiv;
import dev.switchback.formula.atoms.exponential.Log;
import dev.switchback.formula.atoms.exponential.LogSumExp;
import dev.switchback.formula.atoms.exponential.Logistic;
import dev.switchback.formula.atoms.exponential.RelEntr;
import dev.switchback.formula.atoms.matrix.BlockMatrix;
import dev.switchback.formula.atoms.matrix.LambdaSumLargest;
import dev.switchback.formula.atoms.matrix.MatrixFraction;
import dev.switchback.formula.atoms.matrix.MatrixInequality;
import dev.switchback.formula.atoms.matrix.NuclearNorm;
import dev.switchback.formula.atoms.matrix.Spectral;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.atoms.piecewise.Abs;
import dev.switchback.formula.atoms.piecewise.Cummax;
import dev.switchback.formula.atoms.piecewise.Cvar;
import dev.switchback.formula.atoms.piecewise.Hinge;
import dev.switchback.formula.atoms.piecewise.Max;
import dev.switchback.formula.atoms.piecewise.Maximum;
import dev.switchback.formula.atoms.piecewise.Neg;
import dev.switchback.formula.atoms.piecewise.Norm1;
import dev.switchback.formula.atoms.piecewise.NormInf;
import dev.switchback.formula.atoms.piecewise.Pos;
import dev.switchback.formula.atoms.piecewise.QuantileLoss;
import dev.switchback.formula.atoms.piecewise.SumLargest;
import dev.switchback.formula.atoms.power.Dispersion;
import dev.switchback.formula.atoms.power.GeoMean;
import dev.switchback.formula.atoms.power.HarmonicMean;
import dev.switchback.formula.atoms.power.Huber;
import dev.switchback.formula.atoms.power.InvPos;
import dev.switchback.formula.atoms.power.Norm2;
import dev.switchback.formula.atoms.power.NormP;
import dev.switchback.formula.atoms.power.Power;
import dev.switchback.formula.atoms.power.QuadForm;
import dev.switchback.formula.atoms.power.QuadOverLin;
import dev.switchback.formula.atoms.power.Sqrt;
import dev.switchback.formula.atoms.power.Square;
import dev.switchback.formula.atoms.power.SumSquares;
import dev.switchback.formula.atoms.power.TotalVariation;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.formula.tables.ArrayFunctions;
import dev.switchback.formula.tables.Design;
import dev.switchback.formula.tables.LinearSystems;
import dev.switchback.formula.tables.Masks;
import dev.switchback.formula.tables.MissingData;
import dev.switchback.formula.tables.Standardize;
import dev.switchback.formula.tables.Statistics;
import dev.switchback.formula.tables.TableFunctions;
import dev.switchback.problem.Spelling;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every function that a model may call, in the order of the reference. */
public final class Catalog {
  /** The functions by heading. */
  public static final Map<String, List<Builtin>> GROUPS = groups();

  private static final Map<String, Builtin> BY_NAME =
      GROUPS.values().stream()
          .flatMap(List::stream)
          .collect(
              Collectors.toMap(
                  Builtin::name, function -> function, (a, b) -> a, LinkedHashMap::new));

  /** What to write for the functions of other tools that have another form here. */
  private static final Map<String, String> OTHER_SPELLINGS =
      Map.ofEntries(
          Map.entry("pnorm", "Write norm(x, p)."),
          Map.entry("normNuc", "Write norm_nuc(X)."),
          Map.entry("det", "Write log_det(X)."),
          Map.entry("logdet", "Write log_det(X)."),
          Map.entry("vec", "Write reshape(X.T, -1)."),
          Map.entry("dot", "Write a @ b."),
          Map.entry("matmul", "Write a @ b."),
          Map.entry("lag", "Write shift(x, k)."),
          Map.entry("groupby", "Write sum(x, by=t.key), or by=[t.a, t.b] for several."),
          Map.entry("conv", "Write convolve(a, b)."),
          Map.entry("prod", "To maximise a product, write geo_mean(x) or sum(log(x))."),
          Map.entry("ln", "Write log(x)."),
          Map.entry("pow", "Write x ^ p."),
          Map.entry("range", "Write arange(n)."),
          Map.entry("avg", "Write mean(x)."),
          Map.entry("count", "Write len(x), or sum(mask)."),
          Map.entry("size", "Write len(x), or len(columns(X))."),
          Map.entry("sigmoid", "In an output, write 1 / (1 + exp(-x)); in a loss, logistic(x)."),
          Map.entry("softmax", "Write exp(Z - log_sum_exp(Z, axis=1, keepdims=True))."),
          Map.entry("get_dummies", "Write design(t), or indicators(column)."),
          Map.entry("concatenate", "Write hstack(a, b)."),
          Map.entry("Variable", "Declare it on a line of its own: `variable x[30]`."),
          Map.entry("read_csv", "Send the file with the request, and use its name."));

  private Catalog() {}

  private static Map<String, List<Builtin>> groups() {
    Map<String, List<Builtin>> groups = new LinkedHashMap<>();
    groups.put("Affine", affine());
    groups.put(
        "Piecewise linear",
        List.of(
            Abs.BUILTIN,
            Pos.BUILTIN,
            Neg.BUILTIN,
            Maximum.MAXIMUM,
            Maximum.MINIMUM,
            Max.MAX,
            Max.MIN,
            Cummax.BUILTIN,
            Norm1.BUILTIN,
            NormInf.BUILTIN,
            SumLargest.LARGEST,
            SumLargest.SMALLEST,
            Hinge.BUILTIN,
            QuantileLoss.BUILTIN,
            Cvar.BUILTIN));
    groups.put(
        "Second-order and power",
        List.of(
            Square.BUILTIN,
            SumSquares.BUILTIN,
            Norm2.BUILTIN,
            NormP.BUILTIN,
            QuadForm.BUILTIN,
            QuadOverLin.BUILTIN,
            Dispersion.VAR,
            Dispersion.STD,
            Huber.BUILTIN,
            Sqrt.BUILTIN,
            Power.BUILTIN,
            InvPos.BUILTIN,
            GeoMean.BUILTIN,
            HarmonicMean.BUILTIN,
            TotalVariation.BUILTIN));
    groups.put(
        "Exponential",
        List.of(
            Exp.BUILTIN,
            Log.BUILTIN,
            Log.LOG1P,
            Logistic.BUILTIN,
            LogSumExp.BUILTIN,
            Entr.BUILTIN,
            RelEntr.BUILTIN,
            KlDiv.BUILTIN,
            Evar.BUILTIN));
    groups.put(
        "Matrices",
        List.of(
            Spectral.LAMBDA_MAX,
            Spectral.LAMBDA_MIN,
            LambdaSumLargest.BUILTIN,
            Spectral.SIGMA_MAX,
            NuclearNorm.BUILTIN,
            Spectral.LOG_DET,
            MatrixFraction.BUILTIN,
            MatrixFraction.TR_INV));
    groups.put("Tables", tables());
    groups.put("Arrays of data", arrays());
    return Collections.unmodifiableMap(groups);
  }

  private static List<Builtin> affine() {
    return List.of(
        Total.SUM,
        Total.MEAN,
        Cumsum.BUILTIN,
        Diff.BUILTIN,
        Shift.SHIFT,
        Shift.ROLL,
        RollingSum.BUILTIN,
        Hstack.BUILTIN,
        Vstack.BUILTIN,
        BlockMatrix.BUILTIN,
        Multiplication.BUILTIN,
        Where.BUILTIN,
        Reindex.BUILTIN,
        Diag.BUILTIN,
        Diag.TRACE,
        Kronecker.OUTER,
        Kronecker.KRON,
        Convolve.BUILTIN,
        Reshape.BUILTIN,
        Reshape.TRANSPOSE,
        Reshape.VALUES);
  }

  private static List<Builtin> tables() {
    return List.of(
        TableFunctions.INDEX,
        TableFunctions.SORT,
        TableFunctions.ROWS,
        TableFunctions.COLUMNS,
        TableFunctions.LEN,
        TableFunctions.UNIQUE,
        TableFunctions.DROP,
        Masks.ISIN,
        MissingData.DROPNA,
        MissingData.FILLNA,
        MissingData.ISNA,
        Design.DESIGN,
        Design.INDICATORS,
        Standardize.BUILTIN);
  }

  private static List<Builtin> arrays() {
    return List.of(
        Statistics.RETURNS,
        Statistics.COV,
        Statistics.SQRTM,
        LinearSystems.INV,
        LinearSystems.SOLVE,
        Statistics.MEDIAN,
        Statistics.QUANTILE,
        Statistics.ARGMAX,
        ArrayFunctions.ONES,
        ArrayFunctions.ZEROS,
        ArrayFunctions.EYE,
        ArrayFunctions.ARANGE,
        ArrayFunctions.SIGN,
        ArrayFunctions.ROUND,
        ArrayFunctions.SIN,
        ArrayFunctions.COS);
  }

  static boolean has(String name) {
    return BY_NAME.containsKey(name);
  }

  static Builtin find(Syntax.Name name) {
    if (name.name().equals(MatrixInequality.BUILTIN.name())) {
      return MatrixInequality.BUILTIN;
    }
    Builtin function = BY_NAME.get(name.name().equals("standardise") ? "standardize" : name.name());
    if (function != null) {
      return function;
    }
    String nearest = Spelling.suggest(name.name(), BY_NAME.keySet());
    throw fault(
        name.span(),
        "There is no function %s. %s",
        name.span(),
        OTHER_SPELLINGS.getOrDefault(
            name.name(),
            nearest.endsWith("?") ? nearest : "GET /api/v1/functions lists those that exist."));
  }
}
