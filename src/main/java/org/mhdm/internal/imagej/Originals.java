package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;

/**
 * Finds the optics of a copy in the open image that it came from. Split Channels drops the Info,
 * and Duplicate all but the Info.
 */
final class Originals {
  private static final Pattern SPLIT = Pattern.compile("C(\\d{1,4})-(.+)");

  /** How Bio-Formats begins a slice's label. */
  private static final Pattern LABELLED = Pattern.compile("[czt]:\\d+/\\d+\\b");

  private Originals() {}

  /** Adds to the description of a window that has no file of its own. */
  static ImageInfo addTo(ImageInfo info, ImagePlus copy) {
    ImageInfo known = info;
    boolean found = false;
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      ImagePlus other = WindowManager.getImage(id);
      if (other != null && id != copy.getID() && cameFrom(copy, other)) {
        ImageInfo original = ImageSource.alone(other);
        found |= Provenance.hasOrigin(other);
        known =
            known
                .withOptics(
                    opticsFor(copy, other, original.optics()).or(known.optics(), info.channels()))
                .withDeconvolved(known.deconvolved() || original.deconvolved());
      }
    }
    return known.withOpticsLost(
        !found
            && (SPLIT.matcher(copy.getTitle()).matches()
                || LABELLED.matcher(label(copy, 1)).lookingAt()));
  }

  /**
   * The Info of a file is its own. Labels recur from file to file, so the pixels must agree too.
   */
  private static boolean cameFrom(ImagePlus copy, ImagePlus other) {
    Matcher split = SPLIT.matcher(copy.getTitle());
    String notes = copy.getInfoProperty();
    if (notes != null && notes.contains(" = ") && notes.equals(other.getInfoProperty())) {
      return true;
    } else if (split.matches() && split.group(2).equals(other.getTitle())) {
      return true;
    }
    int twin = planeLabelled(other, label(copy, 1));
    return twin > 0
        && Objects.deepEquals(
            copy.getImageStack().getPixels(1), other.getImageStack().getPixels(twin));
  }

  /** A channel is known by its label, or else by the title, or by its place among as many. */
  private static Optics opticsFor(ImagePlus copy, ImagePlus other, Optics optics) {
    Matcher split = SPLIT.matcher(copy.getTitle());
    int[] channels = new int[copy.getNChannels()];
    for (int c = 0; c < channels.length; c++) {
      int twin = planeLabelled(other, label(copy, c + 1));
      if (twin > 0 && !label(other, 1).equals(label(other, other.getNChannels()))) {
        channels[c] = (twin - 1) % other.getNChannels();
      } else if (channels.length == other.getNChannels()) {
        channels[c] = c;
      } else {
        int number = split.matches() ? Integer.parseInt(split.group(1)) : 0;
        channels[c] = number <= other.getNChannels() ? number - 1 : -1;
      }
    }
    return optics.ofChannels(channels);
  }

  /** From 1, or 0 if there is none. */
  private static int planeLabelled(ImagePlus image, String label) {
    return label.isEmpty()
        ? 0
        : IntStream.rangeClosed(1, image.getStackSize())
            .filter(n -> label.equals(label(image, n)))
            .findFirst()
            .orElse(0);
  }

  private static String label(ImagePlus image, int plane) {
    return Objects.toString(image.getImageStack().getSliceLabel(plane), "");
  }
}
