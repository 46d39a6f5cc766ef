package org.mhdm;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiFunction;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.image.imglib.ImgAxes;
import org.mhdm.internal.image.imglib.ImgSource;
import org.mhdm.internal.image.imglib.Imgs;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.pipeline.StepAxis;
import org.mhdm.internal.report.Report;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Progress;

/**
 * The result of {@link Mhdm#deconvolve}. Its images start at 0 and have the input's axes; channels
 * and steps are counted from 0. The four lists of steps are computed anew at each call, under the
 * run's watcher.
 */
public final class Restoration extends Estimate {
  private final MemoryImage input;
  private final ImgAxes axes;
  private final Model model;
  private final Progress progress;
  private final ImageInfo kernel;
  private final Img<FloatType> restored;

  /** Null where it was not asked for. */
  private final Img<FloatType> uncertainty;

  Restoration(
      MemoryImage input,
      ImgAxes axes,
      Model model,
      MemoryOutputs outputs,
      Report report,
      Progress progress) {
    super(report, outputs.get(Product.PSF));
    this.input = input;
    this.axes = axes;
    this.model = model;
    this.progress = progress;
    kernel = outputs.get(Product.PSF).info();
    restored = image(outputs.get(Product.RESTORED)::volume);
    MemoryImage map = outputs.get(Product.UNCERTAINTY);
    uncertainty = map == null ? null : image(map::volume);
  }

  /** The restored image, in the input's units. */
  public Img<FloatType> restored() {
    return restored;
  }

  /**
   * The standard deviation that the noise leaves in each voxel of the restored image, in its units.
   * It is NaN where a voxel was masked, or no noise could be measured.
   *
   * @throws MhdmException unless the run had {@link org.mhdm.model.Option#UNCERTAINTY}
   */
  public Img<FloatType> uncertainty() {
    if (uncertainty == null) {
      throw new MhdmException("There is no uncertainty map, since option uncertainty was off.");
    }
    return uncertainty;
  }

  /** u_n, which sum to the restored image. */
  public List<Img<FloatType>> imageScales() {
    return steps(Product.IMAGE_SCALES);
  }

  /** U_n, the running sums of u_n. */
  public List<Img<FloatType>> imageIterates() {
    return steps(Product.IMAGE_ITERATES);
  }

  /** k_n, which sum to the PSF. */
  public List<Img<FloatType>> kernelScales() {
    return steps(Product.KERNEL_SCALES);
  }

  /** K_n, the running sums of k_n. */
  public List<Img<FloatType>> kernelIterates() {
    return steps(Product.KERNEL_ITERATES);
  }

  private List<Img<FloatType>> steps(Product product) {
    MemoryOutputs outputs = new MemoryOutputs();
    Pipeline.apply(
        report.name(),
        input,
        model,
        EnumSet.of(product),
        outputs,
        Pipeline.task(model.settings(), progress));
    StepAxis axis = new StepAxis(product.isKernel() ? kernel : report.image(), model.steps());
    List<Img<FloatType>> pictures = new ArrayList<>();
    for (int n = 0; n < model.steps(); n++) {
      int step = n;
      BiFunction<Integer, Integer, Volume> volumes =
          (channel, frame) -> axis.read(outputs.get(product), step, channel, frame);
      pictures.add(product.isKernel() ? Imgs.img(kernel, 2, volumes) : image(volumes));
    }
    return pictures;
  }

  /** An image of the input's shape, also where its third axis was taken for time. */
  private Img<FloatType> image(BiFunction<Integer, Integer, Volume> volumes) {
    ImageInfo info = report.image();
    if (axes.isPlain() && info.slices() == input.info().slices()) {
      return Imgs.img(info, axes.count(), volumes);
    }
    Img<FloatType> image = axes.createAlike();
    PixelSink sink = new ImgSource(image, axes, info);
    for (int i = 0; i < info.channels() * info.frames(); i++) {
      int channel = i % info.channels();
      sink.write(
          channel,
          i / info.channels(),
          info.interval(),
          volumes.apply(channel, i / info.channels()));
    }
    return image;
  }
}
