package org.mhdm.internal.pipeline;

import net.imglib2.Interval;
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

  /** The channels count as pages only where there is no other axis. */
  private static ImageInfo relabelled(ImageInfo image, Settings settings) {
    if (settings.isDefault(Option.PAGES) || (image.slices() > 1 && image.frames() > 1)) {
      return image;
    }
    int pages = image.slices() * image.frames();
    int channels = pages > 1 || image.rgb() ? image.channels() : 1;
    pages *= image.channels() / channels;
    boolean timeLapse = settings.get(Option.PAGES) == Pages.FRAMES;
    return image.withSizes(
        image.width(), image.height(), timeLapse ? 1 : pages, channels, timeLapse ? pages : 1);
  }

  private static ImageInfo calibrated(ImageInfo image, Settings settings) {
    Double pixel = settings.get(Option.PIXEL_SIZE);
    Double step = settings.get(Option.Z_STEP);
    ImageInfo sized =
        pixel == null
            ? image
            : image.withCalibration(
                pixel, pixel, image.hasZStep() ? image.microns(2) : Double.NaN, Lengths.MICRON);
    if (step == null || image.slices() == 1) {
      return sized;
    } else if (Double.isNaN(sized.microns(0))) {
      throw new MhdmException(
          "Option z_step needs option pixel_size too, since the image has no pixel size.");
    }
    return sized.withZStep(Lengths.convert(step, Lengths.MICRON, sized.unit()));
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
