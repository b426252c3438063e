package dev.switchback.format.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/**
 * The zones of timestamps, which Parquet lacks and Arrow's writers keep in the footer. The entry is
 * a FlatBuffers message, of which two strings a column are needed. Slots are those of Schema.fbs.
 */
final class ArrowSchema {
  private static final int MESSAGE_HEADER = 2;
  private static final int SCHEMA_FIELDS = 1;
  private static final int FIELD_NAME = 0;
  private static final int FIELD_TYPE_TAG = 2;
  private static final int FIELD_TYPE = 3;
  private static final int TIMESTAMP_TAG = 10;
  private static final int TIMESTAMP_ZONE = 1;
  private static final int LONGEST_TEXT = 1000;

  private final ByteBuffer bytes;

  private ArrowSchema(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** By column. None if the entry is empty or cannot be read. */
  static Map<String, String> zones(String base64) {
    try {
      return new ArrowSchema(
              ByteBuffer.wrap(Base64.getDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN))
          .zones();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Map.of();
    }
  }

  private Map<String, String> zones() {
    // The message follows its length, before which newer writers put −1.
    int message = follow(bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
    int fields = follow(slot(follow(slot(message, MESSAGE_HEADER)), SCHEMA_FIELDS));
    Map<String, String> zones = new HashMap<>();
    for (int k = 1; k <= bytes.getInt(fields); k++) {
      int field = follow(fields + Integer.BYTES * k);
      if (bytes.get(slot(field, FIELD_TYPE_TAG)) == TIMESTAMP_TAG) {
        int zone = slot(follow(slot(field, FIELD_TYPE)), TIMESTAMP_ZONE);
        if (zone >= 0) {
          zones.put(text(slot(field, FIELD_NAME)), text(zone));
        }
      }
    }
    return zones;
  }

  /** Where a table keeps a slot's value, or −1 if it has none. */
  private int slot(int table, int slot) {
    int slots = table - bytes.getInt(table);
    int entry = Short.BYTES * (2 + slot);
    int offset = entry < bytes.getChar(slots) ? bytes.getChar(slots + entry) : 0;
    return offset == 0 ? -1 : table + offset;
  }

  private int follow(int reference) {
    return reference + bytes.getInt(reference);
  }

  private String text(int reference) {
    int start = follow(reference);
    ByteBuffer text =
        bytes.slice(start + Integer.BYTES, Math.min(bytes.getInt(start), LONGEST_TEXT));
    return StandardCharsets.UTF_8.decode(text).toString();
  }
}
