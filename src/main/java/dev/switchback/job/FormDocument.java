package dev.switchback.job;

import dev.switchback.problem.Spelling;
import dev.switchback.web.ApiException;
import java.io.ByteArrayOutputStream;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.json.JsonMapper;

/**
 * Joins the parts of a form into one JSON request. Parts are copied token by token, since a tree of
 * a large one would take many times the memory that was reserved for it.
 */
final class FormDocument {
  static final String MODEL = "model";
  static final String OPTIONS = "options";
  private static final String DATA = "data";

  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private final JsonGenerator out;
  private final Map<String, byte[]> data;
  private final Set<String> fields = new HashSet<>();

  private FormDocument(JsonGenerator out, Map<String, byte[]> data) {
    this.out = out;
    this.data = data;
  }

  /**
   * The request, or null if it needs a model and neither a part nor the options hold one.
   *
   * @param data the JSON of each value of {@code data}, by name
   */
  static byte @Nullable [] join(
      @Nullable String model,
      byte @Nullable [] options,
      Map<String, byte[]> data,
      boolean needsModel) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      FormDocument document = new FormDocument(out, data);
      out.writeStartObject();
      if (model != null) {
        document.fields.add(MODEL);
        out.writeStringProperty(MODEL, model);
      }
      if (options != null) {
        read(OPTIONS, options, document::copyOptions);
      }
      if (needsModel && !document.fields.contains(MODEL)) {
        return null;
      }
      if (!document.fields.contains(DATA)) {
        out.writeObjectPropertyStart(DATA);
        document.endData();
      }
      out.writeEndObject();
    }
    return bytes.toByteArray();
  }

  /** The JSON that refers to a dataset. */
  static byte[] reference(String id) {
    return JSON.writeValueAsBytes(Map.of("dataset", id));
  }

  static byte[] number(double value) {
    return JSON.writeValueAsBytes(value);
  }

  static String pointer(String name) {
    return JsonPointer.compile("/" + DATA).appendProperty(name).toString();
  }

  private void copyOptions(JsonParser in) {
    requireObject(in, "");
    for (String field = in.nextName(); field != null; field = in.nextName()) {
      if (in.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      if (!fields.add(field)) {
        throw twice(field, "/" + field);
      }
      out.writeName(field);
      if (field.equals(DATA)) {
        copyData(in);
      } else {
        out.copyCurrentStructure(in);
      }
    }
  }

  private void copyData(JsonParser in) {
    requireObject(in, "/" + DATA);
    out.writeStartObject();
    for (String name = in.nextName(); name != null; name = in.nextName()) {
      if (data.containsKey(name)) {
        throw twice(name, pointer(name));
      }
      out.copyCurrentStructure(in);
    }
    endData();
  }

  private void endData() {
    data.forEach(
        (name, json) -> {
          out.writeName(name);
          read(name, json, out::copyCurrentStructure);
        });
    out.writeEndObject();
  }

  /** Hands the part's one value to the reader, with the parser at its first token. */
  private static void read(String part, byte[] json, Consumer<JsonParser> reader) {
    try (JsonParser in = JSON.createParser(json)) {
      in.nextToken();
      reader.accept(in);
      if (in.nextToken() != null) {
        throw notJson(part, in.currentTokenLocation());
      }
    } catch (JacksonException e) {
      throw notJson(part, e.getLocation());
    }
  }

  private static void requireObject(JsonParser in, String pointer) {
    if (!in.isExpectedStartObjectToken()) {
      throw ApiException.invalid(
          pointer,
          "The part 'options' must be a JSON object, and so must its \"data\". Put them in { }.");
    }
  }

  private static ApiException twice(String name, String pointer) {
    return ApiException.invalid(
        pointer, Spelling.quote(name) + " is both a part and in 'options'. Keep one of them.");
  }

  private static ApiException notJson(String part, @Nullable TokenStreamLocation place) {
    return ApiException.unreadable(
        "The part %s is not JSON%s. Use double quotes, give each name once, and close every bracket."
            .formatted(
                Spelling.quote(part),
                place == null
                    ? ""
                    : " at line " + place.getLineNr() + ", column " + place.getColumnNr()));
  }
}
