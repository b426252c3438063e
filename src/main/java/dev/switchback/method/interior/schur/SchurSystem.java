package dev.switchback.method.interior.schur;

import dev.switchback.linalg.Machine;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.interior.cones.SemidefiniteBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All the semidefinite blocks of a KKT system. What they eliminate keeps its place among the
 * unknowns, but is coupled to nothing, so the factorisation and its numbering stay as they are.
 */
public final class SchurSystem {
  private final int columns;
  private final Allowance allowance;
  private final ConicProgram remainder;
  private final List<Elimination> eliminations;
  private final int[] goneColumns;
  private final List<SemidefiniteBlock> gone;
  private final List<Square> squares = new ArrayList<>();
  private int firstEntry;
  private int endEntry;

  /** A block's square lies on these unknowns. Its entries start at a slot, column by column. */
  private record Square(Elimination source, SchurComplement schur, int[] unknowns, int slot) {}

  public SchurSystem(ConicProgram program, List<SemidefiniteBlock> blocks, Allowance allowance) {
    this.allowance = allowance;
    columns = program.columns();
    SideChoice choice = blocks.isEmpty() ? null : new SideChoice(program, blocks, allowance);
    remainder = choice == null ? program : choice.remainder();
    eliminations = choice == null ? List.of() : choice.eliminations;
    goneColumns = choice == null ? new int[0] : choice.goneColumns.stream().toArray();
    gone =
        eliminations.stream()
            .filter(each -> !(each instanceof Elimination.Kept))
            .map(Elimination::block)
            .toList();
  }

  /** The program that the factorisation sees. */
  public ConicProgram remainder() {
    return remainder;
  }

  /** The blocks whose rows every solve meets exactly, with no product by H to check them. */
  public List<SemidefiniteBlock> eliminated() {
    return gone;
  }

  /** Appends the squares' entries off the diagonal. Squares on the same unknowns share theirs. */
  public void declare(Triplets entries) {
    firstEntry = entries.size();
    Map<List<Integer>, Integer> slots = new HashMap<>();
    for (Elimination each : eliminations) {
      int shift = each instanceof Elimination.OnColumns ? 0 : columns;
      int[] unknowns = Arrays.stream(each.owners()).map(owner -> owner + shift).toArray();
      int slot =
          slots.computeIfAbsent(
              Arrays.stream(unknowns).boxed().toList(), key -> declare(entries, unknowns));
      SchurComplement schur =
          new SchurComplement(each.block().degree(), each.triangles(), allowance);
      squares.add(new Square(each, schur, unknowns, slot));
    }
    endEntry = entries.size();
  }

  private int declare(Triplets entries, int[] unknowns) {
    int slot = entries.size();
    long count = (long) unknowns.length * (unknowns.length - 1) / 2;
    allowance.takeEntries(count);
    entries.expect(count);
    for (int l = 0; l < unknowns.length; l++) {
      allowance.checkInterrupt();
      for (int k = l + 1; k < unknowns.length; k++) {
        entries.add(unknowns[k], unknowns[l], 0);
      }
    }
    return slot;
  }

  /** The operations that one {@link #write} is worth on BLAS, with the blocks' scalings. */
  public double flops() {
    return squares.stream().mapToDouble(square -> square.schur.seconds()).sum() / Machine.FLOP
        + 20 * cubes();
  }

  /** The time of the blocks' products in one solve, and of the step length that follows it. */
  public double solveSeconds() {
    return 30 * Machine.FLOP * cubes() + 20 * Machine.BLAS_CALL * eliminations.size();
  }

  private double cubes() {
    return eliminations.stream().mapToDouble(each -> Math.pow(each.block().degree(), 3)).sum();
  }

  /** Adds the squares for the present scaling to the diagonal, and writes their other entries. */
  public void write(double[] diagonal, double[] values) {
    for (int j : goneColumns) {
      diagonal[j] = 1;
    }
    gone.forEach(block -> Arrays.fill(diagonal, columns + block.from(), columns + block.to(), -1));
    Arrays.fill(values, firstEntry, endEntry, 0);
    for (Square square : squares) {
      boolean onColumns = square.source instanceof Elimination.OnColumns;
      double sign = onColumns ? 1 : -1;
      long m = square.unknowns.length;
      square.schur.form(
          square.source.block().factor(onColumns),
          (k, l, value) -> {
            if (k == l) {
              diagonal[square.unknowns[k]] += sign * value;
            } else {
              int low = Math.min(k, l);
              int before = (int) (low * (2 * m - low - 1) / 2);
              values[square.slot + before + Math.abs(k - l) - 1] += sign * value;
            }
          });
    }
  }

  /** Solves the system that is left, for a right side in its first two arguments. */
  public interface Solver {
    void solve(double[] p, double[] q, double[] x, double[] z);
  }

  /** Solves the whole system for the right side (p, q). */
  public void solve(double[] p, double[] q, double[] x, double[] z, Solver rest) {
    double[] reducedP = gone.isEmpty() ? p : p.clone();
    double[] reducedQ = gone.isEmpty() ? q : q.clone();
    eliminations.forEach(each -> each.forward(p, q, reducedP, reducedQ));
    rest.solve(reducedP, reducedQ, x, z);
    eliminations.forEach(each -> each.backward(p, q, x, z));
  }
}
