package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.refusal;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Reply;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyTest {
  private final Client client = Client.shared();

  static byte[] npy(String type, boolean byColumns, String shape, byte[] data) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n"
            .formatted(type, byColumns ? "True" : "False", shape);
    return ByteBuffer.allocate(10 + header.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\223NUMPY\1\0".getBytes(ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(ISO_8859_1))
        .put(data)
        .array();
  }

  @ParameterizedTest
  @CsvSource({
    "<f8, 000000000000f83f00000000000000c0, 1.5; -2",
    ">f8, 3ff80000000000007ff8000000000000, 1.5; null",
    "<f4, 0000c03f0000807f, 1.5; inf",
    "<f2, 00fc007e, -inf; null",
    "<f2, 00be0003, -1.5; 4.57763671875E-5",
    "|i1, ff7f, -1; 127",
    "|u1, ff00, 255; 0",
    ">i2, fffe0100, -2; 256",
    "<u2, ffff0001, 65535; 256",
    "<i4, feffffff00000100, -2; 65536",
    "<u4, ffffffff01000000, 4.294967295E9; 1",
    "<i8, ffffffffffffffff0200000000000000, -1; 2",
    "<u8, ffffffffffffffff0200000000000000, 1.8446744073709552E19; 2",
    "|b1, 0100, 1; 0"
  })
  void readsEachType(String type, String hex, String expected) {
    byte[] file = npy(type, false, "(2,)", HexFormat.of().parseHex(hex));
    assertThat(cells(client.post(file, null))).isEqualTo("c0: " + expected);
  }

  @Test
  void readsBothOrders() {
    byte[] data = {1, 2, 3, 4, 5, 6};
    assertThat(cells(client.post(npy("|u1", false, "(2, 3)", data), null)))
        .endsWith(": 1, 2, 3; 4, 5, 6");
    assertThat(cells(client.post(npy("|u1", true, "(2, 3)", data), null)))
        .endsWith(": 1, 3, 5; 2, 4, 6");
  }

  /** The columns differ by the number of rows, in every row. */
  @Test
  void aLongArrayByColumnsKeepsItsRowsTogether() {
    int rows = 300_000;
    ByteBuffer data = ByteBuffer.allocate(2 * rows * Integer.BYTES);
    for (int k = 0; k < 2 * rows; k++) {
      data.putInt(k);
    }
    String dataset = client.upload(npy(">i4", true, "(" + rows + ", 2)", data.array()));
    String problem =
        """
        {"objective": [{"type": "squared", "A": {"dataset": "@"}, "b": %d}],
         "domain": {"type": "box", "lower": [-1, 1], "upper": [-1, 1]}}""";
    assertThat(client.solve(dataset, problem.formatted(rows + 1)).path("objective").doubleValue())
        .isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|O; (1,); 8; 422; astype(float)",
        "<c16; (1,); 16; 422; astype(float)",
        "<f8; (1, 1, 1); 8; 422; Reshape",
        "<f8; (0, 3); 0; 422; Reshape",
        "<f8; (2,); 15; 422; shorter",
        "<f8; (2,); 17; 422; longer",
        "<f8; (5000000, 100); 8; 422; shorter",
        "<f8; (999999999999999999, 99999); 8; 413; max-rows"
      })
  void refuses(String type, String shape, int bytes, int status, String reason) {
    assertThat(refusal(client.post(npy(type, false, shape, new byte[bytes]), null), status))
        .contains(reason);
  }

  /** Saved by NumPy 1.24, with a header of version 3 for the name that is not Latin. */
  @Test
  void recordsAreATableWithNamesAndTypes() {
    assertThat(cells(client.post(Cells.resource("numpy/records.npy"), null)))
        .isEqualTo(
            "km's, vehicle, 町, at, ok, n: 1.5, vän, 東京, 2024-01-31T09:30:00, 1, -2; null, null, it's, null, 0, 7");
  }

  /** Saved by SciPy. The first row's entries are out of order, and one is repeated. */
  @Test
  void compressedRowsStaySparse() {
    Reply reply = client.post(Cells.resource("numpy/csr.npz"), null);
    assertThat(cells(reply)).isEqualTo("c0, c1, c2, c3: 2, 0, 4.5, 0; 0, 0, 0, 0; 0, -4, 0, 0");
    assertThat(reply.json().path("sparse").asBoolean()).isTrue();
    assertThat(Client.refusal(client.post(Cells.resource("numpy/csc.npz"), null), 422))
        .contains("tocsr");
  }
}
