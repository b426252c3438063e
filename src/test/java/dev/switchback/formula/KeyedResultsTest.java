package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.problem.ResultJson;
import dev.switchback.problem.result.ResultTable;
import dev.switchback.solve.Result;
import org.junit.jupiter.api.Test;

/** Values and constraints as CSV, read from a result that was stored as JSON. */
class KeyedResultsTest {
  private static final Result RESULT =
      ResultJson.read(
          FormulaRequests.JSON.writeValueAsBytes(
              FormulaRequests.optimum(
                  """
                  let need = sum(t.need, by=[t.site, t.week])
                  variable x[rows(need)] >= 0
                  variable y[unique(t.site), 2] >= 0
                  minimize sum(x) + sum(y * [2, 3])
                  enough: x >= need
                  floor: y >= 1
                  output keyed = need
                  output wide = need[:, None] * ones(["lo", "hi"])
                  output tall = wide["Ely", :, :][:, :, None] * [1, 10]
                  output across = wide.T""",
                  "{'t': {'table': {'site': ['Ely', '=a/b', 'Ely'], 'week': [2, 1, 2], 'need': [1, 2, 4]}}}")));

  @Test
  void eachKeyHasAColumn() {
    assertThat(ResultTable.value(RESULT, "keyed").lines())
        .containsExactly("site,week,value", "'=a/b,1,2.0", "Ely,2,5.0");
    assertThat(ResultTable.value(RESULT, "wide").lines())
        .containsExactly("site,week,lo,hi", "'=a/b,1,2.0,2.0", "Ely,2,5.0,5.0");
    assertThat(ResultTable.value(RESULT, "across").lines())
        .startsWith("axis0,site,week,value", "lo,'=a/b,1,2.0", "lo,Ely,2,5.0");
    assertThat(ResultTable.value(RESULT, "tall").lines())
        .containsExactly(
            "week,axis1,axis2,value", "2,lo,0,5.0", "2,lo,1,50.0", "2,hi,0,5.0", "2,hi,1,50.0");
  }

  @Test
  void aConstraintHasALineForEachEntry() {
    assertThat(ResultTable.constraint(RESULT, "enough").lines())
        .containsExactly(
            "constraint,site,week,value,limit,slack,binding,multiplier",
            "enough,'=a/b,1,2.0,2.0,0.0,true,-1.0",
            "enough,Ely,2,5.0,5.0,0.0,true,-1.0");
    assertThat(ResultTable.constraint(RESULT, "floor").lines())
        .hasSize(5)
        .startsWith("constraint,site,axis1,value,limit,slack,binding,multiplier")
        .endsWith("floor,Ely,0,1.0,1.0,0.0,true,-2.0", "floor,Ely,1,1.0,1.0,0.0,true,-3.0");
  }
}
