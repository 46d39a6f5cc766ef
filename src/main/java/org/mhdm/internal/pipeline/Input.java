package org.mhdm.internal.pipeline;

import java.util.List;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

/** An image as the settings say to see it: with their word on its pages and on the microscope. */
public final class Input implements PixelSource {
  private final PixelSource source;
  private final boolean pagesAreFrames;
  private final ImageInfo info;

  public Input(PixelSource source, Settings settings) {
    this.source = source;
    ImageInfo given = source.info();
    pagesAreFrames =
        settings.get(Option.PAGES) == Pages.FRAMES && given.frames() == 1 && given.slices() > 1;
    if (pagesAreFrames && !given.axesGuessed()) {
      throw new MhdmException(
          "Option pages is for unlabelled pages, but this image's are labelled as slices."
              + " Option slice_by_slice restores them one by one.");
    }
    ImageInfo shaped =
        pagesAreFrames
            ? given.withSizes(given.width(), given.height(), 1, given.channels(), given.slices())
            : given;
    info = shaped.withOptics(hints(given, settings));
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Box box) {
    return pagesAreFrames
        ? source.read(
            channel, 0, new Box(box.min(0), box.min(1), frame, box.size(0), box.size(1), 1))
        : source.read(channel, frame, box);
  }

  private static Optics hints(ImageInfo info, Settings settings) {
    Optics known = info.optics();
    List<Double> given = settings.get(Option.WAVELENGTH);
    if (given != null && given.size() != 1 && given.size() != info.channels()) {
      throw new MhdmException(
          "Option wavelength has "
              + given.size()
              + " values, but the image has "
              + info.channels()
              + (info.channels() == 1 ? " channel." : " channels."));
    }
    double[] wavelengths = new double[info.channels()];
    for (int c = 0; c < wavelengths.length; c++) {
      wavelengths[c] = given == null ? known.wavelength(c) : given.get(c % given.size());
    }
    return new Optics(
        settings.isDefault(Option.MODALITY) ? known.modality() : settings.get(Option.MODALITY),
        settings.isDefault(Option.NA) ? known.aperture() : settings.get(Option.NA),
        settings.isDefault(Option.IMMERSION) ? known.index() : settings.get(Option.IMMERSION),
        wavelengths);
  }
}
