package org.mhdm.internal.fourier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

class TabulationTest {
  @ParameterizedTest
  @EnumSource
  void cuspsHalosAndRingsSurviveInterpolation(Boundary boundary) {
    Psf[] blurs = {
      Psfs.gaussian(2, 1, 3), Psfs.diffraction(0.3), Psfs.halo(1, 40, 0.5), Psfs.defocus(12)
    };
    for (int[] size : new int[][] {{40, 1500}, {33, 129}, {9, 1}, {20, 300, 5}}) {
      Basis basis = new Basis(boundary, size);
      for (Psf blur : blurs) {
        float[] exact =
            blur.sample(basis.frequencies(0), basis.frequencies(1), basis.frequencies(2));
        assertArrayEquals(
            exact, Tabulation.of(basis, blur::row, Task.silent()), 2e-4f, blur.family());
      }
    }
  }

  @Test
  void fewRowsOfALargeImageAreWorkedOut() {
    Psf blur = Psfs.gaussian(2, 2);
    AtomicInteger rows = new AtomicInteger();
    Tabulation.of(
        new Basis(Boundary.MIRROR, 8, 4096),
        (fx, fy, fz, out, offset) -> {
          rows.incrementAndGet();
          blur.row(fx, fy, fz, out, offset);
        },
        Task.silent());
    assertTrue(rows.get() < 4096 / 6, rows + " rows");
  }
}
