package org.mhdm.internal.io.ome;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.FoldedAxis;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;

/** Writes the OME-XML of one image whose pages are in ImageJ's order. */
public final class OmeDescription {
  /** The most planes whose times and places are listed. Their text fits a small heap. */
  public static final int MOST_PLANES = 100_000;

  private static final String ANNOTATION = "Annotation:0";
  private static final String SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";

  private final StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");

  private OmeDescription() {}

  /** The image's notes are its description. */
  public static String write(ImageInfo info) {
    OmeDescription out = new OmeDescription();
    Optics optics = info.optics();
    boolean lens = optics.aperture() > 0 || optics.index() > 0;
    out.open("OME")
        .with("xmlns", SCHEMA)
        .with("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
        .with("xsi:schemaLocation", SCHEMA + " " + SCHEMA + "/ome.xsd")
        .then(">");
    if (lens) {
      out.open("Instrument").with("ID", "Instrument:0").then(">");
      out.open("Objective").with("ID", "Objective:0").with("LensNA", optics.aperture());
      out.then("/></Instrument>");
    }
    Acquisition taken = info.acquisition();
    out.open("Image").with("ID", "Image:0").with("Name", taken.name()).then(">");
    if (!taken.date().isEmpty()) {
      out.then("<AcquisitionDate>" + taken.date() + "</AcquisitionDate>");
    }
    out.then("<Description>");
    out.then(escaped(info.notes())).then("</Description>");
    if (lens) {
      out.open("InstrumentRef").with("ID", "Instrument:0").then("/>");
      out.open("ObjectiveSettings")
          .with("ID", "Objective:0")
          .with("RefractiveIndex", optics.index())
          .then("/>");
    }
    out.addPixels(info);
    if (taken.foldedAxes().isEmpty()) {
      out.then("</Image>");
    } else {
      out.open("AnnotationRef").with("ID", ANNOTATION).then("/></Image>");
      out.addModulo(taken.foldedAxes());
    }
    return out.then("</OME>").xml.toString();
  }

  /** Lengths are in micrometres and times in seconds, the units that OME assumes. */
  private void addPixels(ImageInfo info) {
    open("Pixels").with("ID", "Pixels:0").with("DimensionOrder", "XYCZT").with("BigEndian", "true");
    with(
        "Type",
        (info.type() == PixelType.INT8 ? PixelType.INT16 : info.type())
            .name()
            .toLowerCase(Locale.ROOT));
    int[] sizes = {info.width(), info.height(), info.slices(), info.channels(), info.frames()};
    for (int axis = 0; axis < sizes.length; axis++) {
      with("Size" + "XYZCT".charAt(axis), String.valueOf(sizes[axis]));
    }
    for (int axis = 0; axis < (info.hasZStep() ? 3 : 2); axis++) {
      with("PhysicalSize" + "XYZ".charAt(axis), info.microns(axis));
    }
    with("TimeIncrement", info.frameInterval() * Times.seconds(info.timeUnit())).then(">");
    for (int c = 0; c < info.channels(); c++) {
      open("Channel").with("ID", "Channel:0:" + c).with("SamplesPerPixel", "1");
      with("Name", info.channelName(c));
      with("Color", String.valueOf(ChannelColours.of(info, c) << 8 | 0xff));
      with("ExcitationWavelength", info.optics().laser(c));
      with("EmissionWavelength", info.optics().wavelength(c));
      with("AcquisitionMode", OpticsWords.inOme(info.optics().modality())).then("/>");
    }
    open("TiffData").with("IFD", "0");
    with("PlaneCount", String.valueOf(info.planes()));
    then("/>");
    if (Arrays.stream(Quantity.values()).anyMatch(info.acquisition()::has)) {
      IntStream.range(0, Math.min(MOST_PLANES, info.planes()))
          .forEach(plane -> addPlane(info, plane));
    }
    then("</Pixels>");
  }

  private void addPlane(ImageInfo info, int plane) {
    open("Plane").with("TheZ", String.valueOf(info.sliceOf(plane)));
    with("TheT", String.valueOf(info.frameOf(plane)));
    with("TheC", String.valueOf(plane % info.channels()));
    OmeAcquisition.ATTRIBUTES.forEach(
        (quantity, attribute) -> {
          double value = info.acquisition().value(quantity, plane);
          if (!Double.isNaN(value)) {
            with(attribute, String.valueOf(value));
            // OME assumes seconds, and no unit for a position.
            boolean microns =
                OmeAcquisition.isPosition(quantity) && !info.acquisition().lacksUnit(quantity);
            with(attribute + "Unit", microns ? Lengths.MICRON : "");
          }
        });
    then("/>");
  }

  private void addModulo(List<FoldedAxis> axes) {
    then("<StructuredAnnotations>").open("XMLAnnotation").with("ID", ANNOTATION);
    with("Namespace", "openmicroscopy.org/omero/dimension/modulo").then("><Value>");
    open("Modulo")
        .with("namespace", "http://www.openmicroscopy.org/Schemas/Additions/2011-09")
        .then(">");
    for (FoldedAxis axis : axes) {
      open("ModuloAlong" + axis.along);
      axis.attributes().forEach(this::with);
      then(">");
      axis.labels().forEach(label -> then("<Label>" + escaped(label) + "</Label>"));
      then("</ModuloAlong" + axis.along + ">");
    }
    then("</Modulo></Value></XMLAnnotation></StructuredAnnotations>");
  }

  private OmeDescription open(String element) {
    return then("<" + element);
  }

  /** An empty text is left out. */
  private OmeDescription with(String attribute, String text) {
    return text.isEmpty() ? this : then(" " + attribute + "=\"" + escaped(text) + "\"");
  }

  /** And so is a number that is not positive. */
  private OmeDescription with(String attribute, double number) {
    return number > 0 ? with(attribute, String.valueOf(number)) : this;
  }

  private OmeDescription then(String markup) {
    xml.append(markup);
    return this;
  }

  /**
   * A character that XML cannot hold becomes a space. None becomes a numeric reference, since
   * Bio-Formats drops the ampersand of those, and then takes a file with a unit for a plain TIFF.
   */
  private static String escaped(String text) {
    int[] held = text.codePoints().map(code -> isXml(code) ? code : ' ').toArray();
    return new String(held, 0, held.length)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static boolean isXml(int code) {
    return (code >= ' ' || code == '\n' || code == '\t')
        && Character.getType(code) != Character.SURROGATE
        && (code | 1) != 0xffff;
  }
}
