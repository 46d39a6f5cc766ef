package org.mhdm.internal.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.known.Bead;
import org.mhdm.internal.optics.known.BeadField;
import org.mhdm.internal.optics.known.BeadShape;
import org.mhdm.internal.optics.known.ChannelShift;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.optics.known.MeasuredPsf;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Comparison;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Syntax;
import org.mhdm.internal.text.Table;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;

/**
 * MHDM Measure Beads: finds and measures the beads in each channel of a plane or a stack.
 * Immutable.
 */
public final class BeadMeasurement {
  public static final Parameter<Double> BEAD_SIZE =
      new Parameter<>(
          "bead_size",
          Syntax.length(1, 1e4, "nm"),
          null,
          "Bead diameter (nm)",
          "The beads' diameter in nanometres, which is then taken out of the widths.");

  public static final List<Parameter<?>> PARAMETERS =
      Collections.unmodifiableList(
          Stream.concat(
                  Stream.of(BEAD_SIZE),
                  Stream.of(
                          Option.MODALITY,
                          Option.NA,
                          Option.IMMERSION,
                          Option.WAVELENGTH,
                          Option.PIXEL_SIZE,
                          Option.Z_STEP,
                          Option.PIXEL_HEIGHT,
                          Option.EXCITATION,
                          Option.PINHOLE,
                          Option.MEDIUM,
                          Option.PAGES)
                      .<Parameter<?>>map(option -> Parameter.of(option)))
              .collect(Collectors.toList()));

  /**
   * The copies of a channel that are held while it is measured, beside one of the first channel.
   */
  private static final int COPIES = 3;

  /** The most voxels of a channel, which must fit in one array. */
  private static final int MOST_VOXELS = 1_000_000_000;

  final String name;
  final ImageInfo image;
  final List<ChannelBeads> channels = new ArrayList<>();

  /** The beads' diameter in micrometres, or 0. */
  final double diameter;

  /** Measures an image. One without any single bead is refused. */
  public BeadMeasurement(String name, PixelSource source, Arguments arguments, Task task) {
    this.name = name;
    Input input = new Input(source, arguments.settings());
    image = input.info();
    diameter = arguments.get(BEAD_SIZE) == null ? 0 : arguments.get(BEAD_SIZE) / 1000;
    requireMeasurable();
    double[] inVoxels = new double[3];
    Arrays.setAll(
        inVoxels, axis -> diameter > 0 && axis < axes() ? diameter / image.microns(axis) : 0);
    BeadField first = null;
    for (int c = 0; c < image.channels(); c++) {
      task.report(c / (double) image.channels(), "measuring the beads");
      BeadField field =
          new BeadField(Comparison.finite(input.read(c, 0, image.interval()), "image"));
      first = c == 0 ? field : first;
      channels.add(
          new ChannelBeads(
              field,
              first,
              new Microscope(image, c, arguments.settings()),
              inVoxels,
              axes() == 3,
              task));
    }
    if (channels.stream().allMatch(channel -> channel.single.isEmpty())) {
      throw new MhdmException(noneFound());
    }
  }

  /** Returns the labels of the dialog's fields, by their keys. */
  public static Map<String, String> labels() {
    return PARAMETERS.stream().collect(Collectors.toMap(Parameter::key, Parameter::label));
  }

