package dev.switchback.dataset.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class ChunkTest {
  private final byte[] stored =
      new Chunk(2, new int[] {0, 0, 1}, new int[] {5}, new double[] {1.5}).encode();

  /** Later releases must read these bytes. The checksum follows them. */
  @Test
  void theStoredFormIsFixed() {
    String header = "01000000" + "02000000" + "01000000" + "01000000";
    String starts = "00000000" + "00000000" + "01000000";
    assertThat(HexFormat.of().formatHex(stored))
        .matches(header + "000000000000f83f" + starts + "05000000.{8}");
    assertThat(Chunk.decode(stored).get(1, 5)).isEqualTo(1.5);
  }

  @Test
  void everyFlippedBitIsNoticed() {
    for (int bit = 0; bit < Byte.SIZE * stored.length; bit++) {
      byte[] damaged = stored.clone();
      damaged[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
      assertThatIllegalStateException().isThrownBy(() -> Chunk.decode(damaged));
    }
  }
}
