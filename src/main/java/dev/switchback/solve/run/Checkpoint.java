package dev.switchback.solve.run;

import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Tape;
import dev.switchback.verify.Verifier;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What an interrupted solve keeps. It is stored with its version, the program's sizes and a
 * checksum, and one that fails any of them is ignored: to lose a checkpoint costs only time.
 *
 * @param reported the bound that was reported, if it is not the verifier's global one. It may be
 *     shown again, but no status rests on it
 */
record Checkpoint(double[] x, @Nullable Bound reported) {
  private static final long VERSION = 1;

  /** The bytes, which include the global bound that the verifier has proved. */
  byte[] encode(Verifier verifier) {
    Tape tape = Tape.writer();
    LongStream.of(header(verifier.program())).forEach(tape::count);
    tape.numbers(x);
    tape.count(reported == null ? 0 : 1);
    if (reported != null) {
      transfer(tape, reported, x.length);
    }
    boolean proved = verifier.lowerBound(x) > verifier.program().objective().floor();
    tape.count(proved ? 1 : 0);
    if (proved) {
      verifier.transfer(tape);
    }
    // Room for the checksum.
    tape.count(0);
    byte[] bytes = tape.bytes();
    return ByteBuffer.wrap(bytes).putLong(bytes.length - Long.BYTES, checksum(bytes)).array();
  }

  /** Reads the bytes and gives the verifier its bound back, unless they are not this program's. */
  static @Nullable Checkpoint restore(byte[] bytes, Verifier verifier) {
    Program program = verifier.program();
    long[] header = header(program);
    Tape tape = Tape.reader(bytes);
    if (bytes.length <= Long.BYTES * header.length
        || ByteBuffer.wrap(bytes).getLong(bytes.length - Long.BYTES) != checksum(bytes)
        || !LongStream.of(header).allMatch(expected -> tape.count(0) == expected)) {
      return null;
    }
    double[] x = new double[program.dimension()];
    tape.numbers(x);
    Bound reported =
        tape.count(0) == 0
            ? null
            : transfer(tape, new Bound(0, null, program.zeroMultipliers()), x.length);
    if (tape.count(0) == 1) {
      verifier.transfer(tape);
    }
    return new Checkpoint(x, reported);
  }

  private static long[] header(Program program) {
    return new long[] {VERSION, program.dimension(), program.constraints().size(), program.rows()};
  }

  /** Writes the bound, or reads one into its arrays. */
  private static Bound transfer(Tape tape, Bound bound, int dimension) {
    double value = tape.number(bound.value());
    Arrays.stream(bound.multipliers()).forEach(tape::numbers);
    Bound.Region region = bound.region();
    if (tape.count(region == null ? 0 : 1) == 1) {
      double[] center = region == null ? new double[dimension] : region.center();
      tape.numbers(center);
      region = new Bound.Region(center, tape.number(region == null ? 0 : region.radius()));
    }
    return new Bound(value, region, bound.multipliers());
  }

  private static long checksum(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, bytes.length - Long.BYTES);
    return sum.getValue();
  }
}
