package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.spectrum.PowerSpectrum;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;

/**
 * Makes synthetic specimens with values of about 1, blurs them, adds noise, and fits the result.
 */
final class Bench {

  static final Task TASK = Task.silent();
  static final int SIDE = 256;

  private Bench() {}

  /**
   * Returns a "dead leaves" image: random discs of all sizes that cover one another. Its spectrum
   * falls with frequency as that of a natural image does.
   */
  static Volume deadLeaves(long seed) {
    Random random = new Random(seed);
    Volume image = new Volume(SIDE, SIDE);
    for (int leaf = 0; leaf < 12000; leaf++) {
      double radius = 1.5 / Math.sqrt(0.001 + random.nextDouble());
      disc(
          image,
          SIDE * random.nextDouble(),
          SIDE * random.nextDouble(),
          radius,
          random.nextDouble());
    }
    return image;
  }

  /** Paints a disc with an antialiased rim over the image. */
  static void disc(Volume image, double cx, double cy, double radius, double value) {
    for (int y = (int) Math.max(0, cy - radius); y < Math.min(SIDE, cy + radius + 1); y++) {
      for (int x = (int) Math.max(0, cx - radius); x < Math.min(SIDE, cx + radius + 1); x++) {
        double cover = Math.max(0, Math.min(1, radius - Math.hypot(x - cx, y - cy)));
        image.values()[y * SIDE + x] += (float) (cover * (value - image.values()[y * SIDE + x]));
      }
    }
  }

  static Volume plane(DoubleBinaryOperator value) {
    Volume image = new Volume(SIDE, SIDE);
    for (int at = 0; at < SIDE * SIDE; at++) {
      int y = at / SIDE;
      image.values()[at] = (float) value.applyAsDouble(at % SIDE, y);
    }
    return image;
  }

  static Volume blurred(Volume image, Psf blur) {
    return blurred(image, blur, Boundary.MIRROR);
  }

  static Volume blurred(Volume image, Psf blur, Boundary boundary) {
    Basis basis = new Basis(boundary, image.shape());
    float[] otf = blur.sample(basis.frequencies(0), basis.frequencies(1), basis.frequencies(2));
    float[] values = image.values().clone();
    basis.forward(values, TASK);
    for (int i = 0; i < values.length; i++) {
      values[i] *= otf[i];
    }
    basis.inverse(values, TASK);
    return new Volume(values, image.shape());
  }

  static Volume noisy(Volume image, double deviation) {
    Random random = new Random(7);
    Volume noisy = image.copy();
    for (int i = 0; i < noisy.values().length; i++) {
      noisy.values()[i] += (float) (deviation * random.nextGaussian());
    }
    return noisy;
  }

  /** Returns the specimen blurred, with white noise of standard deviation 0.01 added. */
  static Volume seen(Volume specimen, Psf blur) {
    return noisy(blurred(specimen, blur), 0.01);
  }

  /** Returns the samples' pooled spectrum, with the noise's correlation measured from them. */
  static SpectrumBins spectrum(Boundary boundary, Volume... samples) {
    List<Volume> all = Arrays.asList(samples);
    double[] shares = all.stream().mapToDouble(sample -> 1).toArray();
    CameraNoise camera =
        new CameraNoise(
            all.stream().map(Volume::copy).collect(Collectors.toList()),
            Math.sqrt(Grids.variance(samples[0])),
            TASK);
    return new SpectrumBins(PowerSpectrum.of(all, shares, boundary, TASK), camera.correlation());
  }

  static BlurFit fit(Volume... samples) {
    return fit(Family.AUTO, Boundary.MIRROR, samples);
  }

  static BlurFit fit(Family family, Boundary boundary, Volume... samples) {
    return BlurFit.of(spectrum(boundary, samples), Arrays.asList(samples), family, TASK);
  }

  /** Returns whether any of a fit's remarks contains the given words. */
  static boolean warns(BlurFit fit, String words) {
    return fit.remarks().toString().contains(words);
  }
}
