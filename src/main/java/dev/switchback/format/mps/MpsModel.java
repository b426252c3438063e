package dev.switchback.format.mps;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What an MPS or LP file says: optimise ½xᵀPx + ⟨c,x⟩ − rhs over rows and bounds. */
final class MpsModel {
  /** By custom, a bound of this size is no bound. */
  static final double INFINITE = 1e20;

  /** The remedy for what no problem can hold. */
  static final String UNREAD =
      "Special ordered sets, indicators, semi-continuous variables and general constraints have no counterpart here. Write them with binary variables, as in x <= M z.";

  final String format;
  final Map<String, Row> rows = new LinkedHashMap<>();
  final Map<String, Column> columns = new LinkedHashMap<>();

  /** The entries of P, by row in the key's high half and column in its low half. */
  final Map<Long, Double> quadratic = new TreeMap<>();

  /** The columns that COLUMNS does not list. */
  final List<String> onlyQuadratic = new ArrayList<>();

  String name = "";
  boolean maximise;
  @Nullable Row objective;

  MpsModel(String format) {
    this.format = format;
  }

  Column declare(String name) {
    return columns.computeIfAbsent(name, key -> new Column(key, columns.size()));
  }

  /** Adds factor·x_i·x_j to ½·xᵀPx. */
  static void addProduct(Map<Long, Double> matrix, int i, int j, double factor) {
    matrix.merge(key(i, j), factor, Double::sum);
    matrix.merge(key(j, i), factor, Double::sum);
  }

  static int row(long key) {
    return (int) (key >> Integer.SIZE);
  }

  static long key(int row, int column) {
    return (long) row << Integer.SIZE | column;
  }

  /** A row of type N (free), L (at most), G (at least) or E (equal). */
  static final class Row {
    final char type;
    final Map<Column, Double> entries = new LinkedHashMap<>(2);

    /** The entries of P, where the row adds ½·xᵀPx. */
    final Map<Long, Double> quadratic = new TreeMap<>();

    @Nullable Double side;
    @Nullable Double range;

    Row(char type) {
      this.type = type;
    }

    double rightSide() {
      return side == null ? 0 : side;
    }

    double lower() {
      return bound(-1, 'L');
    }

    double upper() {
      return bound(1, 'G');
    }

    /** A range closes a row's open side, and opens an equation towards its own sign. */
    private double bound(int direction, char open) {
      if (type == open) {
        return range == null
            ? direction * Double.POSITIVE_INFINITY
            : rightSide() + direction * Math.abs(range);
      }
      return rightSide() + (type == 'E' && range != null && direction * range > 0 ? range : 0);
    }
  }

  /** A variable, which lies in [0, ∞) unless bounds say otherwise. */
  static final class Column {
    final String name;
    final int index;
    @Nullable Double lower;
    double upper = Double.POSITIVE_INFINITY;
    boolean integer;

    /** Whether it is to lie in [0, 1]. In MPS, that is a marked column that BOUNDS leaves out. */
    boolean binary;

    Column(String name, int index) {
      this.name = name;
      this.index = index;
    }

    /** By custom, a negative upper bound lifts a lower bound that was never stated. */
    double lowerBound() {
      if (lower != null) {
        return lower;
      }
      return upper < 0 ? Double.NEGATIVE_INFINITY : 0;
    }
  }

  List<Column> columnList() {
    return new ArrayList<>(columns.values());
  }
}
