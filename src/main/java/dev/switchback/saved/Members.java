package dev.switchback.saved;

import dev.switchback.formula.data.Index;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.JsonReader;
import dev.switchback.store.Digests;
import dev.switchback.web.ApiException;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.JsonToken;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * The members of a JSON object, each as it was written. Documents are joined from these, so no
 * number is parsed and written again. A field that is null counts as left out, but a null in the
 * data stays, to be refused.
 */
final class Members {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final Map<String, byte[]> byName = new LinkedHashMap<>();

  /** No bytes, or null, mean an empty object. Anything else but an object is refused. */
  static Members of(byte @Nullable [] json, String pointer) {
    Members members = new Members();
    if (json == null) {
      return members;
    }
    try (JsonParser in = JSON.createParser(json)) {
      JsonToken first = in.nextToken();
      if (first == JsonToken.START_OBJECT) {
        members.read(in, json, pointer);
      }
      if (first == null || (first == JsonToken.START_OBJECT && in.nextToken() == null)) {
        return members;
      }
    } catch (JacksonException e) {
      throw refusal(json, pointer);
    }
    throw refusal(json, pointer);
  }

  /** The reader of problems has the words for what is not JSON, and throws them. */
  private static ApiException refusal(byte[] json, String pointer) {
    JsonReader.parse(json, SizeLimits.DEFAULT, new Faults());
    return ApiException.invalid(pointer, "This must be a JSON object. Put its fields in { }.");
  }

  private void read(JsonParser in, byte[] json, String pointer) {
    for (String name = in.nextName(); name != null; name = in.nextName()) {
      if (in.nextToken() == JsonToken.VALUE_NULL && !pointer.equals("/" + Call.DATA)) {
        continue;
      }
      int start = (int) in.currentTokenLocation().getByteOffset();
      in.skipChildren().finishToken();
      int end = (int) in.currentLocation().getByteOffset();
      if (byName.put(Index.key(name), Arrays.copyOfRange(json, start, end)) != null) {
        throw ApiException.invalid(
            pointer(pointer, name),
            Spelling.quote(name) + " is given twice here. Keep one of them.");
      }
    }
  }

  static String pointer(String parent, String name) {
    return JsonPointer.compile(parent).appendProperty(name).toString();
  }

  long bytes() {
    return byName.values().stream().mapToLong(each -> each.length).sum();
  }

  Set<String> names() {
    return byName.keySet();
  }

  /** The named member, as an object. */
  Members object(String name) {
    return of(byName.get(name), pointer("", name));
  }

  /** The named member, or NaN if it is absent or no number. */
  double number(String name) {
    byte[] json = byName.get(name);
    return json == null || !Character.isDigit(json[0])
        ? Double.NaN
        : JSON.readTree(json).asDouble(Double.NaN);
  }

  /** These members, with the other's added or in their place. */
  Members with(Members other) {
    Members both = new Members();
    both.byName.putAll(byName);
    both.byName.putAll(other.byName);
    return both;
  }

  Members with(String name, byte[] json) {
    Members more = with(new Members());
    more.byName.put(name, json);
    return more;
  }

  byte[] json() {
    ByteArrayOutputStream out =
        new ByteArrayOutputStream(
            byName.values().stream().mapToInt(each -> each.length + 32).sum());
    out.write('{');
    byName.forEach(
        (name, json) -> {
          if (out.size() > 1) {
            out.write(',');
          }
          out.writeBytes(JSON.writeValueAsBytes(name));
          out.write(':');
          out.writeBytes(json);
        });
    out.write('}');
    return out.toByteArray();
  }

  /**
   * The same whatever the spacing, the spelling of numbers, and the order of fields and of data.
   */
  byte[] digest() {
    return with(Call.DATA, JSON.writeValueAsBytes(object(Call.DATA).unorderedDigest()))
        .unorderedDigest();
  }

  private byte[] unorderedDigest() {
    MessageDigest digest = Digests.sha256();
    for (String name : new TreeSet<>(names())) {
      digest.update(JSON.writeValueAsBytes(name));
      try (JsonParser in = JSON.createParser(Objects.requireNonNull(byName.get(name)))) {
        for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
          // A seed may have more digits than a double.
          String text =
              token == JsonToken.VALUE_NUMBER_FLOAT ? plain(in.getDoubleValue()) : in.getString();
          digest.update(
              ((token == JsonToken.VALUE_STRING ? "\"" : " ") + text.length() + ":" + text)
                  .getBytes(StandardCharsets.UTF_8));
        }
      }
    }
    return digest.digest();
  }

  private static String plain(double number) {
    return number == (int) number ? Integer.toString((int) number) : Double.toString(number);
  }
}
