package org.mhdm.internal.pipeline;

import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import org.mhdm.internal.image.Acquisition.FoldedAxis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.ChannelChoice;
import org.mhdm.internal.text.Lengths;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

/** An image as the settings say to see it: with their word on its axes, voxel and microscope. */
public final class Input implements PixelSource {
  private final PixelSource source;
  private final ImageInfo given;
  private final ImageInfo info;

  public Input(PixelSource source, Settings settings) {
    this.source = source;
    given = source.info();
    ImageInfo shaped = calibrated(relabelled(given, settings), settings);
    requireOneView(shaped, settings);
    info = shaped.withOptics(hints(shaped, settings));
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Interval interval) {
    if (info.slices() == given.slices() && info.frames() == given.frames()) {
      return source.read(channel, frame, interval);
    }
    Volume volume = new Volume(interval);
    int area = (int) interval.dimension(0) * (int) interval.dimension(1);
    for (int z = 0; z < interval.dimension(2); z++) {
      // A plane keeps its place in ImageJ's order.
      int plane = info.plane(channel, (int) interval.min(2) + z, frame);
      int stack = plane / given.channels();
      Interval page = Grids.slices(interval, stack % given.slices(), 1);
      System.arraycopy(
          source.read(plane % given.channels(), stack / given.slices(), page).values(),
          0,
          volume.values(),
          z * area,
          area);
    }
    return volume;
  }

  @Override
  public Optional<String> gaps(int channel) {
    return info.channels() == given.channels()
        ? source.gaps(channel)
        : IntStream.range(0, given.channels())
            .mapToObj(source::gaps)
            .filter(Optional::isPresent)
            .findFirst()
            .orElse(Optional.empty());
  }

  /** The channels count as pages only where there is no other axis. */
  private static ImageInfo relabelled(ImageInfo image, Settings settings) {
    if (settings.isDefault(Option.PAGES) || (image.slices() > 1 && image.frames() > 1)) {
      return image;
    }
    int pages = image.slices() * image.frames();
    int channels = pages > 1 || image.rgb() ? image.channels() : 1;
    pages *= image.channels() / channels;
    boolean timeLapse = settings.get(Option.PAGES) == Pages.FRAMES;
    return image
        .withSizes(
            image.width(), image.height(), timeLapse ? 1 : pages, channels, timeLapse ? pages : 1)
        .withIntervalOfTimes();
  }

  private static ImageInfo calibrated(ImageInfo image, Settings settings) {
    Double pixel = settings.get(Option.PIXEL_SIZE);
    Double height = settings.get(Option.PIXEL_HEIGHT);
    ImageInfo sized = image;
    if (pixel != null || height != null) {
      double width = pixel != null ? pixel : image.microns(0);
      requirePixelSize(width, Option.PIXEL_HEIGHT);
      sized =
          image.withCalibration(
              width,
              height != null ? height : width,
              image.hasZStep() ? image.microns(2) : Double.NaN,
              Lengths.MICRON);
    }
    if (settings.isDefault(Option.Z_STEP) || image.slices() == 1) {
      return sized.withStepOfPositions();
    }
    requirePixelSize(sized.microns(0), Option.Z_STEP);
    return sized.withZStep(
        Lengths.convert(settings.get(Option.Z_STEP), Lengths.MICRON, sized.unit()));
  }

  private static void requirePixelSize(double microns, Option<Double> given) {
    if (Double.isNaN(microns)) {
      throw new MhdmException(
          "Option " + given + " needs option pixel_size too, since the image has no pixel size.");
    }
  }

  /** Refuses to restore as one volume the slices of several views, phases or tiles. */
  private static void requireOneView(ImageInfo image, Settings settings) {
    for (FoldedAxis axis : image.acquisition().foldedAxes()) {
      if (axis.along == 'Z' && image.slices() > 1 && !settings.get(Option.SLICE_BY_SLICE)) {
        throw new MhdmException(
            "The slices are not one volume, since a further axis ("
                + axis.type()
                + ") is folded into z. Save each as a stack of its own, or set option slice_by_slice.");
      }
    }
  }

  private static Optics hints(ImageInfo info, Settings settings) {
    ChannelChoice channels = new ChannelChoice(settings, info.channels());
    return new Optics(
            settings.get(Option.MODALITY),
            settings.isDefault(Option.NA) ? Double.NaN : settings.get(Option.NA),
            settings.isDefault(Option.IMMERSION) ? Double.NaN : settings.get(Option.IMMERSION))
        .withChannels(channels.values(Option.WAVELENGTH), channels.values(Option.EXCITATION))
        .or(info.optics(), info.channels());
  }
}
