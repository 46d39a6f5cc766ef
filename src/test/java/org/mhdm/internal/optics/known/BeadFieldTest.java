package org.mhdm.internal.optics.known;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.verdict.Remark;

class BeadFieldTest {
  @Test
  void singleBeadsAreAlignedAndAveragedAndTheRestDropped() {
    double[][] beads = {
      {20.3, 21.6, 11.4},
      {70.5, 25.2, 12.7},
      {30.8, 72.1, 13},
      {72, 70, 12},
      {74.5, 71, 12},
      {50, 1, 12},
      {95, 48, 0}
    };
    Volume field = new Volume(110, 100, 25);
    Random random = new Random(1);
    for (int i = 0; i < field.values().length; i++) {
      double light = 100;
      for (double[] bead : beads) {
        double square = 0;
        for (int axis = 0; axis < 3; axis++) {
          square +=
              Math.pow((Grids.position(field, i, axis) - bead[axis]) / (axis < 2 ? 1.5 : 2.5), 2);
        }
        light += 2000 * Math.exp(-square / 2);
      }
      field.values()[i] = (float) (light + Math.sqrt(light) * random.nextGaussian());
    }
    List<Remark> remarks = new ArrayList<>();
    Volume kernel =
        Grids.normalise(Grids.resize(centred(new MeasuredPsf(field, remarks::add)), 13, 13, 21));
    assertTrue(
        remarks.get(0).toString().startsWith("The PSF is the mean of 3 of its 6 beads"),
        remarks.toString());
    assertEquals(Collections.emptyList(), Remark.warnings(remarks));
    Volume truth = TheoreticalPsf.gaussian(kernel.shape(), 1.5, 1.5, 2.5);
    assertArrayEquals(
        truth.values(), kernel.values(), 0.04f * truth.values()[Grids.brightest(truth)]);
  }

  private static Volume centred(MeasuredPsf psf) {
    return psf.kernel(psf.centre(false, false), new double[] {1, 1, 1}, false);
  }
}
