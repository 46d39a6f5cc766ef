package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mhdm.internal.text.Dates;
import org.mhdm.internal.text.Lengths;

/** When and where an image was taken, as far as its file says. Immutable. */
public final class Acquisition implements Serializable {
  /** What is known of each plane. */
  public enum Quantity {
    /** The position along x, in micrometres unless the file {@link #lacksUnit}. So are Y and Z. */
    X,
    Y,
    Z,
    /** The seconds since the acquisition began. */
    TIME,
    /** In seconds. */
    EXPOSURE;

    /** Returns the position along an axis, counted from 0 for x. */
    public static Quantity position(int axis) {
      return values()[axis];
    }
  }

  public static final Acquisition NONE = new Builder(new ImageInfo(1, 1, 1, 1, 1)).build();

  private static final long serialVersionUID = 1L;

  /**
   * Slices or frames are evenly spaced if none is further from its even place than this share of a
   * step. A focus drive's readings and a camera's times scatter by less.
   */
  private static final double EVEN = 0.2;

  private final String name;
  private final String date;
  private final ArrayList<FoldedAxis> folded;
  private final EnumSet<Quantity> unitless;

  /** A value for each plane in ImageJ's order, or for the first frame's if all frames are alike. */
  private final EnumMap<Quantity, double[]> values = new EnumMap<>(Quantity.class);

  private Acquisition(Builder from) {
    name = from.name;
    date = from.date;
    folded = new ArrayList<>(from.folded);
    unitless = EnumSet.copyOf(from.unitless);
    values.putAll(from.values);
  }

  /** The image's name within its file, or empty. */
  public String name() {
    return name;
  }

  /** When the acquisition began, as in 2020-01-02T03:04:05; or empty. */
  public String date() {
    return date;
  }

  public List<FoldedAxis> foldedAxes() {
    return Collections.unmodifiableList(folded);
  }

  /** Returns whether a quantity is known for any plane. */
  public boolean has(Quantity quantity) {
    return values.containsKey(quantity);
  }

  /** Returns whether the file gives a position without a unit of length. */
  public boolean lacksUnit(Quantity position) {
    return unitless.contains(position);
  }

  /** Returns the value of a plane, by its {@link ImageInfo#plane}; NaN where it is not known. */
  public double value(Quantity quantity, int plane) {
    double[] all = values.get(quantity);
    return all == null ? Double.NaN : all[plane % all.length];
  }

  /** Returns the time of each frame's first plane that has one; NaN where none has. */
  public double[] frameTimes(ImageInfo image) {
    return firsts(Quantity.TIME, image.frames(), image.channels() * image.slices());
  }

  /** Returns the position along z of each slice of the first frame; NaN where it is not known. */
  double[] depths(ImageInfo image) {
    return firsts(Quantity.Z, image.slices(), image.channels());
  }

  /**
   * Returns the step between evenly spaced values, of which any may be NaN. It is 0 if fewer than
   * two are known or all are equal, and NaN if they are unevenly spaced.
   */
  public static double step(double[] values) {
    int[] known = IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    if (known.length < 2) {
      return 0;
    }
    int last = known[known.length - 1];
    double step = (values[last] - values[known[0]]) / (last - known[0]);
    return fits(values, step) ? step : Double.NaN;
  }

