package org.mhdm.internal.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import net.imglib2.Interval;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.method.Unchanged;
import org.mhdm.internal.optics.known.Alignment;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.uncertainty.InputNoise;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * One PSF, noise model and stopping step for each channel, shared by all frames, tiles and files.
 */
public final class Model implements Cloneable, Serializable {
  /** The most pixels in a block: a Java array's limit, with room for a method to pad it. */
  static final long LARGEST_BLOCK = 1_500_000_000;

  private static final long serialVersionUID = 1L;

  private final Settings settings;

  /** The first image that was fitted, as the methods saw it. */
  private final ImageInfo fitted;

  /** Whether that image has slices, even if they are restored as planes. */
  private final boolean stack;

  private final boolean tileable;
  private Restorer[] restorers;
  private Findings[] findings;
  private double[] bytesPerPixel;

  /** Null but for channels that are not restored, and whose uncertainty is asked for. */
  private InputNoise[] inputNoises;

  /** For each channel, what is to be said of its known PSF. */
  private final ArrayList<List<Remark>> kernelRemarks = new ArrayList<>();

  /** For each channel, its {@link KnownKernel#shift}. */
  private final double[][] shifts;

  /** The number of images that were fitted. */
  private final int images;

  private Model(Settings settings, ImageSamples samples) {
    this.settings = settings;
    fitted = samples.info;
    stack = samples.inputs.get(0).info().slices() > 1;
    tileable = samples.tileable;
    images = samples.inputs.size();
    restorers = new Restorer[fitted.channels()];
    findings = new Findings[fitted.channels()];
    bytesPerPixel = new double[fitted.channels()];
    shifts = new double[fitted.channels()][];
    inputNoises = new InputNoise[fitted.channels()];
    for (int c = 0; c < restorers.length; c++) {
      restorers[c] = new Unchanged(Remark.copied(), 0, samples.blocks.size().length);
      findings[c] = withShift(c, restorers[c].findings());
      bytesPerPixel[c] = 2 * Float.BYTES;
      kernelRemarks.add(Collections.emptyList());
    }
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
    ImageSamples samples = new ImageSamples(images, settings);
    Model model = new Model(settings, samples);
    samples.inputs.forEach(input -> model.requireFitFor(input.info()));
    List<Integer> chosen = samples.restoredChannels();
    List<Supplier<SampledChannel>> channels = new ArrayList<>();
    chosen.forEach(c -> channels.add(() -> model.read(samples, c, kernel, task)));
    task.report(0, KnownKernel.isPsf(settings) ? "choosing the steps" : "estimating the PSF");
    Iterator<Restorer> found = Methods.of(settings).fitTogether(channels, task).iterator();
    for (int c : chosen) {
      model.restorers[c] = found.next();
      model.findings[c] = model.completed(c, model.restorers[c].findings());
    }
    if (settings.get(Option.UNCERTAINTY)) {
      model.measureUnrestored(samples.blocks, task.part(1, 1));
    }
    return model;
  }

  /** Reads a channel's samples and its known PSF. */
  private SampledChannel read(ImageSamples samples, int c, PixelSource kernel, Task task) {
    Estimator estimator = Methods.of(settings);
    KnownKernel known =
        new KnownKernel(
            settings, kernel, fitted, c, estimator.largestPsf(settings, samples.blocks.size()));
    kernelRemarks.set(c, new ArrayList<>(known.remarks()));
    shifts[c] = known.shift();
    SampledChannel sampled = samples.read(c, known.kernel(), task);
    bytesPerPixel[c] = Float.BYTES * estimator.floatsPerPixel(sampled.channel);
    return sampled;
  }

  /** Adds to a method's findings on a channel what only the pipeline knows. */
  Findings completed(int channel, Findings found) {
    Findings all =
        withShift(channel, found)
            .with(kernelRemarks.get(channel))
            .with(VoxelSize.doubts(fitted, settings));
    if (settings.get(Option.METHOD) != Method.AUTO) {
      all =
          all.with(
              Remark.doubt(
                  "Method paper does not check its result, and often leaves an image worse than it was.",
                  "For pixels that are to be measured or published, set option method to auto."));
    }
    return images > 1 ? all.withEstimate("fitted_on_files", images) : all;
  }

  private Findings withShift(int channel, Findings found) {
    return settings.get(Option.ALIGN_CHANNELS) && channel > 0
        ? Alignment.addTo(found, shifts[channel], stack)
        : found;
  }

  /** Returns a copy in which a channel has a restorer that comes from this or another model. */
  Model withChannel(int channel, Model from, Restorer restorer, Findings found) {
    try {
      Model copy = (Model) super.clone();
      copy.restorers = restorers.clone();
      copy.findings = findings.clone();
      copy.bytesPerPixel = bytesPerPixel.clone();
      copy.inputNoises = inputNoises.clone();
      copy.restorers[channel] = restorer;
      copy.findings[channel] = found;
      copy.bytesPerPixel[channel] = from.bytesPerPixel[channel];
      copy.inputNoises[channel] = from.inputNoises[channel];
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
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
  static String untileable(Settings settings) {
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
