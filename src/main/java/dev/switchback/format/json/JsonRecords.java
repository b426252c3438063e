package dev.switchback.format.json;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** One pass over the objects of a JSON array, or over objects that follow each other. */
final class JsonRecords implements Closeable {
  private static final int DEEPEST = 50;

  /** What a cell takes in memory beside its characters, counted in characters. */
  private static final int CELL_CHARS = 20;

  /** Python writes NaN and Infinity bare. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxStringLength(TextFile.LONGEST_LINE)
                  .build())
          .build();

  /** A value as the file spells it. A list's content is not kept. */
  record Cell(JsonToken token, String text) {}

  private final JsonParser parser;
  private boolean inArray;
  private boolean listed;
  private boolean nested;
  private long line;
  private long chars;

  JsonRecords(TextFile text) throws IOException {
    parser = FACTORY.createParser(ObjectReadContext.empty(), text.open());
  }

  /** The next record, in which {"a": {"b": 1}} gives the name a.b; null at the end. */
  @Nullable Map<String, Cell> next() throws IOException {
    try {
      JsonToken token = parser.nextToken();
      while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
        inArray = !inArray;
        listed = true;
        token = parser.nextToken();
      }
      if (token == null) {
        return null;
      }
      line = parser.currentTokenLocation().getLineNr();
      if (token != JsonToken.START_OBJECT) {
        throw notRecords();
      }
      Map<String, Cell> cells = new LinkedHashMap<>();
      chars = 0;
      addMembers("", cells);
      return cells;
    } catch (JacksonIOException e) {
      throw e.getCause();
    } catch (JacksonException e) {
      throw Refusals.invalid(
          "Line %d, column %d: the JSON is cut short or malformed, or a value is too long or too deeply nested. Write it again, or give format=csv if it is CSV. Send it with curl --data-binary.",
          parser.currentLocation().getLineNr(), parser.currentLocation().getColumnNr());
    }
  }

  private void addMembers(String prefix, Map<String, Cell> cells) {
    while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
      String name = prefix + parser.currentName();
      JsonToken token = parser.nextToken();
      nested |= token.isStructStart();
      Cell cell = new Cell(token, parser.getString());
      chars += name.length() + cell.text.length() + CELL_CHARS;
      if (chars > TextFile.LONGEST_LINE) {
        throw mayBeWrapper() ? notRecords() : LineReader.tooLong(line);
      } else if (token == JsonToken.START_OBJECT) {
        addMembers(name + ".", cells);
        continue;
      }
      parser.skipChildren();
      if (cells.put(name, cell) != null) {
        throw Refusals.invalid(
            "Line %d: a record has the name %s twice. Keep one.", line, Spelling.quote(name));
      }
    }
  }

  /** The line on which the latest record begins. */
  long line() {
    return line;
  }

  /** Whether the objects stood alone and held others, as a document does that wraps its table. */
  boolean mayBeWrapper() {
    return nested && !listed;
  }

  static RuntimeException notRecords() {
    return Refusals.invalid(
        "The file is JSON, but not records. Send a list of objects such as [{\"km\": 3}, {\"km\": 8}], or one object a line, as pandas' to_json(orient=\"records\") writes. If it is CSV, give format=csv.");
  }

  @Override
  public void close() {
    parser.close();
  }
}
