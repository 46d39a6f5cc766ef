package org.mhdm.internal.io.ome;

import java.util.Locale;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.text.Times;

/** Writes the OME-XML of one image whose pages are in ImageJ's order. It is all ASCII. */
public final class OmeDescription {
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
    out.open("Image").with("ID", "Image:0").then("><Description>");
    out.then(escaped(info.notes())).then("</Description>");
    if (lens) {
      out.open("InstrumentRef").with("ID", "Instrument:0").then("/>");
      out.open("ObjectiveSettings")
          .with("ID", "Objective:0")
          .with("RefractiveIndex", optics.index())
          .then("/>");
    }
    out.addPixels(info);
    return out.then("</Image></OME>").xml.toString();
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
    with("PlaneCount", String.valueOf(info.channels() * info.slices() * info.frames()));
    then("/></Pixels>");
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

  /** A character that XML cannot hold becomes a space. */
  private static String escaped(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int code : text.codePoints().toArray()) {
      if ((code < ' ' && code != '\n' && code != '\t')
          || Character.getType(code) == Character.SURROGATE
          || (code | 1) == 0xffff) {
        escaped.append(' ');
      } else if (code > '~' || "<>&\"".indexOf(code) >= 0) {
        escaped.append("&#").append(code).append(';');
      } else {
        escaped.append((char) code);
      }
    }
    return escaped.toString();
  }
}
