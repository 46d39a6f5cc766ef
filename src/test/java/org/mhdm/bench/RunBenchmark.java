package org.mhdm.bench;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.Mhdm;
import org.mhdm.Restoration;
import org.mhdm.model.Boundary;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Whole runs through the public API, from the image to the restored image and its PSF. */
@State(Scope.Benchmark)
public class RunBenchmark {
  static final int PAPER_STEPS = 15;

  @Param("2048")
  public int side;

  @Param("2")
  public int threads;

  private Img<FloatType> image;

  @Setup
  public void makeImage() {
    image = Pictures.square(side);
  }

  @Benchmark
  public Restoration paperMirrored() {
    return paper(Boundary.MIRROR);
  }

  @Benchmark
  public Restoration paperPeriodic() {
    return paper(Boundary.PERIODIC);
  }

  private Restoration paper(Boundary boundary) {
    return run(
        Settings.DEFAULTS
            .with(Option.METHOD, Method.PAPER)
            .with(Option.STEPS, PAPER_STEPS)
            .with(Option.BOUNDARY, boundary));
  }

  private Restoration run(Settings settings) {
    Restoration result = new Mhdm(settings.with(Option.THREADS, threads)).deconvolve(image);
    Pictures.requireRestored(result.residuals(0).length);
    return result;
  }
}
