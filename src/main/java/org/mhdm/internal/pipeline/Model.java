package org.mhdm.internal.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.imglib2.Interval;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.ChannelChoice;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.method.Unchanged;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.uncertainty.InputNoise;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Boundary;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * One PSF, noise model and stopping step for each channel, shared by all frames, tiles and files.
 */
public final class Model implements Serializable {
  /** The most pixels in a block: a Java array's limit, with room for a method to pad it. */
  static final long LARGEST_BLOCK = 1_500_000_000;

  private static final long serialVersionUID = 1L;

  private final Settings settings;

  /** The first image that was fitted, as the methods saw it. */
  private final ImageInfo fitted;

  private final boolean tileable;
  private final Restorer[] restorers;
  private final Findings[] findings;
  private final double[] bytesPerPixel;

  /** Null but for channels that are not restored, and whose uncertainty is asked for. */
  private final InputNoise[] inputNoises;

  private Model(Settings settings, ImageInfo first) {
    this.settings = settings;
    fitted =
        settings.get(Option.SLICE_BY_SLICE)
            ? first.withSizes(first.width(), first.height(), 1, first.channels(), first.frames())
            : first;
    tileable = Methods.of(settings).isLocal() && settings.get(Option.BOUNDARY) == Boundary.MIRROR;
    restorers = new Restorer[first.channels()];
    findings = new Findings[first.channels()];
    bytesPerPixel = new double[first.channels()];
    inputNoises = new InputNoise[first.channels()];
  }

  /** Fits on one image, or on several that are to share their PSF. */
  public static Model fit(List<? extends PixelSource> images, Settings settings, Task task) {
    return fit(images, settings, null, task);
  }

  /**
   * Fits with the picture that {@link KnownKernel#named} names, which is null where it names none.
   */
  public static Model fit(
      List<? extends PixelSource> images, Settings settings, PixelSource kernel, Task task) {
    List<Input> inputs = new ArrayList<>();
    images.forEach(image -> inputs.add(new Input(image, settings)));
    Model model = new Model(settings, inputs.get(0).info());
    inputs.forEach(input -> model.requireFitFor(input.info()));
    Estimator estimator = Methods.of(settings);
    Samples samples = new Samples(inputs, model.planes(), !model.tileable);
    if (samples.blockPixels() > LARGEST_BLOCK) {
      throw new MhdmException(
          model.untileable() + " takes at most " + LARGEST_BLOCK + " pixels in a plane or volume.");
    }
    int channels = model.restorers.length;
    ChannelChoice choice = new ChannelChoice(settings, channels);
    for (int c = 0; c < channels; c++) {
      if (!choice.has(c)) {
        model.restorers[c] = new Unchanged(Remark.copied(), 0, samples.size().length);
        model.findings[c] = model.restorers[c].findings();
        model.bytesPerPixel[c] = 2 * Float.BYTES;
        continue;
      }
      KnownKernel known =
          new KnownKernel(
              settings, kernel, model.fitted, c, estimator.largestPsf(settings, samples.size()));
      Channel channel = new Channel(settings, model.fitted, c, known.kernel());
      model.bytesPerPixel[c] = Float.BYTES * estimator.floatsPerPixel(channel);
      double needed =
          model.bytesPerPixel[c] * samples.blockPixels()
              + Float.BYTES * (double) (samples.pixels() - samples.blockPixels());
      // A method that is not local keeps image-sized arrays for every channel.
      needed *= estimator.isLocal() ? 1 : channels - c;
      Memory.require(
          needed,
          Memory.available(needed),
          model.tileable ? "Estimating the PSF" : model.untileable());
      Task part = task.part(c / (double) channels, (c + 1.0) / channels);
      part.report(0, KnownKernel.isPsf(settings) ? "choosing the steps" : "estimating the PSF");
      List<Samples.Sample> chosen = samples.read(c, part);
      model.restorers[c] =
          estimator.fit(
              channel.sampledAt(chosen.stream().mapToInt(sample -> sample.firstSlice).toArray()),
              chosen.stream().map(sample -> sample.block).collect(Collectors.toList()),
              part);
      model.findings[c] =
          model
              .restorers[c]
              .findings()
              .with(known.remarks())
              .with(VoxelSize.doubts(model.fitted, settings));
      if (settings.get(Option.METHOD) != Method.AUTO) {
        model.findings[c] =
            model.findings[c].with(
                Remark.doubt(
                    "Method paper does not check its result, and often leaves an image worse than it was.",
                    "For pixels that are to be measured or published, use method auto."));
      }
      if (images.size() > 1) {
        model.findings[c] = model.findings[c].withEstimate("fitted_on_files", images.size());
      }
    }
    if (settings.get(Option.UNCERTAINTY)) {
      model.measureUnrestored(samples, task.part(1, 1));
    }
    return model;
  }

