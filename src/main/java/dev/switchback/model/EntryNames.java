package dev.switchback.model;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** The names of the entries of x. Each is made when it is read, as a model may have millions. */
final class EntryNames extends AbstractList<String> implements RandomAccess {
  private final List<Variable> variables;

  /** Where each variable's entries end. */
  private final int[] ends;

  private final int size;

  /** Entries beyond those of the variables are auxiliary. */
  EntryNames(List<Variable> variables, int size) {
    this.variables = variables.stream().filter(each -> each.size() > 0).toList();
    this.size = size;
    ends = this.variables.stream().mapToInt(Variable::size).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
  }

  @Override
  public String get(int index) {
    int found = Arrays.binarySearch(ends, Objects.checkIndex(index, size));
    int k = found >= 0 ? found + 1 : -found - 1;
    return k == ends.length
        ? "(auxiliary)"
        : variables.get(k).entryName(index - (k == 0 ? 0 : ends[k - 1]));
  }

  @Override
  public int size() {
    return size;
  }
}
