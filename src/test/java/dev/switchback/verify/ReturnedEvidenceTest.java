package dev.switchback.verify;

import static dev.switchback.verify.IndependentCheck.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What a result returns is enough for someone else to confirm its claim. */
class ReturnedEvidenceTest {
  private static final JsonMapper JSON = JsonMapper.shared();
  private static final int SEEDS = Integer.getInteger("evidence", 60);

  /** Random rows and cones, which may have an optimum, a conflict or a ray. */
  private static ObjectNode program(Random random, int cones, String method) {
    int n = 2 + random.nextInt(4);
    ObjectNode request = JSON.createObjectNode();
    request.putObject("method").put("type", method);
    fill(request.putArray("objective").addObject().put("type", "linear").putArray("c"), n, random);
    ObjectNode box = request.putObject("domain").put("type", "box");
    bounds(box.putArray("lower"), box.putArray("upper"), n, random, 0.3);
    ObjectNode rows = request.putArray("constraints").addObject();
    int m = 1 + random.nextInt(2 * n);
    matrix(rows.put("type", "linear").put("name", "rows"), m, n, random);
    bounds(rows.putArray("atLeast"), rows.putArray("atMost"), m, random, 0.6);
    for (int k = 0; k < cones; k++) {
      ObjectNode cone = request.withArray("constraints").addObject();
      matrix(cone.put("type", "cone").put("cone", "secondOrder"), 3, n, random);
      fill(cone.putArray("b").add(-2.0), 2, random);
    }
    return request;
  }

  private static void fill(ArrayNode list, int count, Random random) {
    random.doubles(count, -1, 1).forEach(list::add);
  }

  private static void matrix(ObjectNode owner, int m, int n, Random random) {
    ArrayNode rows = owner.putArray("A");
    for (int i = 0; i < m; i++) {
      fill(rows.addArray(), n, random);
    }
  }

  private static void bounds(
      ArrayNode low, ArrayNode high, int count, Random random, double share) {
    for (int i = 0; i < count; i++) {
      double middle = random.nextGaussian();
      low.add(random.nextDouble() < share ? Double.valueOf(middle - 0.5) : null);
      high.add(random.nextDouble() < share ? Double.valueOf(middle + 0.5) : null);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, interior", "0, level", "2, interior"})
  void anIndependentCheckConfirmsEachClaim(int cones, String method) {
    Map<String, Integer> confirmed = new HashMap<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      ObjectNode request = program(new Random(7919L * seed), cones, method);
      JsonNode result = CaseFile.solve(request);
      IndependentCheck check = new IndependentCheck(request);
      String status = result.get("status").asString();
      String context = request + "\n" + result;
      double[] x = numbers(result.get("x"), 0);
      if (status.equals("OPTIMAL")) {
        double proved = check.lagrangian(1, result.get("constraints"));
        double gap = 2e-6 * Math.abs(proved) + 1e-9;
        assertThat(proved).as(context).isCloseTo(check.objective(x), within(gap));
        assertThat(proved).as(context).isCloseTo(result.get("lowerBound").asDouble(), within(gap));
        assertThat(check.leastSlack(x, 1)).as(context).isGreaterThan(-1e-6);
        assertSlacks(request, result, x);
      } else if (status.equals("INFEASIBLE")) {
        assertThat(check.lagrangian(0, result.get("farkas")))
            .as(context)
            .isCloseTo(1, within(1e-6));
      } else {
        assertThat(status).as(context).isEqualTo("UNBOUNDED");
        if (result.get("ray").isNull()) {
          assertThat(result.get("warnings").toString()).contains("no ray proves");
          continue;
        }
        double[] ray = numbers(result.get("ray"), 0);
        assertThat(check.objective(ray)).as(context).isNegative();
        assertThat(check.leastSlack(ray, 0)).as(context).isGreaterThan(-1e-11);
      }
      confirmed.merge(status, 1, Integer::sum);
    }
    assertThat(confirmed).containsKeys("OPTIMAL", "INFEASIBLE", "UNBOUNDED");
  }

  private static void assertSlacks(JsonNode request, JsonNode result, double[] x) {
    for (int k = 0; k < request.get("constraints").size(); k++) {
      double[] slacks = IndependentCheck.slacks(request.get("constraints").get(k), x, 1);
      JsonNode shown = result.get("constraints").get(k);
      for (int i = 0; i < slacks.length; i++) {
        JsonNode slack = shown.get("slacks").get(i);
        assertThat(slack.isNull() ? Double.POSITIVE_INFINITY : slack.asDouble())
            .isCloseTo(slacks[i], within(1e-9));
        if (Math.abs(slacks[i]) < 1e-8 || slacks[i] > 1e-3) {
          assertThat(shown.get("binding").get(i).asBoolean()).isEqualTo(slacks[i] < 1e-8);
        }
      }
    }
  }

  @Test
  void theIndependentCheckRefusesFalseMultipliers() {
    JsonNode request =
        JSON.readTree(
            """
            {"objective": [{"c": [1, 0]}], "domain": {"lower": [null, 3], "upper": [null, null]},
             "constraints": [{"type": "cone", "A": [[1, 0], [0, 1]], "b": [0, 0]}]}""");
    IndependentCheck check = new IndependentCheck(request);

    assertThat(check.lagrangian(1, JSON.readTree("[{\"duals\": [1, -1]}]"))).isEqualTo(3);
    assertThat(check.lagrangian(1, JSON.readTree("[{\"duals\": [1, -2]}]"))).isInfinite();
    assertThat(check.lagrangian(1, JSON.readTree("[{\"duals\": [2, -2]}]"))).isInfinite();
  }

  /**
   * With the other rows gone, a little more than the distance ends the conflict, and less does not.
   */
  @Test
  void looseningARowByItsDistanceEndsTheConflict() {
    int tried = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      ObjectNode request = program(new Random(7919L * seed), 0, "auto");
      request.remove("objective");
      JsonNode result = CaseFile.solve(request);
      JsonNode first = result.at("/conflict/0");
      if (first.hasNonNull("loosenBy")) {
        int row = first.get("row").asInt();
        double[] y = numbers(result.at("/farkas/0/multipliers"), 0);
        for (double share : new double[] {0.99, 1.01}) {
          ObjectNode moved = request.deepCopy();
          for (String side : new String[] {"atLeast", "atMost"}) {
            ArrayNode bounds = moved.withArray("/constraints/0/" + side);
            for (int i = 0; i < y.length; i++) {
              double move = i == row ? share * first.get("loosenBy").asDouble() : 0;
              if (y[i] == 0) {
                bounds.setNull(i);
              } else if (y[i] > 0 == side.equals("atMost")) {
                bounds.set(i, bounds.get(i).asDouble() + Math.copySign(move, y[i]));
              }
            }
          }
          assertThat(CaseFile.solve(moved).get("status").asString())
              .as("%s", moved)
              .isEqualTo(share < 1 ? "INFEASIBLE" : "OPTIMAL");
        }
        tried++;
      }
    }
    assertThat(tried).isGreaterThan(3);
  }