  /** Measures the noise of each channel that is copied or left unchanged. */
  private void measureUnrestored(Samples samples, Task task) {
    // A copied channel need not be dark where the restored ones are.
    Settings plain = settings.with(Option.DARK_SPECIMEN, null);
    for (int c = 0; c < restorers.length; c++) {
      if (findings[c].stop() == Stop.NOTHING_TO_RESTORE) {
        List<Volume> blocks = new ArrayList<>();
        samples.read(c, task).forEach(sample -> blocks.add(sample.block));
        inputNoises[c] = new InputNoise(new Channel(plain, fitted, c, null), blocks, task);
      }
    }
  }

  public Settings settings() {
    return settings;
  }

  /** What was found in each channel. */
  public List<Findings> findings() {
    return Arrays.asList(findings.clone());
  }

  /** The pictures in each of the four stacks: as many as the channel with the most scales has. */
  public int steps() {
    int steps = 0;
    for (Restorer restorer : restorers) {
      steps = Math.max(steps, restorer.findings().scales());
    }
    return steps;
  }

  /** Refuses an image that this model says nothing about. */
  void requireFitFor(ImageInfo info) {
    boolean planes = info.slices() == 1 || settings.get(Option.SLICE_BY_SLICE);
    if (info.channels() != fitted.channels() || planes != planes()) {
      throw new MhdmException(
          "Images that share a PSF must have the same channels, and be all planes or all stacks.");
    }
    for (int axis = 0; axis < (planes ? 2 : 3); axis++) {
      if (!tileable && info.interval().dimension(axis) != fitted.interval().dimension(axis)) {
        throw new MhdmException(
            "With this method or periodic borders, images that share a PSF must have one size.");
      }
      if (!info.unit().equals(fitted.unit())
          || Math.abs(info.spacing(axis) / fitted.spacing(axis) - 1) > 0.01) {
        throw new MhdmException("Images that share a PSF must have the same pixel size.");
      }
    }
  }

  /** Whether planes are restored, and not volumes. */
  boolean planes() {
    return fitted.slices() == 1;
  }

  /** The plane or volume, at this slice of an image, that is restored as one. */
  Interval whole(ImageInfo image, int slice) {
    return planes() ? Grids.slice(image.interval(), slice) : image.interval();
  }

  /** Whether a part of the image can be restored without the rest. */
  public boolean tileable() {
    return tileable;
  }

  /** The subject of a sentence on why an image must be held whole. */
  String untileable() {
    return Methods.of(settings).isLocal()
        ? "A run with periodic borders cannot be tiled, and"
        : "Method " + settings.text(Option.METHOD) + " cannot be tiled, and";
  }

  /** The noise of a channel that is not restored, where the settings ask for it; or null. */
  InputNoise inputNoise(int channel) {
    return inputNoises[channel];
  }

  Restorer restorer(int channel) {
    return restorers[channel];
  }

  /**
   * The bytes that restoring takes for each pixel of a block. A method that is not local has them.
   */
  double bytesPerPixel(int channel) {
    return Methods.of(settings).isLocal() ? bytesPerPixel[channel] : 2 * Float.BYTES;
  }
}
