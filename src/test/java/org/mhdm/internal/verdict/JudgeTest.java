package org.mhdm.internal.verdict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.verdict.Diagnostics.Fact;

/** Each test changes what it names in the diagnostics of a sound result, whose noise is 1. */
class JudgeTest {
  private final Set<Fact> facts = EnumSet.noneOf(Fact.class);
  private final List<Remark> remarks = new ArrayList<>();
  private double residual = 1;
  private double significance = 100;
  private double againstNoBlur = 1;
  private double deviation = 10;
  private double sparseness = 1;
  private Detail detail = new Detail(5, 0.5, 0.5, 0.8);

  @Test
  void aResultThatLeavesOnlyNoiseIsGoodAndKeepsItsNotes() {
    remarks.add(Remark.note("Noted."));
    facts.add(Fact.FITTED);
    assertEquals(Verdict.GOOD, judge().verdict());
    assertEquals("[Noted.]", judge().remarks().toString());
    assertFalse(judge().isGentle());
  }

  @Test
  void anExcessResidualWarnsOnlyWhereItIsAPartOfTheImageThatMatters() {
    residual = 1.5;
    assertSays(Verdict.CHECK, "1.5 times the noise");
    assertFalse(judge().isGentle());
    deviation = 100;
    assertEquals(Verdict.GOOD, judge().verdict());
  }

  @Test
  void aPsfThatMissesAPlaneIsUsedGentlyAndAStackIsAllowedMore() {
    residual = 2.5;
    assertSays(Verdict.CHECK, "does not fit the data");
    assertTrue(judge().isGentle());
    facts.add(Fact.STACK);
    assertSays(Verdict.CHECK, "a stage or specimen that moved");
    assertFalse(judge().isGentle());
  }

  @Test
  void aGuessedKindIsRefutedSoonerThanAGivenPsf() {
    againstNoBlur = 1.6;
    assertEquals(Verdict.GOOD, judge().verdict());
    facts.addAll(Arrays.asList(Fact.FITTED, Fact.KIND_GUESSED));
    assertSays(Verdict.UNCHANGED, "give the NA");
  }

  @Test
  void aGivenHazyPsfIsRefutedOnlyIfItAlsoLeavesMuchUnexplained() {
    againstNoBlur = 3;
    facts.addAll(Arrays.asList(Fact.STACK, Fact.HAZY));
    assertEquals(Verdict.GOOD, judge().verdict());
    residual = 5;
    assertSays(Verdict.UNCHANGED, "With no blur at all");
  }

  @Test
  void aStopThatTheUserGaveAlwaysHasAResult() {
    residual = 5;
    againstNoBlur = 3;
    facts.add(Fact.STOP_GIVEN);
    assertEquals(Verdict.GOOD, judge().verdict());
    assertFalse(judge().isGentle());
  }

  @Test
  void withoutEvidentBlurTheResultMustPredictSomething() {
    facts.addAll(Arrays.asList(Fact.FITTED, Fact.NO_EVIDENT_BLUR));
    assertSays(Verdict.CHECK, "denoised with a PSF that is a guess");
    sparseness = 10;
    assertEquals(Verdict.GOOD, judge().verdict());
    significance = 2;
    assertSays(Verdict.UNCHANGED, "nothing above its noise");
    significance = Double.NaN;
    assertEquals(Verdict.UNCHANGED, judge().verdict());
  }

  @Test
  void aNarrowBlurIsDoubtedOnlyWhereItWasFittedAndNoHazeShowsIt() {
    detail = new Detail(2, 0.5, 0.5, 0.8);
    assertEquals(Verdict.GOOD, judge().verdict());
    facts.add(Fact.FITTED);
    assertSays(Verdict.CHECK, "own softness");
    facts.addAll(Arrays.asList(Fact.STACK, Fact.HAZY));
    assertEquals(Verdict.GOOD, judge().verdict());
  }

  @Test
  void smoothedNoiseWarnsWhateverThePsfsSource() {
    facts.addAll(Arrays.asList(Fact.SMOOTHED, Fact.STOP_GIVEN));
    assertSays(Verdict.CHECK, "smoothed before");
  }

  @Test
  void correlatedNoiseWarnsWithAGivenPsfToo() {
    facts.add(Fact.CORRELATED);
    assertSays(Verdict.CHECK, "not independent");
  }

  private void assertSays(Verdict verdict, String words) {
    Judgement judgement = judge();
    assertEquals(verdict, judgement.verdict());
    assertTrue(judgement.remarks().toString().contains(words), judgement.remarks().toString());
  }

  private Judgement judge() {
    return Judge.judge(
        new Diagnostics(
            facts,
            new Residuals(1, residual, residual, significance, againstNoBlur, deviation, deviation),
            new ResultStatistics(2, 5, sparseness),
            detail,
            remarks,
            "the NA"));
  }
}