  /** Returns a row for each bead and channel. A bead has the same number in all channels. */
  public Table beads() {
    Table table =
        new Table(
            Arrays.asList(
                "bead", "channel", "used", "fwhm_x", "fwhm_y", "fwhm_z", "unit", "x", "y", "slice",
                "peak", "reason"));
    Map<Bead, Integer> numbers = new HashMap<>();
    List<List<Object>> rows = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      ChannelShift shift = channels.get(c).shift;
      for (Bead bead : channels.get(c).all) {
        Bead same = shift == null || shift.partner(bead) == null ? bead : shift.partner(bead);
        numbers.putIfAbsent(same, numbers.size() + 1);
        rows.add(row(numbers.get(same), c, bead));
      }
    }
    rows.sort(Comparator.comparing(row -> (Integer) row.get(0)));
    rows.forEach(table::add);
    return table;
  }

  /** Returns each channel's mean bead, of unit sum. A channel without one has a single point. */
  public MemoryImage psf() {
    int[] size = {1, 1, 1};
    for (ChannelBeads channel : channels) {
      Arrays.setAll(
          size, axis -> Math.max(size[axis], channel.mean == null ? 1 : channel.mean.length(axis)));
    }
    MemoryImage psf =
        new MemoryImage(
            image
                .withSizes(size[0], size[1], size[2], channels.size(), 1)
                .withType(PixelType.FLOAT)
                .withRgb(false)
                .withLabels(Collections.emptyList())
                .withAcquisition(Acquisition.NONE)
                .withNotes(
                    KnownKernel.MEAN_BEAD
                        + "\n"
                        + String.join("\n", new BeadSummary(this).lines())));
    for (int c = 0; c < channels.size(); c++) {
      Volume mean = channels.get(c).mean;
      Volume cleaned = mean == null ? new Volume(new float[] {1}, 1, 1) : MeasuredPsf.cleaned(mean);
      psf.write(c, 0, psf.info().interval(), Grids.resize(cleaned, psf.volume(c, 0).shape()));
    }
    return psf;
  }

  /** Returns the number of axes along which beads are measured. */
  int axes() {
    return image.slices() > 1 ? 3 : 2;
  }

  /** Returns the unit of the widths along x and y. */
  String unit() {
    return isCalibrated(0) ? Lengths.MICRON : "pixel";
  }

  /** Returns whether lengths along an axis are in micrometres, and not in voxels. */
  boolean isCalibrated(int axis) {
    return !Double.isNaN(image.microns(0)) && (axis < 2 || image.hasZStep());
  }

  /**
   * Converts voxels along an axis to the unit that is reported; null for NaN, and for z in a plane.
   */
  Double length(double voxels, int axis) {
    return Double.isNaN(voxels) || axis >= axes()
        ? null
        : voxels * (isCalibrated(axis) ? image.microns(axis) : 1);
  }

  private List<Object> row(int number, int channel, Bead bead) {
    BeadShape shape = bead.shape();
    List<Object> row =
        new ArrayList<>(
            Arrays.asList(number, channel + 1, bead.rejection() == null ? "yes" : "no"));
    for (int axis = 0; axis < 3; axis++) {
      row.add(shape == null ? null : length(shape.fwhm(axis), axis));
    }
    row.addAll(
        Arrays.asList(
            unit(),
            bead.position(0),
            bead.position(1),
            bead.position(2) + 1,
            shape == null ? null : shape.height(),
            Objects.toString(bead.rejection(), "")));
    return row;
  }

  private void requireMeasurable() {
    if (image.frames() > 1) {
      throw new MhdmException(
          "Beads are measured in one plane or z-stack, and this is a time-lapse. If its pages are slices, set option pages to slices.");
    }
    if (isCalibrated(0) && !isCalibrated(axes() - 1)) {
      throw new MhdmException("The image has a pixel size but no z step. Give option z_step.");
    }
    if (diameter > 0 && !isCalibrated(0)) {
      throw new MhdmException(
          "Option bead_size needs the voxel's size. Give option pixel_size, and for a stack option z_step.");
    }
    double voxels = (double) Intervals.numElements(image.interval());
    if (voxels > MOST_VOXELS) {
      throw new MhdmException(
          "Beads are measured in at most " + MOST_VOXELS + " voxels a channel. Crop the image.");
    }
    double needed = Float.BYTES * voxels * (COPIES + Math.min(1, image.channels() - 1));
    Memory.require(needed, Memory.available(needed), "Measuring the beads");
  }

  private String noneFound() {
    Map<String, Long> reasons =
        channels.stream()
            .flatMap(channel -> channel.all.stream())
            .collect(Collectors.groupingBy(Bead::rejection, TreeMap::new, Collectors.counting()));
    return reasons.isEmpty()
        ? "No bead was found. Beads must be bright spots on a dark field, and wider than a pixel."
        : "No bead can be used: "
            + reasons.entrySet().stream()
                .map(reason -> reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining("; "))
            + ". Take a sparser field, with room around the beads along all axes.";
  }
}
