package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.RowSources;
import dev.switchback.formula.array.Workspace;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An array, flattened, as constant + coefficients·x + Σ products of data + Σ weights·part(x). An
 * entry is convex if its weights are at least 0, concave if at most 0, and affine if it has none.
 * Forms are immutable.
 */
public final class LinearForm {
  private final Workspace workspace;
  private final double @Nullable [] constant;
  private final CompressedRows coefficients;
  private final List<DataProduct> products;
  private final Map<ConvexPart, CompressedRows> parts;
  private final Lazy<AffineRows> copied = new Lazy<>(() -> AffineRows.copy(this));

  private LinearForm(
      Workspace workspace,
      double @Nullable [] constant,
      CompressedRows coefficients,
      List<DataProduct> products,
      Map<ConvexPart, CompressedRows> parts) {
    this.workspace = workspace;
    this.constant = constant;
    this.coefficients = coefficients;
    this.products = products;
    this.parts = parts;
  }

  public static LinearForm constant(Workspace workspace, double[] entries) {
    workspace.reserve((double) Integer.BYTES * entries.length);
    return new LinearForm(
        workspace, entries, CompressedRows.zero(entries.length), List.of(), Map.of());
  }

  /** coefficients·x + constant. */
  public static LinearForm affine(
      Workspace workspace, CompressedRows coefficients, double[] constant) {
    workspace.reserve(coefficients.bytes());
    return new LinearForm(workspace, constant, coefficients, List.of(), Map.of());
  }

  /** So many consecutive entries of x. */
  public static LinearForm variables(Workspace workspace, int first, int count) {
    CompressedRows picks =
        CompressedRows.selection(workspace.ints(count, k -> first + k), first + count);
    return new LinearForm(workspace, null, picks, List.of(), Map.of());
  }

  public static LinearForm of(Workspace workspace, ConvexPart part) {
    workspace.reserve(2.0 * Integer.BYTES * part.size());
    Map<ConvexPart, CompressedRows> parts = Map.of(part, CompressedRows.identity(part.size()));
    return new LinearForm(workspace, null, CompressedRows.zero(part.size()), List.of(), parts);
  }

  /** The forms' entries, one form after the other. */
  public static LinearForm stack(List<LinearForm> forms) {
    Workspace workspace = forms.get(0).workspace;
    int size = Workspace.length(forms.stream().mapToLong(LinearForm::size).sum());
    double[] constant = workspace.doubles(size);
    List<DataProduct> products = new ArrayList<>();
    Map<ConvexPart, CompressedRows> parts = new LinkedHashMap<>();
    int at = 0;
    for (LinearForm form : forms) {
      int before = at;
      UnaryOperator<CompressedRows> pad =
          rows -> {
            workspace.reserve(2.0 * Integer.BYTES * size + rows.bytes());
            CompressedRows after = CompressedRows.zero(size - before - rows.rows());
            return CompressedRows.stack(List.of(CompressedRows.zero(before), rows, after));
          };
      workspace.reserve(form.coefficients.bytes());
      System.arraycopy(form.constant(), 0, constant, at, form.size());
      form.products.forEach(each -> add(products, each.withLeft(pad.apply(each.left()))));
      form.parts.forEach(
          (part, weights) -> parts.merge(part, pad.apply(weights), CompressedRows::plus));
      at += form.size();
    }
    CompressedRows coefficients =
        CompressedRows.stack(forms.stream().map(f -> f.coefficients).toList());
    return new LinearForm(workspace, constant, coefficients, products, parts);
  }

  /** Added in pairs, so that a long sum takes n·log n. */
  public static LinearForm sum(List<LinearForm> forms) {
    int half = forms.size() / 2;
    return half == 0
        ? forms.get(0)
        : sum(forms.subList(0, half)).plus(sum(forms.subList(half, forms.size())));
  }

  private static void add(List<DataProduct> products, DataProduct product) {
    for (int k = 0; k < products.size(); k++) {
      if (products.get(k).sharesFactorsWith(product)) {
        products.set(k, product.withLeft(products.get(k).left().plus(product.left())));
        return;
      }
    }
    products.add(product);
  }

