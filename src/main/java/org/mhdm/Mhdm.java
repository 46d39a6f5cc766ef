package org.mhdm;

import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.function.UnaryOperator;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.imglib.ImgAxes;
import org.mhdm.internal.image.imglib.ImgSource;
import org.mhdm.internal.image.imglib.Imgs;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Deconvolves images. Immutable: each {@code with} method returns a copy. */
public final class Mhdm {
  private final Settings settings;
  private MemoryImage kernel;
  private Progress progress = Progress.NONE;
  private UnaryOperator<ImageInfo> calibration = UnaryOperator.identity();

  public Mhdm(Settings settings) {
    this.settings = Objects.requireNonNull(settings);
  }

  /** Reports to the watcher, which can also cancel the run. */
  public Mhdm withProgress(Progress watcher) {
    Mhdm copy = copy(settings);
    copy.progress = Objects.requireNonNull(watcher);
    return copy;
  }

  /** Gives the voxel's size in micrometres, which optical hints need and widths are reported in. */
  public Mhdm withVoxelSize(double width, double height, double depth) {
    Mhdm copy = copy(settings);
    copy.calibration = microns(width, height, depth);
    return copy;
  }

  /**
   * Gives the PSF, at the image's voxel size, for a run that is not blind. It is copied, and may be
   * a raw picture of a bead.
   *
   * @param psf its axes are x, y and then, as far as it has them, z and channel
   */
  public Mhdm withPsf(RandomAccessibleInterval<? extends RealType<?>> psf) {
    return withKernel(Option.PSF, Imgs.copy(psf, UnaryOperator.identity()));
  }

  /**
   * Gives a PSF with a voxel size of its own, in micrometres. The image then needs {@link
   * #withVoxelSize}.
   */
  public Mhdm withPsf(
      RandomAccessibleInterval<? extends RealType<?>> psf,
      double width,
      double height,
      double depth) {
    return withKernel(Option.PSF, Imgs.copy(psf, microns(width, height, depth)));
  }

  /**
   * Gives the paper's blind methods a kernel whose phase is trusted. Its magnitude is estimated.
   */
  public Mhdm withPhase(RandomAccessibleInterval<? extends RealType<?>> kernel) {
    return withKernel(Option.PHASE, Imgs.copy(kernel, UnaryOperator.identity()));
  }

  /**
   * Restores an image, which is copied and never changed.
   *
   * @param image its axes are x, y and then, as far as it has them, z, channel and time. Those of
   *     an ImageJ2 {@code ImgPlus} or {@code Dataset} are what it says, with its calibration.
   * @throws MhdmException where the image or the settings do not allow a run
   * @throws java.util.concurrent.CancellationException where the watcher cancelled it
   */
  public Restoration deconvolve(RandomAccessibleInterval<? extends RealType<?>> image) {
    MemoryImage input = Imgs.copy(image, calibration);
    Task task = Pipeline.task(settings, progress);
    Model model = fit(input, task);
    MemoryOutputs outputs = new MemoryOutputs();
    Report report = apply(input, model, outputs, task);
    return new Restoration(input, new ImgAxes(image), model, outputs, report, progress);
  }

  /**
   * Restores an image into another of the same dimensions. Both are visited piece by piece, from
   * one thread at a time, so they may be lazy and larger than the heap. A run that fails or is
   * cancelled leaves the target partly written. Option {@code uncertainty} is passed over, since
   * there is no image to hold the map.
   *
   * @param image as for {@link #deconvolve(RandomAccessibleInterval)}, but not copied
   * @param target shares no pixels with the image; a whole-number type takes its nearest values
   */
  public Estimate deconvolve(
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> target) {
    requireTarget(image, target);
    return copy(settings.with(Option.UNCERTAINTY, false)).restoreInto(image, target, null);
  }

  /**
   * As {@link #deconvolve(RandomAccessibleInterval, RandomAccessibleInterval)}, and also fills a
   * third image with the {@link Restoration#uncertainty}, whether or not the settings ask for it.
   *
   * @param uncertainty has the image's dimensions, and shares no pixels with it or the target
   */
  public Estimate deconvolve(
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> target,
      RandomAccessibleInterval<FloatType> uncertainty) {
    requireTarget(image, target);
    if (!isAnotherAlike(image, uncertainty) || !isAnotherAlike(target, uncertainty)) {
      throw new MhdmException("The uncertainty must be a third image of the same dimensions.");
    }
    return copy(settings.with(Option.UNCERTAINTY, true)).restoreInto(image, target, uncertainty);
  }

  private static void requireTarget(Interval image, Interval target) {
    if (!isAnotherAlike(image, target)) {
      throw new MhdmException("The target must be another image of the same dimensions.");
    }
  }

  private static boolean isAnotherAlike(Interval image, Interval other) {
    return !image.equals(other)
        && Arrays.equals(image.dimensionsAsLongArray(), other.dimensionsAsLongArray());
  }

  private Estimate restoreInto(
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> target,
      RandomAccessibleInterval<FloatType> uncertainty) {
    ImgAxes axes = new ImgAxes(image);
    PixelSource input = new ImgSource(image, axes, calibration.apply(axes.info()));
    Task task = Pipeline.task(settings, progress);
    MemoryOutputs kernels = new MemoryOutputs();
    Outputs outputs =
        new Outputs() {
          @Override
          public PixelSink open(Product product, ImageInfo info) {
            return product.isKernel()
                ? kernels.open(product, info)
                : new ImgSource(product == Product.UNCERTAINTY ? uncertainty : target, axes, info);
          }

          @Override
          public boolean inMemory() {
            return false;
          }
        };
    return new Estimate(apply(input, fit(input, task), outputs, task), kernels.get(Product.PSF));
  }

  private Model fit(PixelSource input, Task task) {
    return Model.fit(
        Collections.singletonList(input), settings, kernel, task.part(0, Pipeline.FIT));
  }

  private static Report apply(PixelSource input, Model model, Outputs outputs, Task task) {
    return Pipeline.apply(
        "image",
        input,
        model,
        Product.of(model.settings().with(Option.SCALES, false)),
        outputs,
        task.part(Pipeline.FIT, 1));
  }

  private Mhdm withKernel(Option<String> role, MemoryImage picture) {
    Mhdm copy =
        copy(settings.isDefault(role) ? settings.with(role, "(an image in memory)") : settings);
    copy.kernel = picture;
    return copy;
  }

  private static UnaryOperator<ImageInfo> microns(double width, double height, double depth) {
    if (!(width > 0 && height > 0 && depth > 0 && Double.isFinite(width + height + depth))) {
      throw new MhdmException("The voxel's size must be above 0 along each axis.");
    }
    return info -> info.withCalibration(width, height, depth, "µm");
  }

  private Mhdm copy(Settings changed) {
    Mhdm copy = new Mhdm(changed);
    copy.kernel = kernel;
    copy.progress = progress;
    copy.calibration = calibration;
    return copy;
  }
}
