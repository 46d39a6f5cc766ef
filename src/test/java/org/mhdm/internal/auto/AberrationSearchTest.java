package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;

class AberrationSearchTest {
  private static final Lens PERFECT = Lens.of(1.3, 1.515, 0.52, 0.05, 0.05, 0.15);
  private static final Lens TRUTH =
      PERFECT.with(Parameter.SPHERICAL, -0.06).with(Parameter.COMA_X, 0.04);

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.9})
  void threeRunsFindTheAberrationsHoweverLittleEachOfThemMoves(double share) {
    AberrationSearch search = new AberrationSearch();
    Lens lens = PERFECT;
    for (int run = 0; run < 3; run++) {
      Lens next = search.next(lens, towardsTruth(lens, share), 0.0005);
      if (next == null) {
        break;
      }
      lens = next;
    }
    assertEquals(0, towardsTruth(lens, share).distance(TRUTH), 0.003);
  }

  @Test
  void aChangeWithinItsErrorIsNotFollowed() {
    assertNull(new AberrationSearch().next(PERFECT, towardsTruth(PERFECT, 0.3), 0.01));
  }

  private static Lens towardsTruth(Lens lens, double share) {
    double[] waves = lens.aberrations();
    for (int i = 0; i < waves.length; i++) {
      waves[i] += share * (TRUTH.aberrations()[i] - waves[i]);
    }
    return lens.withAberrations(waves);
  }
}