  /** Returns whether the values that are known lie this step apart. */
  static boolean fits(double[] values, double step) {
    double[] starts =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i] - i * step)
            .filter(Double::isFinite)
            .toArray();
    return Arrays.stream(starts)
        .allMatch(start -> Math.abs(start - starts[0]) <= EVEN * Math.abs(step));
  }

  /**
   * Returns what still holds when an image gets other numbers of slices or frames. That is every
   * value if its planes are only relabelled, and else those that are the same in all frames.
   */
  Acquisition reshaped(ImageInfo from, ImageInfo to) {
    Builder kept = new Builder(to).name(name).date(date);
    kept.unitless.addAll(unitless);
    kept.values.putAll(values);
    if (from.planes() != to.planes()) {
      kept.values.remove(Quantity.TIME);
      kept.values
          .values()
          .removeIf(
              all ->
                  all.length > from.channels() * from.slices() || from.channels() != to.channels());
    }
    return new Acquisition(kept);
  }

  /** Returns the first known value in each of so many groups of successive planes. */
  private double[] firsts(Quantity quantity, int groups, int planes) {
    double[] firsts = new double[groups];
    Arrays.fill(firsts, Double.NaN);
    for (int plane = 0; has(quantity) && plane < groups * planes; plane++) {
      if (Double.isNaN(firsts[plane / planes])) {
        firsts[plane / planes] = value(quantity, plane);
      }
    }
    return firsts;
  }

  /** Collects what a file says of an image with known sizes. */
  public static final class Builder {
    private final ImageInfo image;
    private final List<FoldedAxis> folded = new ArrayList<>();
    private final EnumSet<Quantity> unitless = EnumSet.noneOf(Quantity.class);
    private final Map<Quantity, double[]> values = new EnumMap<>(Quantity.class);
    private String name = "";
    private String date = "";

    public Builder(ImageInfo image) {
      this.image = image;
    }

    /** Starts from what is known of an image with the same sizes. */
    public Builder addAll(Acquisition known) {
      name(known.name).date(known.date);
      folded.addAll(known.folded);
      unitless.addAll(known.unitless);
      known
          .values
          .keySet()
          .forEach(
              quantity ->
                  IntStream.range(0, image.planes())
                      .forEach(plane -> set(quantity, plane, known.value(quantity, plane))));
      return this;
    }

    public Builder name(String text) {
      name = text;
      return this;
    }

    /** Passes over a text that is no {@link Dates#standard} date. */
    public Builder date(String text) {
      String standard = Dates.standard(text);
      date = standard.isEmpty() ? date : standard;
      return this;
    }

    public Builder fold(FoldedAxis axis) {
      folded.add(axis);
      return this;
    }

    /** Says that a position has no unit of length in the file. */
    public Builder withoutUnit(Quantity position) {
      unitless.add(position);
      return this;
    }

    /** Sets the value of a plane, by its {@link ImageInfo#plane}, unless that value is NaN. */
    public Builder set(Quantity quantity, int plane, double value) {
      if (Double.isFinite(value)) {
        values.computeIfAbsent(quantity, key -> unknown(image.planes()))[plane] = value;
      }
      return this;
    }

    /**
     * Places the first voxel along an axis, in the image's own unit. The other slices follow it by
     * the z step.
     */
    public Builder origin(int axis, double position) {
      double microns = Lengths.microns(image.unit());
      if (Double.isNaN(microns)) {
        withoutUnit(Quantity.position(axis));
      }
      int slices = axis < 2 || image.hasZStep() ? image.slices() : 1;
      for (int plane = 0; plane < image.planes(); plane++) {
        int slice = image.sliceOf(plane);
        double at = position + (axis == 2 ? slice * image.sliceSpacing() : 0);
        set(
            Quantity.position(axis),
            plane,
            slice >= slices ? Double.NaN : Double.isNaN(microns) ? at : at * microns);
      }
      return this;
    }

    public Acquisition build() {
      // A writer that does not know the times gives 0 for all.
      if (values.containsKey(Quantity.TIME)
          && Arrays.stream(values.get(Quantity.TIME)).noneMatch(time -> Math.abs(time) > 0)) {
        values.remove(Quantity.TIME);
      }
      int inFrame = image.channels() * image.slices();
      values.replaceAll(
          (quantity, all) ->
              IntStream.range(inFrame, all.length)
                      .allMatch(i -> Double.compare(all[i], all[i - inFrame]) == 0)
                  ? Arrays.copyOf(all, inFrame)
                  : all);
      return new Acquisition(this);
    }

    private static double[] unknown(int planes) {
      double[] all = new double[planes];
      Arrays.fill(all, Double.NaN);
      return all;
    }
  }

  /**
   * A further axis, such as lifetime bins or angles, that OME's Modulo annotation folds into z, the
   * channels or time. Immutable.
   */
  public static final class FoldedAxis implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Z, C or T. */
    public final char along;

    private final LinkedHashMap<String, String> attributes;
    private final ArrayList<String> labels;

    /** Takes the annotation's attributes by their names, and its labels. */
    public FoldedAxis(char along, Map<String, String> attributes, List<String> labels) {
      this.along = along;
      this.attributes = new LinkedHashMap<>(attributes);
      this.labels = new ArrayList<>(labels);
    }

    /** Returns OME's word for it, such as angle, phase or lifetime. */
    public String type() {
      return attributes.getOrDefault("Type", "other");
    }

    public Map<String, String> attributes() {
      return Collections.unmodifiableMap(attributes);
    }

    public List<String> labels() {
      return Collections.unmodifiableList(labels);
    }
  }
}