  private static JsonNode formulas(String model) {
    return CaseFile.solve(JSON.createObjectNode().put("model", model));
  }

  private static Map<String, Double> distances(JsonNode rows) {
    Map<String, Double> found = new HashMap<>();
    rows.forEach(
        row ->
            found.put(
                row.get("name").asString(),
                row.get("loosenBy").isNull()
                    ? null
                    : Math.round(1e5 * row.get("loosenBy").asDouble()) / 1e5));
    return found;
  }

  /** The least Σw² on a total of s is s²/3, so the risk needs 1/3, or the total √0.3. */
  @Test
  void aCurvedRowAndASimplexHaveTheirExactDistances() {
    JsonNode result =
        formulas(
            "variable w[3] >= 0; subject to; budget: sum(w) == 1; risk: sum_squares(w) <= 0.1");

    assertThat(distances(result.get("conflict")))
        .isEqualTo(Map.of("risk", 0.23333, "budget", 0.45228));
  }

  @Test
  void distancesAreInTheUnitsOfEachRowAsWritten() {
    JsonNode result =
        formulas(
            "variable x <= 4; variable y; variable z >= 0; subject to; need: 2 * (x + y) >= 20;"
                + " cap: 5 * abs(y) <= 15; idle: z <= 1");

    assertThat(distances(result.get("conflict"))).isEqualTo(Map.of("need", 6.0, "cap", 15.0));
    assertThat(distances(result.get("conflictBounds"))).isEqualTo(Map.of("x", 3.0));
    assertThat(result.at("/conflictBounds/0/side").asString()).isEqualTo("UPPER");
    assertThat(result.get("farkas").valueStream().map(each -> each.at("/multipliers/0").asDouble()))
        .usingComparatorForType((a, b) -> Math.abs(a - b) < 1e-6 ? 0 : 1, Double.class)
        .containsExactly(-1 / 6.0, 1 / 15.0, 0.0);
  }

  /** Whatever the first entry may do, the other two already use more than the whole budget. */
  @Test
  void aRowThatCannotEndTheConflictAloneHasNoDistance() {
    JsonNode result = formulas("variable w[3]; subject to; a: abs(w) <= 1; b: norm1(w - 3) <= 2");

    assertThat(distances(result.get("conflict"))).containsEntry("a", null).containsEntry("b", 4.0);
  }

  @Test
  void aFormulasSlacksAreThoseOfItsOwnSides() {
    JsonNode rows =
        formulas(
                "variable w[2]; maximize sum(w); subject to; a: w[0] <= 2 * w[1];"
                    + " b: 0 <= w <= [1e6, inf]; c: w[1] <= 3e6")
            .get("constraints");

    assertThat(rows.valueStream().map(row -> row.get("binding").toString()))
        .containsExactly("[false]", "[true,false]", "[true]");
    assertThat(numbers(rows.at("/0/slacks"), 0)).containsExactly(new double[] {5e6}, within(10.0));
    assertThat(numbers(rows.at("/1/limits"), 0)).containsExactly(1e6, 0);
  }
}
