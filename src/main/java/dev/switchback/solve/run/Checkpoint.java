package dev.switchback.solve.run;

import dev.switchback.method.Bound;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tape;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.WeightedCuts;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What an interrupted solve keeps: a point, and the evidence for its bound, but never the bound. It
 * is stored with its version, the program's sizes and a checksum, and one that fails any of them is
 * ignored: to lose a checkpoint costs only time.
 */
record Checkpoint(double[] x, List<Multipliers> multipliers, SavedCuts cuts) {
  private static final long VERSION = 2;

  /** Larger evidence is left out, as a checkpoint is written often. */
  static final int MOST_NUMBERS = 1 << 19;

  /**
   * The point with the verifier's best evidence.
   *
   * @param reported a bound whose row multipliers are kept too, to go with tangents at x
   */
  static Checkpoint of(double[] x, Verifier verifier, @Nullable Bound reported) {
    List<Multipliers> kept = new ArrayList<>();
    if (reported != null) {
      kept.add(withTangents(verifier.program(), x, reported.multipliers()));
    }
    Multipliers best = verifier.bestMultipliers();
    if (best != null && size(best) <= MOST_NUMBERS) {
      kept.add(best);
    }
    WeightedCuts cuts = verifier.bestCuts();
    return new Checkpoint(x, kept, cuts == null ? SavedCuts.NONE : SavedCuts.of(cuts));
  }

  /** Has the verifier prove whatever the evidence proves. */
  void offerTo(Verifier verifier, Measurement point) {
    multipliers.forEach(each -> verifier.offer(point, each));
    cuts.offerTo(verifier, point);
  }

  /** A cone's multiplier does not give its dual vector, so that is 0. */
  private static Multipliers withTangents(Program program, double[] anchor, double[][] rows) {
    List<Multipliers.Dual> duals = new ArrayList<>();
    for (int k = 0; k < rows.length; k++) {
      double[] own =
          program.constraints().get(k) instanceof ConeConstraint cones
              ? new double[cones.matrix().rows()]
              : rows[k];
      duals.add(new Multipliers.Dual(own, List.of()));
    }
    return new Multipliers(anchor, 1, List.of(), duals);
  }

  private static long size(Multipliers multipliers) {
    return size(multipliers.objective())
        + multipliers.constraints().stream()
            .mapToLong(dual -> dual.rows().length + size(dual.pieces()))
            .sum();
  }

  private static long size(List<PieceDual> pieces) {
    return pieces.stream()
        .mapToLong(
            piece ->
                (long) piece.rows().length
                    + piece.shares().length
                    + piece.branches().stream().mapToLong(Checkpoint::size).sum())
        .sum();
  }

  byte[] encode(Program program) {
    Tape tape = Tape.writer();
    tape.count(VERSION);
    sizes(program).forEach(tape::count);
    tape.numbers(x);
    write(tape, multipliers, each -> write(tape, each));
    cuts.write(tape);
    // Room for the checksum.
    tape.count(0);
    byte[] bytes = tape.bytes();
    return ByteBuffer.wrap(bytes).putLong(bytes.length - Long.BYTES, checksum(bytes)).array();
  }

  /** Null unless the bytes are a checkpoint of this program. */
  static @Nullable Checkpoint decode(byte[] bytes, Program program) {
    if (bytes.length < Long.BYTES
        || ByteBuffer.wrap(bytes).getLong(bytes.length - Long.BYTES) != checksum(bytes)) {
      return null;
    }
    try {
      Tape tape = Tape.reader(bytes);
      long version = tape.count(0);
      if (version < 1
          || version > VERSION
          || !sizes(program).allMatch(expected -> tape.count(0) == expected)) {
        return null;
      }
      double[] x = numbers(tape, program.dimension());
      return version == 1
          ? new Checkpoint(x, readVersion1(tape, program, x), SavedCuts.NONE)
          : new Checkpoint(x, read(tape, () -> readMultipliers(tape)), SavedCuts.read(tape));
    } catch (BufferUnderflowException cutShort) {
      return null;
    }
  }

  /** Version 1 held two bounds. Their values are skipped, and their row multipliers are kept. */
  private static List<Multipliers> readVersion1(Tape tape, Program program, double[] x) {
    int n = program.dimension();
    List<Multipliers> found = new ArrayList<>();
    for (int bound = 0; bound < 2; bound++) {
      if (tape.count(0) == 1) {
        // The second has its anchor, its rounding and the domain's multipliers first.
        numbers(tape, bound == 0 ? 1 : 1 + 3 * n);
        double[][] rows = program.zeroMultipliers();
        Arrays.stream(rows).forEach(tape::numbers);
        found.add(withTangents(program, x, rows));
        if (bound == 0 && tape.count(0) == 1) {
          numbers(tape, n + 1);
        }
      }
    }
    return found;
  }

  private static void write(Tape tape, Multipliers multipliers) {
    write(tape, multipliers.anchor());
    tape.number(multipliers.objectiveWeight());
    writePieces(tape, multipliers.objective());
    write(
        tape,
        multipliers.constraints(),
        dual -> {
          write(tape, dual.rows());
          writePieces(tape, dual.pieces());
        });
  }

  private static Multipliers readMultipliers(Tape tape) {
    return new Multipliers(
        read(tape),
        tape.number(0),
        readPieces(tape),
        read(tape, () -> new Multipliers.Dual(read(tape), readPieces(tape))));
  }

  private static void writePieces(Tape tape, List<PieceDual> pieces) {
    write(
        tape,
        pieces,
        piece -> {
          write(tape, piece.rows());
          write(tape, piece.shares());
          write(tape, piece.branches(), branch -> writePieces(tape, branch));
        });
  }

  private static List<PieceDual> readPieces(Tape tape) {
    return read(
        tape, () -> new PieceDual(read(tape), read(tape), read(tape, () -> readPieces(tape))));
  }

  static void write(Tape tape, double[] values) {
    tape.count(values.length);
    tape.numbers(values);
  }

  static <T> void write(Tape tape, List<T> items, Consumer<T> writer) {
    tape.count(items.size());
    items.forEach(writer);
  }

  /** A length that the bytes do not bear out ends in an underflow, and claims no memory. */
  static double[] read(Tape tape) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (long left = tape.count(0); left > 0; left--) {
      values.add(tape.number(0));
    }
    return values.build().toArray();
  }

  static <T> List<T> read(Tape tape, Supplier<T> reader) {
    List<T> items = new ArrayList<>();
    for (long left = tape.count(0); left > 0; left--) {
      items.add(reader.get());
    }
    return items;
  }

  private static double[] numbers(Tape tape, int count) {
    return IntStream.range(0, count).mapToDouble(k -> tape.number(0)).toArray();
  }

  private static LongStream sizes(Program program) {
    return LongStream.of(program.dimension(), program.constraints().size(), program.rows());
  }

  private static long checksum(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, bytes.length - Long.BYTES);
    return sum.getValue();
  }
}
