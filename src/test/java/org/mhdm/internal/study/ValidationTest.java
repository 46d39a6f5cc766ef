package org.mhdm.internal.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Verdict;

class ValidationTest {
  @ParameterizedTest
  @CsvSource({"PLANE,false", "PLANE,true", "CONFOCAL_STACK,false", "CONFOCAL_STACK,true"})
  void spotsKeepTheirLightOverAHundredfoldRange(Photometry.Setting setting, boolean given) {
    assertArrayEquals(
        new double[] {1, 1, 1},
        Photometry.kept(setting, given, new Random(2), Task.silent()),
        0.09);
  }

  @Test
  void verdictsAreCountedByWhatTheCasesGained() {
    Table cases = new Table(Arrays.asList("verdict", "gain_db"));
    cases.add(Arrays.asList(Verdict.GOOD, -0.6));
    cases.add(Arrays.asList(Verdict.UNCHANGED, 0.0));
    cases.add(Arrays.asList(Verdict.CHECK, 1.1));
    assertEquals(
        "gain_db,good,check,unchanged\nbelow -0.5,1,0,0\nbetween,0,0,1\nabove 1.0,0,1,0\n",
        Validation.verdicts(cases).csv());
  }

  @Test
  void everyKindOfCaseIsDrawnAndJudged() {
    Set<Object> specimens = new HashSet<>();
    for (int number = 0; number < 9; number++) {
      List<Object> row =
          new GeneratedCase(number, new Random(number), Task.silent()).row(Task.silent());
      specimens.add(row.get(0));
      assertTrue(Double.isFinite((Double) row.get(GeneratedCase.HEADINGS.indexOf("gain_db"))));
    }
    assertEquals(9, specimens.size());
  }
}
