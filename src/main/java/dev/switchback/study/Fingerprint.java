package dev.switchback.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.store.Digests;
import java.math.BigInteger;
import java.security.MessageDigest;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

/**
 * A digest of a round's JSON that ignores spacing, the order of fields and how numbers are spelt.
 * It is stored, and its memory does not grow with the round.
 */
final class Fingerprint {
  private Fingerprint() {}

  static byte[] of(byte[] json) {
    try (JsonParser parser = JsonMapper.shared().createParser(json)) {
      MessageDigest digest = Digests.sha256();
      while (parser.nextToken() != null) {
        addValue(parser, digest);
      }
      return digest.digest();
    } catch (JacksonException unreadable) {
      // The round's reader says what is wrong with it.
      return Digests.sha256(json);
    }
  }

  private static void addValue(JsonParser parser, MessageDigest digest) {
    JsonToken token = parser.currentToken();
    if (token.isNumeric()) {
      digest.update((byte) '#');
      addWord(Double.doubleToLongBits(parser.getDoubleValue() + 0.0), digest);
    } else if (token == JsonToken.START_OBJECT) {
      addText('{', sumOfMembers(parser).toString(16), digest);
    } else if (token == JsonToken.START_ARRAY) {
      digest.update((byte) '[');
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        addValue(parser, digest);
      }
      digest.update((byte) ']');
    } else {
      addText(token == JsonToken.VALUE_STRING ? '"' : '!', parser.getString(), digest);
    }
  }

  /** A sum does not depend on the order. */
  private static BigInteger sumOfMembers(JsonParser parser) {
    BigInteger sum = BigInteger.ZERO;
    MessageDigest member = Digests.sha256();
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      addText(':', name, member);
      parser.nextToken();
      addValue(parser, member);
      sum = sum.add(new BigInteger(1, member.digest()));
    }
    return sum;
  }

  private static void addText(char kind, String text, MessageDigest digest) {
    byte[] bytes = text.getBytes(UTF_8);
    digest.update((byte) kind);
    addWord(bytes.length, digest);
    digest.update(bytes);
  }

  private static void addWord(long word, MessageDigest digest) {
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      digest.update((byte) (word >>> shift));
    }
  }
}
