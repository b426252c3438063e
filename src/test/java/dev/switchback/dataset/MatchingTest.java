package dev.switchback.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Reply;
import dev.switchback.Shared;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Rows, indicators and variables meet as users mean them, or the answer says why they may not. */
class MatchingTest {
  /** The minutes are 2 a km, and 10, 15 or 30 for the vehicle. */
  private static final String TRIPS =
      "km,vehicle,minutes\n1,bike,12\n2,bike,14\n3,car,21\n4,car,23\n5,van,40\n6,van,42\n";

  private static final String GAPPED = "g,x,y\na,1,2\na,NA,50\na,3,6\na,4,NA\nNA,5,70\nb,6,12\n";

  private final Client client = Client.shared();

  private static String json(String quoted, Object... values) {
    return quoted.formatted(values).replace('\'', '"');
  }

  private static String warnings(JsonNode reply) {
    return String.join(" ", Client.strings(reply.path("warnings")));
  }

  /** The fit, with a bound on its predictions for other rows. */
  private static String fitAndBound(String fields, String other, String otherFields) {
    return json(
        """
        {'objective': [{'type': 'absolute', 'A': {'dataset': '@', %s}, 'b': {'dataset': '@', 'column': 'minutes'}}],
         'constraints': [{'type': 'linear', 'A': {'dataset': '%s', %s}, 'atMost': 1000}]}""",
        fields, other, otherFields);
  }

