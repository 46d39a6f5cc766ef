package org.mhdm.internal.io.ome;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.text.Lengths;
import org.mhdm.model.Modality;

/** What OME-XML says of an image besides its axes: calibration, channels and the microscope. */
public final class OmeMetadata {
  /** The excitation's wavelength over the emission's, clear of a filter that is named loosely. */
  private static final double LEAST_TWO_PHOTON = 1.2;

  /** The wavelength, in micrometres, beyond which a laser is mostly a two-photon one. */
  private static final double TWO_PHOTON_LASER = 0.7;

  private final OmeXml root;
  private final OmeXml image;
  private final OmeXml pixels;
  private final List<OmeXml> channels;

  public OmeMetadata(OmeXml root, OmeXml image) {
    this.root = root;
    this.image = image;
    pixels = image.child("Pixels");
    channels = pixels.children("Channel");
  }

  /** Returns what a text says of a series, counted from 0. */
  public static OmeMetadata of(String xml, int series) throws IOException {
    OmeXml root = OmeXml.parse(xml);
    List<OmeXml> all = root.children("Image");
    return new OmeMetadata(root, series < all.size() ? all.get(series) : OmeXml.ABSENT);
  }

  /** Adds everything: the microscope, the acquisition and the channels' names and colours. */
  public ImageInfo addTo(ImageInfo sizes) {
    String unit = pixels.text("TimeIncrementUnit");
    ImageInfo info =
        addMicroscopeTo(sizes)
            .withFrameInterval(
                Numbers.positive(pixels.number("TimeIncrement", 0), 0),
                unit.isEmpty() || unit.equals("s") ? "sec" : unit)
            .withAcquisition(acquisition(sizes))
            .withNotes(image.child("Description").content());
    return channels.size() == info.channels() ? withNames(withColours(info)) : info;
  }

  /** Adds the voxel size and the optics. */
  public ImageInfo addMicroscopeTo(ImageInfo info) {
    return withCalibration(info).withOptics(optics(info));
  }

  /** Returns when and where the planes of an image with these sizes were taken. */
  public Acquisition acquisition(ImageInfo sizes) {
    return OmeAcquisition.read(root, image, sizes);
  }

  /** Returns whether an image has all the channels, slices and frames that are described. */
  public boolean hasAxesOf(ImageInfo info) {
    return pixels.number("SizeC", 1) == info.channels()
        && pixels.number("SizeZ", 1) == info.slices()
        && pixels.number("SizeT", 1) == info.frames();
  }

  private ImageInfo withCalibration(ImageInfo info) {
    double width = pixels.microns("PhysicalSizeX", Lengths.MICRON);
    double height = Numbers.positive(pixels.microns("PhysicalSizeY", Lengths.MICRON), width);
    double spacing = pixels.microns("PhysicalSizeZ", Lengths.MICRON);
    return Double.isNaN(width)
        ? info
        : info.withCalibration(width, height, spacing, Lengths.MICRON);
  }

  /**
   * A channel's colour is red, green, blue and alpha in the bytes of one number. One of several
   * that has none takes that of its emission.
   */
  private ImageInfo withColours(ImageInfo info) {
    List<byte[]> luts = new ArrayList<>();
    for (OmeXml channel : channels) {
      double emission = info.optics().wavelength(luts.size());
      if (!channel.text("Color").isEmpty()) {
        luts.add(ChannelColours.lut((int) ((long) channel.number("Color", -1) >> 8)));
      } else if (emission > 0 && channels.size() > 1) {
        luts.add(ChannelColours.lut(ChannelColours.ofEmission(emission)));
      } else {
        return info;
      }
    }
    return info.rgb() ? info : info.withLuts(luts);
  }

  private ImageInfo withNames(ImageInfo info) {
    return info.withChannelNames(
        channels.stream().map(channel -> channel.text("Name")).collect(Collectors.toList()));
  }

  private Optics optics(ImageInfo info) {
    OmeXml settings = image.child("ObjectiveSettings");
    OmeXml objective = objective(settings.text("ID"));
    return new Optics(
            modality(),
            Numbers.positive(objective.number("LensNA", 0), Double.NaN),
            Numbers.positive(
                settings.number("RefractiveIndex", 0),
                OpticsWords.index(objective.text("Immersion"))))
        .withChannels(
            nanometres("EmissionWavelength", info), nanometres("ExcitationWavelength", info))
        .withModalityInferred(
            channels.stream().allMatch(channel -> channel.text("AcquisitionMode").isEmpty()))
        .withSuperResolution(
            channels.stream()
                .anyMatch(
                    channel -> OpticsWords.isSuperResolution(channel.text("AcquisitionMode"))));
  }

  /** Returns a wavelength of each of the image's present channels. */
  private double[] nanometres(String attribute, ImageInfo info) {
    return InfoOptics.ofChannels(
        channels.stream()
            .mapToDouble(
                channel -> Numbers.positive(1000 * channel.microns(attribute, "nm"), Double.NaN))
            .toArray(),
        info);
  }

  /** The one that the image names, or else the only one. */
  private OmeXml objective(String id) {
    List<OmeXml> all = new ArrayList<>();
    for (OmeXml instrument : root.children("Instrument")) {
      all.addAll(instrument.children("Objective"));
    }
    for (OmeXml objective : all) {
      if (all.size() == 1 || (!id.isEmpty() && objective.text("ID").equals(id))) {
        return objective;
      }
    }
    return OmeXml.ABSENT;
  }

  /** Known only where all channels agree. */
  private Modality modality() {
    Modality common = null;
    for (OmeXml channel : channels) {
      Modality modality = modality(channel);
      common = common == null || common == modality ? modality : Modality.UNKNOWN;
    }
    return common == null ? Modality.UNKNOWN : common;
  }

  /** LIF, LSM and OIB name no mode, but a pinhole. Only two photons excite with the longer wave. */
  private static Modality modality(OmeXml channel) {
    String mode = channel.text("AcquisitionMode");
    Modality named =
        mode.isEmpty() && channel.number("PinholeSize", 0) > 0
            ? Modality.CONFOCAL
            : OpticsWords.modality(mode);
    double emission = channel.microns("EmissionWavelength", "nm");
    return named == Modality.CONFOCAL
            && channel.microns("ExcitationWavelength", "nm")
                > (emission > 0 ? LEAST_TWO_PHOTON * emission : TWO_PHOTON_LASER)
        ? Modality.TWO_PHOTON
        : named;
  }
}