  public Workspace workspace() {
    return workspace;
  }

  public int size() {
    return coefficients.rows();
  }

  /** Nobody may change it. */
  public double[] constant() {
    return constant == null ? workspace.doubles(size()) : constant;
  }

  /** The coefficients that are held as such, without the products of data. */
  public CompressedRows coefficients() {
    return coefficients;
  }

  List<DataProduct> products() {
    return products;
  }

  public Map<ConvexPart, CompressedRows> parts() {
    return parts;
  }

  public boolean isAffine() {
    return parts.isEmpty();
  }

  /** Whether it is affine with no product of data, so that its coefficients are all there is. */
  public boolean isExplicit() {
    return parts.isEmpty() && products.isEmpty();
  }

  public boolean hasConstant() {
    return constant != null && Arrays.stream(constant).anyMatch(entry -> entry != 0);
  }

  /** The part, if entry i is a multiple of the part's entry i plus a constant. */
  public @Nullable ConvexPart onlyPart() {
    if (parts.size() != 1 || !products.isEmpty() || coefficients.entries() > 0) {
      return null;
    }
    Map.Entry<ConvexPart, CompressedRows> only = parts.entrySet().iterator().next();
    return only.getValue().isDiagonal(only.getKey().size()) ? only.getKey() : null;
  }

  public CompressedRows weights(ConvexPart part) {
    return Objects.requireNonNull(parts.get(part));
  }

  public LinearForm withoutParts() {
    return isAffine()
        ? this
        : new LinearForm(workspace, constant, coefficients, products, Map.of());
  }

  LinearForm without(Predicate<ConvexPart> dropped) {
    Map<ConvexPart, CompressedRows> kept = new LinkedHashMap<>(parts);
    kept.keySet().removeIf(dropped);
    return new LinearForm(workspace, constant, coefficients, products, kept);
  }

  /** At most about how many coefficients it has when written out. */
  public double entries() {
    return coefficients.entries()
        + products.stream().mapToDouble(DataProduct::entries).sum()
        + parts.values().stream().mapToDouble(CompressedRows::entries).sum();
  }

  public LinearForm plus(LinearForm other) {
    double[] sum = constant == null ? other.constant : constant;
    if (constant != null && other.constant != null) {
      sum = workspace.doubles(size());
      Vectors.addScaled(1, constant, sum);
      Vectors.addScaled(1, other.constant, sum);
    }
    List<DataProduct> allProducts = new ArrayList<>(products);
    other.products.forEach(product -> add(allProducts, product));
    Map<ConvexPart, CompressedRows> allParts = new LinkedHashMap<>(parts);
    other.parts.forEach((part, weights) -> allParts.merge(part, weights, CompressedRows::plus));
    if (coefficients.entries() > 0 && other.coefficients.entries() > 0) {
      workspace.reserve(coefficients.bytes() + other.coefficients.bytes());
    }
    return new LinearForm(
            workspace, sum, coefficients.plus(other.coefficients), allProducts, allParts)
        .transform(sum, rows -> rows);
  }

  public LinearForm plus(double number) {
    double[] entries = workspace.doubles(size());
    Arrays.fill(entries, number);
    return plus(constant(workspace, entries));
  }

  public LinearForm minus(LinearForm other) {
    return plus(other.times(-1));
  }

  public LinearForm times(double factor) {
    if (factor == 1) {
      return this;
    }
    double[] scaled = constant == null ? null : workspace.doubles(size());
    if (constant != null && scaled != null) {
      Vectors.addScaled(factor, constant, scaled);
    }
    return transform(scaled, rows -> rows.times(factor));
  }

  /** By element. */
  public LinearForm times(double[] factors) {
    double[] scaled = constant == null ? null : workspace.doubles(size());
    for (int i = 0; constant != null && scaled != null && i < scaled.length; i++) {
      scaled[i] = constant[i] * factors[i];
    }
    return transform(
        scaled,
        rows -> {
          workspace.reserve(rows.bytes());
          return rows.entries() == 0 ? rows : rows.timesRows(factors);
        });
  }