  /** A bound just below the right prediction spoils the exact fit, and one just above does not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "km,vehicle¶6,van | 'except': ['minutes'] | 'scale': 1 | 42",
        "km,Vehicle¶3,car | 'except': ['minutes'] | 'scale': 1 | 21",
        "km,mode¶3,car¶1,bike | 'except': ['minutes'] | 'scale': 1 | 21",
        "km,vehicle¶6,van¶1,scooter | 'except': ['minutes'] | 'where': {'km': 6} | 42",
        "km,vehicle¶6,van | 'columns': ['km', 'vehicle'], 'except': ['vehicle=bike'], 'intercept': true | 'except': ['vehicle=bike'], 'intercept': true | 42"
      })
  void indicatorsMeetByValue(String file, String fields, String otherFields, int prediction) {
    String trips = client.upload(TRIPS);
    String problem = fitAndBound(fields, client.upload(Client.lines(file)), otherFields);
    assertThat(
            client
                .solve(trips, problem.replace(": 1000", ": " + (prediction + 1)))
                .path("objective")
                .doubleValue())
        .isCloseTo(0, within(1e-5));
    assertThat(
            client
                .solve(trips, problem.replace(": 1000", ": " + (prediction - 1)))
                .path("objective")
                .doubleValue())
        .isGreaterThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'variables': ['p', 'q', 'r', 's'],"})
  void anUnseenValueIsRefusedByName(String variables) throws IOException {
    String train = client.upload(Files.readAllBytes(Shared.path("cases/files/levels-train.csv")));
    String other = client.upload(Files.readAllBytes(Shared.path("cases/files/levels-new.csv")));
    Reply reply =
        client.validate(
            train,
            "{"
                + json(variables)
                + fitAndBound("'except': ['minutes']", other, "'scale': 1").substring(1));
    assertThat(Client.refusal(reply, 422)).contains("\"vehicle\" holds \"scooter\"");
    assertThat(reply.pointers()).containsExactly("/constraints/0/A");
  }

  @Test
  void theVariablesNamesPlaceTheIndicators() {
    String problem =
        json(
            """
        {'variables': ['vehicle=van', 'vehicle=tram', 'vehicle=bike', 'vehicle=car'],
         'objective': [{'type': 'affine', 'A': {'dataset': '@', 'columns': ['vehicle'], 'where': {'km': 5}}}],
         'domain': {'type': 'box', 'lower': [1, 10, 100, 1000], 'upper': [1, 10, 100, 1000]}}""");
    assertThat(client.solve(client.upload(TRIPS), problem).path("objective").doubleValue())
        .isEqualTo(1);
  }

  @Test
  void oneColumnMayServeSeparateVariables() {
    String problem =
        json(
            """
        {'objective': [{'type': 'squared', 'A': {'dataset': '@', 'columns': ['vehicle']}, 'b': 1, 'over': [0, 1, 2]},
          {'type': 'squared', 'A': {'dataset': '@', 'columns': ['vehicle']}, 'b': 2, 'over': [3, 4, 5]}]}""");
    assertThat(Client.numbers(client.solve(client.upload(TRIPS), problem).path("x")))
        .containsExactly(new double[] {1, 1, 1, 2, 2, 2}, within(1e-3));
  }

  @Test
  void datesInAPortfolioAreNamedWithTheRemedy() throws IOException {
    String returns =
        client.upload(Files.readAllBytes(Shared.path("cases/files/dated-returns.csv")));
    String problem =
        json(
            "{'objective': [{'type': 'affine', 'reduce': 'cvar', 'alpha': 0.5, 'A': {'dataset': '@', 'scale': -1}}], 'domain': {'type': 'simplex'}}");
    assertThat(warnings(client.solve(returns, problem)))
        .contains("\"Date\" holds dates", "\"except\": [\"Date\"]");
    assertThat(
            warnings(client.solve(returns, problem.replace("-1", json("-1, 'except': ['Date']")))))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "code,x¶ka,1¶kb,2¶kc,2 | 'scale': 1 | 'code' holds ids",
        "customer_id,x¶17,1¶5,2 | 'scale': 1 | 'except': ['customer_id']",
        "when,x¶20240131,1¶20240229,2¶20240331,2 | 'scale': 1 | 'except': ['when']",
        "customer_id,x¶17,1¶5,2 | 'columns': [0, 1] | ",
        "a,x¶q,1¶p,2¶p,4 | 'scale': 1 | ",
        "a,x¶q,1¶p,2¶p,4 | 'intercept': true | add 'a=p' to",
        "a,x¶q,1¶p,2¶p,4 | 'intercept': true, 'except': ['a=p'] | ",
        "a,b,x¶p,u,1¶p,v,2¶q,u,4¶q,v,3 | 'scale': 1 | add 'b=u' to",
        "a,b,x¶p,u,1¶p,v,2¶q,u,4¶q,v,3 | 'except': ['b=u'] | ",
        "town,land,x¶p,u,1¶p,u,2¶q,u,4¶r,v,3¶r,v,5 | 'except': ['land=u'] | add 'land=v' to",
        "a,x¶q,1¶p,2¶p,2 | 'where': {'x': 2} | holds 'a=q'"
      })
  void warnsOfColumnsThatMislead(String file, String fields, String warning) {
    JsonNode reply =
        client
            .validate(client.upload(Client.lines(file)), ReferencesTest.summing(fields))
            .expect(200)
            .json();
    if (warning == null) {
      assertThat(warnings(reply)).isEmpty();
    } else {
      assertThat(warnings(reply)).contains("/objective/0/A: ", json(warning));
    }
  }

  @ParameterizedTest
  @CsvSource({"car, true", "bike, false"})
  void warnsOfDifferentFilters(String vehicle, boolean warns) {
    String problem =
        json(
            """
        {'objective': [{'type': 'absolute', 'A': {'dataset': '@', 'columns': ['km'], 'where': {'vehicle': 'bike'}},
          'b': {'dataset': '@', 'column': 'minutes', 'where': {'vehicle': '%s'}}}]}""",
            vehicle);
    assertThat(
            warnings(client.solve(client.upload(TRIPS), problem)).contains("different \"where\""))
        .isEqualTo(warns);
  }

  /** With x fixed at 1, the objective is the sum of |a − b| over the rows that are kept. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'dataset': '@', 'columns': ['x'], 'dropMissing': true} | {'dataset': '@', 'column': 'y'} | 75 | 2 of 6",
        "{'dataset': '@', 'columns': ['x']} | {'dataset': '@', 'column': 'y', 'dropMissing': true} | 75 | 2 of 6",
        "{'dataset': '@', 'columns': ['x'], 'where': {'g': 'a'}, 'dropMissing': true} | {'dataset': '@', 'column': 'y', 'where': {'g': 'a'}} | 4 | 3 of 5",
        "{'dataset': '@', 'columns': ['x'], 'dropMissing': true} | [2, 1000, 5, 8, 13, 22] | 31 | 1 of 6",
        "[[1], [2], [3], [1000], [5], [6]] | {'dataset': '@', 'column': 'y', 'dropMissing': true} | 123 | 1 of 6"
      })
  void incompleteRowsLeaveEveryPartOfATerm(String matrix, String vector, double sum, String count) {
    String problem =
        json(
            "{'objective': [{'type': 'absolute', 'A': %s, 'b': %s}], 'domain': {'type': 'box', 'lower': 1, 'upper': 1}}",
            matrix, vector);
    JsonNode result = client.solve(client.upload(GAPPED), problem);
    assertThat(result.path("objective").doubleValue()).isEqualTo(sum);
    assertThat(warnings(result)).contains("/objective/0: Left out " + count + " rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'type': 'linear', 'c': {'dataset': '@', 'column': 'x', 'dropMissing': true} | /objective/0/c | each variable",
        "'type': 'absolute', 'A': {'dataset': '@', 'columns': ['x'], 'where': {'y': 50}, 'dropMissing': true}, 'b': {'dataset': '@', 'column': 'y', 'where': {'y': 50}} | /objective/0/A | No row is complete",
        "'type': 'absolute', 'A': {'dataset': '@', 'except': ['g=c'], 'dropMissing': true} | /objective/0/A/except/0 | never holds",
        "'type': 'absolute', 'A': [[1], [1], [1], [1], [1], [1]], 'b': {'dataset': '@', 'column': 'y'} | /objective/0/b/column | dropMissing"
      })
  void refuses(String term, String pointer, String detail) {
    Reply reply = client.validate(client.upload(GAPPED), json("{'objective': [{%s}]}", term));
    assertThat(Client.refusal(reply, 422)).contains(detail);
    assertThat(reply.pointers()).containsExactly(pointer);
  }
}
