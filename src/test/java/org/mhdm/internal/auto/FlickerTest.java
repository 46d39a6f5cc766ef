package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.fit;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.notes;
import static org.mhdm.internal.auto.Fields.recorded;
import static org.mhdm.internal.auto.Fields.restored;
import static org.mhdm.internal.auto.Fields.specimen;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Restorer;
import org.mhdm.model.Settings;

class FlickerTest {
  private static final Volume TRUTH = specimen(5, 1000, 64, 64, 40);
  private static final Volume STACK = recorded(blurred(TRUTH, 1.5, 1.5, 2.5));

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 0.95})
  void aBriefDipOfTheLampIsUndone(double lamp) {
    Volume steady = Stacks.of(1, Stacks.WIDEFIELD, 3000, 64, 64, 20).seen;
    Volume seen = steady.copy();
    Interval dip = Grids.slices(seen, 9, 2);
    seen.paste(dip, map(seen.crop(dip), value -> OFFSET + lamp * (value - OFFSET)));
    double before = Fields.difference(steady, seen);
    assertTrue(notes(fit(seen), "dimmer in slices 10, 11"));
    new Defects(Collections.singletonList(seen), Settings.DEFAULTS, TASK).mask(seen, TASK);
    assertTrue(Fields.difference(steady, seen) < 0.15 * before);
  }

  @Test
  void theGapBetweenTwoLikeLayersIsNoDipOfTheLamp() {
    Volume layers = new Volume(64, 64, 20);
    Volume pattern = map(specimen(3, 1000, 64, 64), value -> value - OFFSET);
    layers.paste(Grids.slice(layers, 7), pattern);
    layers.paste(Grids.slice(layers, 12), pattern);
    assertFalse(
        notes(
            fit(recorded(map(blurred(layers, 1.5, 1.5, 1.5), value -> value + OFFSET))), "dimmer"));
  }

  @Test
  void lampFlickerIsEvenedOutAndFlagged() {
    Volume seen = STACK.copy();
    Random random = new Random(2);
    for (int z = 0; z < seen.length(2); z++) {
      double lamp = 1 + 0.05 * random.nextGaussian();
      Interval slice = Intervals.createMinSize(0, 0, z, 64, 64, 1);
      seen.paste(slice, map(seen.crop(slice), value -> OFFSET + lamp * (value - OFFSET)));
    }
    Restorer restorer = fit(seen);
    assertTrue(gain(TRUTH, STACK, restorer.restore(seen, TASK)) > 2);
    assertTrue(notes(restorer, "flickers"));
    assertFalse(notes(fit(STACK), "flickers"));
  }

  @Test
  void withoutCorrectionsFlickerStays() {
    Settings none = Fields.AUTO.withText("corrections", "none");
    assertEquals("[]", fit(flickering(1), none, null).findings().corrections().toString());
    assertFalse(new Defects(Collections.singletonList(flickering(1)), none, TASK).flickers());
    assertTrue(flickers(flickering(1)));
  }

  @Test
  void flickerIsFoundBesideMissingPixelsAndAMissingSlice() {
    Volume seen = STACK.copy();
    double[] lamp = new Random(2).doubles(40, 0.9, 1.1).toArray();
    for (int at = 0; at < seen.values().length; at++) {
      boolean missing = at % 211 == 0 || at < 64 * 64;
      seen.values()[at] *= missing ? Float.NaN : (float) lamp[at / (64 * 64)];
    }
    assertTrue(flickers(seen));
  }

  @Test
  void slicesTooFarApartToResembleEachOtherAreNotTakenForFlicker() {
    Volume coarse = new Volume(64, 64, 10);
    for (int z = 0; z < coarse.length(2); z++) {
      coarse.paste(
          Intervals.createMinSize(0, 0, z, 64, 64, 1),
          STACK.crop(Intervals.createMinSize(0, 0, 4 * z, 64, 64, 1)));
    }
    assertFalse(flickers(coarse));
  }

  @Test
  void thinLayerIsNotTakenForFlicker() {
    Volume plane = recorded(blurred(specimen(4, 1000, 160, 160), 2, 2));
    Volume layer = new Volume(64, 64, 24);
    for (int z = 0; z < layer.length(2); z++) {
      double share = z == 12 ? 1.1 : 1;
      Volume slice =
          map(plane.crop(Intervals.createMinSize(0, 0, 0, 64, 64, 1)), value -> share * value);
      layer.paste(Intervals.createMinSize(0, 0, z, 64, 64, 1), slice);
    }
    assertFalse(flickers(layer));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void strongFlickerIsNotAmplified(int seed) {
    Volume seen = flickering(seed);
    assertTrue(gain(TRUTH, seen, restored(seen)) > 1);
  }

  @Test
  void flickerThatBeginsInALaterFrameIsEvenedOutToo() {
    Volume later = flickering(1);
    Restorer restorer =
        new AutoEstimator().fit(Channel.of(STACK, Fields.AUTO), Arrays.asList(STACK, later), TASK);
    assertTrue(gain(TRUTH, STACK, restorer.restore(later, TASK)) > 1);
    assertTrue(gain(TRUTH, STACK, restorer.restore(STACK.copy(), TASK)) > 2);
    assertTrue(notes(restorer, "flickers"));
  }

  @Test
  void aBlankFrameOfAFlickeringFilmStaysBlank() {
    Volume blank = map(STACK, value -> OFFSET);
    assertArrayEquals(
        blank.values(), fit(flickering(1)).restore(blank.copy(), TASK).values(), 0.01f);
  }

  @Test
  void whatIsLeftOfFlickerIsNotTakenForWidefieldHaze() {
    Volume seen = flickering(blurred(specimen(5, 8000, 64, 64, 40), 1.5, 1.5, 3), 1);
    assertEquals("Gaussian-like", fit(seen).findings().family());
  }

  @Test
  void layersThatComeIntoFocusInTurnAreNotTakenForFlicker() {
    Volume plane = blurred(specimen(4, 1000, 64, 64), 2, 2);
    double mean = Scenes.sum(plane.values()) / plane.values().length;
    // Focus raises the contrast about a level near the mean, and a lamp about the offset.
    double pivot = mean - 0.3 * (mean - OFFSET);
    Volume layers = new Volume(64, 64, 24);
    for (int z = 0; z < layers.length(2); z++) {
      double contrast = z % 3 == 0 ? 1.1 : 1;
      layers.paste(
          Intervals.createMinSize(0, 0, z, 64, 64, 1),
          map(plane, v -> pivot + contrast * (v - pivot)));
    }
    assertFalse(flickers(recorded(layers)));
  }

  private static Volume flickering(int seed) {
    return flickering(blurred(TRUTH, 1.5, 1.5, 2.5), seed);
  }

  /** Under a lamp that jumps by up to 15%. */
  private static Volume flickering(Volume light, int seed) {
    double[] lamp = new Random(seed).doubles(40, 0.85, 1.15).toArray();
    for (int at = 0; at < light.values().length; at++) {
      light.values()[at] *= (float) lamp[at / (64 * 64)];
    }
    return recorded(light);
  }

  private static boolean flickers(Volume stack) {
    return new Defects(Collections.singletonList(stack), Settings.DEFAULTS, TASK).flickers();
  }
}
