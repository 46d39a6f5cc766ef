package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Properties;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.text.Lengths;

/** The {@code key=value} lines in which ImageJ records a TIFF's axes and calibration. */
public final class ImageJDescription {
  private static final String[] ORIGINS = {"xorigin", "yorigin", "zorigin"};

  private final Properties values = new Properties();

  ImageJDescription(String text) throws IOException {
    values.load(new StringReader(text));
  }

  static boolean matches(String text) {
    return text.startsWith("ImageJ=") || text.startsWith("SCIFIO=");
  }

  String text(String key, String otherwise) {
    return values.getProperty(key, otherwise).trim();
  }

  double number(String key, double otherwise) {
    return Numbers.parse(text(key, ""), otherwise);
  }

  /** The length of an axis, which is 1 where it is not named. */
  int count(String key) throws IOException {
    return Numbers.size(number(key, 1), key);
  }

  /** A length in the unit of x, where ImageJ has another for that axis under {@code unitKey}. */
  double inUnitOfX(double length, String unitKey) {
    return Lengths.convert(length, text(unitKey, ""), text("unit", ""));
  }

  /** Adds the image's position. ImageJ's origin is the pixel at which the coordinate is 0. */
  ImageInfo placed(ImageInfo info) {
    if (Arrays.stream(ORIGINS).allMatch(key -> number(key, 0) == 0)
        || !text("inverty", "").isEmpty()) {
      return info;
    }
    Acquisition.Builder taken = new Acquisition.Builder(info);
    for (int axis = 0; axis < ORIGINS.length; axis++) {
      taken.origin(axis, 0 - number(ORIGINS[axis], 0) * info.spacing(axis));
    }
    return info.withAcquisition(taken.build());
  }

  public static boolean isCalibrated(ImageInfo info) {
    return !info.unit().isEmpty() || info.pixelWidth() != 1 || info.pixelHeight() != 1;
  }

  /** With {@code rgb}, the three channels are samples of one page. */
  public static String write(ImageInfo info, boolean rgb) {
    int channels = rgb ? 1 : info.channels();
    int images = channels * info.slices() * info.frames();
    StringBuilder text = new StringBuilder("ImageJ=1.54p\n");
    String[] keys = {"images", "channels", "slices", "frames"};
    int[] counts = {images, channels, info.slices(), info.frames()};
    for (int i = 0; i < keys.length; i++) {
      if (counts[i] > 1) {
        line(text, keys[i], counts[i]);
      }
    }
    if (images > Math.max(channels, Math.max(info.slices(), info.frames()))) {
      line(text, "hyperstack", true);
    }
    if (channels > 1) {
      line(text, "mode", "composite");
    }
    if (isCalibrated(info)) {
      line(text, "unit", info.unit().isEmpty() ? "pixel" : info.unit());
    }
    if (info.hasZStep()) {
      line(text, "spacing", info.sliceSpacing());
    }
    if (info.frameInterval() != 0) {
      line(text, "finterval", info.frameInterval());
      line(text, "tunit", info.timeUnit());
    }
    for (int axis = 0; axis < ORIGINS.length; axis++) {
      if (Math.abs(info.origin(axis)) > 0) {
        line(text, ORIGINS[axis], -info.origin(axis) / info.spacing(axis));
      }
    }
    return text.toString();
  }

  private static void line(StringBuilder text, String key, Object value) {
    text.append(key).append('=');
    for (char c : value.toString().toCharArray()) {
      if (c < ' ' || c > '~' || c == '\\') {
        text.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        text.append(c);
      }
    }
    text.append('\n');
  }
}