  /** matrix·this. */
  public LinearForm map(CompressedRows matrix) {
    workspace.reserve((double) Double.BYTES * matrix.rows());
    return transform(
        constant == null ? null : matrix.times(constant),
        rows ->
            rows.entries() == 0
                ? CompressedRows.zero(matrix.rows())
                : matrix.times(rows, workspace));
  }

  /** The chosen entries, in any order. */
  public LinearForm select(int... picks) {
    return map(CompressedRows.selection(picks, size()));
  }

  /** The sum of the entries. */
  public LinearForm sum() {
    return map(CompressedRows.ones(size()));
  }

  /** Changes each left factor. What vanishes is dropped, and a reduction of data is carried out. */
  private LinearForm transform(
      double @Nullable [] newConstant, UnaryOperator<CompressedRows> change) {
    CompressedRows newCoefficients = change.apply(coefficients);
    List<DataProduct> newProducts = new ArrayList<>();
    for (DataProduct product : products) {
      DataProduct changed = product.withLeft(change.apply(product.left()));
      if (changed.left().entries() > 0 && changed.isReduction()) {
        newCoefficients = newCoefficients.plus(changed.reduce());
      } else if (changed.left().entries() > 0) {
        newProducts.add(changed.narrowed());
      }
    }
    Map<ConvexPart, CompressedRows> newParts = new LinkedHashMap<>();
    parts.forEach((part, weights) -> newParts.put(part, change.apply(weights)));
    newParts.values().removeIf(weights -> weights.entries() == 0);
    return new LinearForm(workspace, newConstant, newCoefficients, newProducts, newParts);
  }

  /** data·this, where this is a matrix of so many columns. The data is not read unless it must. */
  public LinearForm multipliedBy(DataCells data, int columns) {
    if (!isExplicit() || data.rows() == 1) {
      return map(data.sparseRows().kronecker(columns, workspace));
    }
    int size = Workspace.length((long) data.rows() * columns);
    workspace.reserve(2.0 * Integer.BYTES * size);
    double[] shifted =
        hasConstant()
            ? data.times(DataCells.dense(workspace, data.columns(), columns, this::constant))
                .values()
            : null;
    CompressedRows left = CompressedRows.identity(size).times(data.factor());
    List<DataProduct> product =
        List.of(new DataProduct(left, data.unscaled(), columns, coefficients));
    return new LinearForm(workspace, shifted, CompressedRows.zero(size), product, Map.of())
        .transform(shifted, rows -> rows);
  }

  /** The same, with the products of data written out into the coefficients. */
  public LinearForm explicit() {
    if (products.isEmpty()) {
      return this;
    }
    int width = products.stream().mapToInt(p -> p.right().columns()).max().orElse(0);
    width = Math.max(width, coefficients.columns());
    double most = Math.min(entries(), (double) size() * usedVariables().length);
    workspace.compute(CompressedRowsBuilder.COST * entries());
    workspace.reserve(CompressedRows.ENTRY_BYTES * most);
    List<Matrix> opened = products.stream().map(product -> product.data().matrix()).toList();
    CompressedRows written = RowSources.sparse(size(), width, (long) most, opened, this::write);
    return new LinearForm(workspace, constant, written, List.of(), parts);
  }

  /** Gives one row's coefficients, from the products' open data. */
  void write(List<Matrix> opened, int row, Matrix.EntryVisitor out) {
    for (int k = 0; k < products.size(); k++) {
      products.get(k).write(opened.get(k), row, out);
    }
    for (int k = coefficients.start(row); k < coefficients.start(row + 1); k++) {
      out.visit(coefficients.column(k), coefficients.value(k));
    }
  }

  /** The variables that it reads outside its parts, rising. */
  public int[] usedVariables() {
    return products.isEmpty()
        ? coefficients.usedColumns()
        : Stream.concat(Stream.of(coefficients), products.stream().map(DataProduct::right))
            .flatMapToInt(rows -> Arrays.stream(rows.usedColumns()))
            .distinct()
            .sorted()
            .toArray();
  }

  /** Its coefficients as a matrix of their own; the same one each time. */
  AffineRows copied() {
    return copied.get();
  }
}
