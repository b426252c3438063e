package dev.switchback.dataset;

import static dev.switchback.dataset.Client.lines;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.dataset.storage.Chunk;
import dev.switchback.dataset.storage.ChunkWriter;
import dev.switchback.format.Mps;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.Tables;
import dev.switchback.problem.ProblemException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Truncated and mutated files give a sound result or a refusal, from every reader. */
class DamagedFilesTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 1000);
  private static final int POSTED = 30;
  private static final ReadLimits LIMITS =
      new ReadLimits(10_000, 1000, 10_000, 100_000, 100, bytes -> {});
  private static final List<String> TOKENS =
      List.of(
          "\n \r \t , ; \" ' : # % - . e ( ) 0 00 -1 1e999 NaN 2147483648 99999999999999999999 \0 \377 \303 \357\277\277 \357\277\276 Total sep=; ENDATA RHS"
              .split(" "));

  private final Client client = Client.shared();

  enum Original {
    CSV(
        lines(
            "Rents¶¶area,owner,rent¶38.5,Müller,\"1,610.25\"¶52,\"Smith, Jo\",n/a¶7,x,3¶8,x,5%¶")),
    SEMICOLONS("a;b;c\r\n1,5;1.234,5;x\r\n-2;3 kg;y\r\nSumme;1234,5;\r\n".getBytes(UTF_16)),
    SPACES(lines("1 2 3¶4.5 5 6e1¶7 8 9¶1 0 2¶")),
    LIBSVM(lines("+1 1:0.5 3:-2 # note¶-1 qid:2 4:1 2:1e3¶0 1:1¶")),
    NPY(NpyTest.npy("<f4", true, "(2, 3)", new byte[24])),
    ARRAY(lines("%%MatrixMarket matrix array real symmetric¶% note¶2 2¶1¶2.5¶3¶")),
    COORDINATES(lines("%%MatrixMarket matrix coordinate real skew-symmetric¶3 3 2¶2 1 7¶3 2 -1¶")),
    MPS(lines(ConversionTest.FIXED)),
    QPS(lines(ConversionTest.QUADRATIC));

    private final String bytes;

    Original(byte[] file) {
      bytes = new String(file, ISO_8859_1);
    }

    byte[] file() {
      return bytes.getBytes(ISO_8859_1);
    }

    boolean isModel() {
      return this == MPS || this == QPS;
    }
  }

  private static byte[] mutate(byte[] file, Random random) {
    StringBuilder text = new StringBuilder(new String(file, ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + random.nextInt(1 + random.nextInt(20)));
      switch (random.nextInt(6)) {
        case 0 -> text.setCharAt(from, (char) random.nextInt(256));
        case 1 -> text.setCharAt(from, (char) ('0' + random.nextInt(10)));
        case 2 -> text.delete(from, to);
        case 3 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
        case 4 -> text.setLength(from);
        default -> text.replace(from, to, TOKENS.get(random.nextInt(TOKENS.size())));
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @EnumSource
  void mutants(Original original) {
    Random random = new Random(original.ordinal());
    int read = 0;
    for (int k = 0; k < MUTANTS; k++) {
      read += reads(original, mutate(original.file(), random)) ? 1 : 0;
    }
    assertThat(read).as("some mutants are read, and some refused").isBetween(1, MUTANTS - 1);
  }

  /** A format that declares its end must notice a cut, unless only the last value is shortened. */
  @ParameterizedTest
  @EnumSource
  void truncations(Original original) {
    byte[] file = original.file();
    assertThat(reads(original, file)).isTrue();
    boolean hasEnd = original.compareTo(Original.NPY) >= 0;
    for (int length = 0; length < file.length; length++) {
      boolean read = reads(original, Arrays.copyOf(file, length));
      boolean pastSignature = length > "%%MatrixMarket".length();
      assertThat(read && hasEnd && pastSignature && length < file.length - 1)
          .as("%d bytes", length)
          .isFalse();
    }
  }

  /** What is accepted goes on to be used, and gzip's own bytes are damaged too. */
  @ParameterizedTest
  @EnumSource
  void overHttp(Original original) {
    Random random = new Random(100 + original.ordinal());
    for (int k = 0; k < POSTED; k++) {
      byte[] file = mutate(k % 3 == 0 ? Api.gzip(original.file()) : original.file(), random);
      Reply reply = client.api().post(original.isModel() ? Client.CONVERT : Client.DATASETS, file);
      if (reply.status() == 200) {
        reply = client.validate("", reply.text());
      } else if (reply.status() == 201) {
        reply =
            client.validate(
                reply.id(),
                "{\"objective\": [{\"type\": \"absolute\", \"A\": {\"dataset\": \"@\"}}]}");
      }
      assertThat(reply.status()).as(reply::text).isIn(200, 400, 413, 422);
      reply.expect(reply.status());
    }
  }

  private static boolean reads(Original original, byte[] file) {
    try {
      if (original.isModel()) {
        String problem = Mps.convert(new ByteArrayInputStream(file), null, Map.of()).toString();
        assertThat(problem).doesNotContainPattern("[:,\\[]\"?(NaN|-?Infinity)\"?[,}]");
      } else {
        assertSound(file);
      }
      return true;
    } catch (ProblemException refusal) {
      assertThat(refusal.faults().get(0).detail()).endsWith(".").hasSizeBetween(20, 1000);
      return false;
    } catch (IOException | RuntimeException | AssertionError e) {
      throw new AssertionError(e + " on: " + new String(file, ISO_8859_1), e);
    }
  }

  /** The rows agree with their description, and every cell without a number is a known gap. */
  private static void assertSound(byte[] file) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    ChunkWriter writer =
        new ChunkWriter((chunk, number) -> chunks.add(Chunk.decode(chunk.encode())));
    Table table = Tables.read(new ByteArrayInputStream(file), ReadOptions.NONE, LIMITS, writer);
    writer.flush();
    Chunk chunk = chunks.get(0);
    assertThat(chunk.rows()).isEqualTo(table.rows());
    assertThat((long) chunk.values().length).isEqualTo(table.entries());
    int gaps = 0;
    for (int i = 0; i < chunk.rows(); i++) {
      for (int entry = chunk.start()[i]; entry < chunk.start()[i + 1]; entry++) {
        assertThat(chunk.column(i, entry)).isBetween(0, table.columns() - 1);
        gaps += Double.isFinite(chunk.values()[entry]) ? 0 : 1;
      }
    }
    assertThat(gaps).isEqualTo(table.gaps().values().stream().mapToInt(Table.Gap::count).sum());
  }
}
