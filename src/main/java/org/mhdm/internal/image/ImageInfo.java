package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;
import org.mhdm.model.Modality;

/** All about a hyperstack but its pixels. Immutable: each {@code with} method returns a copy. */
@SuppressWarnings("serial") // the lists are always serializable ones
public final class ImageInfo implements Cloneable, Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The least and the greatest z step over the pixel size that a position without a unit can give.
   */
  private static final double LEAST_STEP = 0.2;

  private static final double GREATEST_STEP = 100;

  private int width = 1;
  private int height = 1;
  private int slices = 1;
  private int channels = 1;
  private int frames = 1;
  private PixelType type = PixelType.FLOAT;
  private boolean rgb;
  private boolean axesGuessed;
  private double pixelWidth = 1;
  private double pixelHeight = 1;
  private double sliceSpacing = 1;
  private boolean hasZStep;
  private String unit = "";
  private double frameInterval;
  private String timeUnit = "sec";
  private List<byte[]> luts = Collections.emptyList();
  private List<String> labels = Collections.emptyList();
  private String notes = "";
  private Optics optics = Optics.UNKNOWN;
  private boolean opticsLost;
  private boolean deconvolved;
  private String omission;
  private Acquisition acquisition = Acquisition.NONE;
  private int[] chunk = {1, 1, 1};

  /** An uncalibrated 32-bit image. */
  public ImageInfo(int width, int height, int slices, int channels, int frames) {
    resize(width, height, slices, channels, frames);
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public int slices() {
    return slices;
  }

  public int channels() {
    return channels;
  }

  public int frames() {
    return frames;
  }

  public PixelType type() {
    return type;
  }

  /** Whether the three channels are the colours of an RGB image. */
  public boolean rgb() {
    return rgb;
  }

  /** Whether the pages came without axis labels, and were taken as slices. */
  public boolean axesGuessed() {
    return axesGuessed;
  }

  public double pixelWidth() {
    return pixelWidth;
  }

  public double pixelHeight() {
    return pixelHeight;
  }

  public double sliceSpacing() {
    return sliceSpacing;
  }

  /** The unit of the three lengths, such as µm; empty where uncalibrated. */
  public String unit() {
    return unit;
  }

  /** The time between frames; 0 where unknown. */
  public double frameInterval() {
    return frameInterval;
  }

  public String timeUnit() {
    return timeUnit;
  }

  /** None, or for each channel 256 reds, 256 greens and 256 blues. */
  public List<byte[]> luts() {
    return luts;
  }

  /** None, or a label for each plane, with channels running fastest, then slices, then frames. */
  public List<String> labels() {
    return labels;
  }

  /** ImageJ's Info property. */
  public String notes() {
    return notes;
  }

  /** What the file says of the microscope. */
  public Optics optics() {
    return optics;
  }

  /** Whether it is a copy that may lack optics which its file had. */
  public boolean opticsLost() {
    return opticsLost;
  }

  /** Whether the file says that its pixels were deconvolved. */
  public boolean deconvolved() {
    return deconvolved;
  }

  /** A sentence on the acquisition's planes that are no part of the image, if there are any. */
  public Optional<String> omission() {
    return Optional.ofNullable(omission);
  }

  public Acquisition acquisition() {
    return acquisition;
  }

  /**
   * Returns the first voxel's position along an axis in {@link #unit}, or NaN if it has none in
   * that.
   */
  public double origin(int axis) {
    Quantity along = Quantity.position(axis);
    double position = acquisition.value(along, 0);
    boolean asStated = acquisition.lacksUnit(along) && Double.isNaN(microns(0));
    return axis == 2 && slices > 1 && !hasZStep
        ? Double.NaN
        : asStated ? position : position / Lengths.microns(unit);
  }

  /** Along an axis, the pixels that the file packs together. */
  public int chunk(int axis) {
    return chunk[axis];
  }

  /** The label that all planes of a channel share, or else empty. */
  public String channelName(int channel) {
    for (int plane = channel; plane < labels.size(); plane += channels) {
      if (!Objects.equals(labels.get(plane), labels.get(channel))) {
        return "";
      }
    }
    return labels.isEmpty() ? "" : Objects.toString(labels.get(channel), "");
  }

  /** Returns a heading for a channel: its number, and its name if it has one. */
  public String channelTitle(int channel) {
    return "Channel "
        + (channel + 1)
        + (channelName(channel).isEmpty() ? "" : ": " + channelName(channel));
  }

  /** Returns a voxel's length along an axis in pictures. Without a z step it is a pixel's width. */
  public double shownSpacing(int axis) {
    return unit.isEmpty() ? 1 : spacing(axis < 2 || hasZStep() ? axis : 0);
  }

  /** The whole of one channel in one frame. */
  public Interval interval() {
    return Intervals.createMinSize(0, 0, 0, width, height, slices);
  }

  /** A pixel's length along x, y or z. */
  public double spacing(int axis) {
    return axis == 0 ? pixelWidth : axis == 1 ? pixelHeight : sliceSpacing;
  }

  /** That length in micrometres, or NaN where the unit is none of length. */
  public double microns(int axis) {
    return spacing(axis) * Lengths.microns(unit);
  }

  /** Whether the slice spacing was stated. Otherwise it is 1, as ImageJ assumes. */
  public boolean hasZStep() {
    return hasZStep;
  }

  /** What a lens's PSF for this channel needs and is not known, in a user's words. */
  public List<String> missingOptics(int channel) {
    Map<String, Boolean> known = new LinkedHashMap<>();
    known.put("option modality", optics.modality() != Modality.UNKNOWN);
    known.put("option na", optics.aperture() > 0);
    known.put("option wavelength", optics.wavelength(channel) > 0);
    known.put("option pixel_size", microns(0) > 0);
    known.put("option z_step", slices == 1 || hasZStep);
    known.values().removeIf(Boolean::booleanValue);
    return new ArrayList<>(known.keySet());
  }

  /** The number of planes in all channels and frames. */
  public int planes() {
    return channels * slices * frames;
  }

  /** A plane's place in ImageJ's order, counted from 0. */
  public int plane(int channel, int slice, int frame) {
    return (frame * slices + slice) * channels + channel;
  }

  /** The slice of a {@link #plane}. */
  public int sliceOf(int plane) {
    return plane / channels % slices;
  }

  /** The frame of a {@link #plane}. */
  public int frameOf(int plane) {
    return plane / channels / slices;
  }

  /**
   * Other sizes; labels, LUTs and the planes' times and places are dropped where they no longer
   * fit.
   */
  public ImageInfo withSizes(int width, int height, int slices, int channels, int frames) {
    ImageInfo copy = copy();
    copy.resize(width, height, slices, channels, frames);
    copy.axesGuessed = false;
    if (labels.size() != (long) slices * channels * frames) {
      copy.labels = Collections.emptyList();
    }
    if (channels != this.channels) {
      copy.luts = Collections.emptyList();
      copy.rgb = false;
    }
    if (channels != this.channels || slices != this.slices || frames != this.frames) {
      copy.acquisition = acquisition.reshaped(this, copy);
    }
    return copy;
  }

  public ImageInfo withType(PixelType type) {
    ImageInfo copy = copy();
    copy.type = type;
    return copy;
  }

  public ImageInfo withRgb(boolean rgb) {
    ImageInfo copy = copy();
    copy.rgb = rgb;
    return copy;
  }

  public ImageInfo withAxesGuessed(boolean axesGuessed) {
    ImageInfo copy = copy();
    copy.axesGuessed = axesGuessed;
    return copy;
  }

  /** In {@link #unit}; NaN or 0 where it is not known. */
  public ImageInfo withZStep(double step) {
    ImageInfo copy = copy();
    copy.hasZStep = step > 0 && Double.isFinite(step);
    copy.sliceSpacing = copy.hasZStep ? step : 1;
    return copy;
  }

  public ImageInfo withCalibration(
      double pixelWidth, double pixelHeight, double sliceSpacing, String unit) {
    ImageInfo copy = withZStep(sliceSpacing);
    copy.pixelWidth = pixelWidth;
    copy.pixelHeight = pixelHeight;

    copy.unit = unit.trim(); // ImageJ gives a space where a TIFF names no unit
    return copy;
  }

  public ImageInfo withFrameInterval(double frameInterval, String timeUnit) {
    ImageInfo copy = copy();
    copy.frameInterval = frameInterval;
    copy.timeUnit = timeUnit;
    return copy;
  }

  public ImageInfo withLuts(List<byte[]> luts) {
    ImageInfo copy = copy();
    copy.luts = Collections.unmodifiableList(new ArrayList<>(luts));
    return copy;
  }

  public ImageInfo withLabels(List<String> labels) {
    ImageInfo copy = copy();
    copy.labels = Collections.unmodifiableList(new ArrayList<>(labels));
    return copy;
  }

  public ImageInfo withNotes(String notes) {
    ImageInfo copy = copy();
    copy.notes = notes;
    return copy;
  }

  public ImageInfo withOptics(Optics optics) {
    ImageInfo copy = copy();
    copy.optics = optics;
    return copy;
  }

  public ImageInfo withOpticsLost(boolean lost) {
    ImageInfo copy = copy();
    copy.opticsLost = lost;
    return copy;
  }

  public ImageInfo withDeconvolved(boolean deconvolved) {
    ImageInfo copy = copy();
    copy.deconvolved = deconvolved;
    return copy;
  }

  /** Labels each plane with its channel's name, unless all the names are empty. */
  public ImageInfo withChannelNames(List<String> names) {
    List<String> all = new ArrayList<>();
    for (int stack = 0; stack < slices * frames; stack++) {
      all.addAll(names);
    }
    return String.join("", names).isEmpty() ? this : withLabels(all);
  }

  public ImageInfo withOmission(String omission) {
    ImageInfo copy = copy();
    copy.omission = omission;
    return copy;
  }

  /** Also takes the frame interval from its times, and a missing z step from its positions. */
  public ImageInfo withAcquisition(Acquisition acquisition) {
    ImageInfo copy = copy();
    copy.acquisition = acquisition;
    return copy.withIntervalOfTimes().withStepOfPositions();
  }

  /** Lets the frames' times win over a stated interval. Unevenly spaced frames have no interval. */
  public ImageInfo withIntervalOfTimes() {
    double[] times = acquisition.frameTimes(this);
    double step = Acquisition.step(times);
    double stated = frameInterval * Times.seconds(timeUnit);
    return step == 0 || (stated > 0 && Acquisition.fits(times, stated))
        ? this
        : withFrameInterval(step > 0 ? step : 0, "sec");
  }

  /**
   * Takes a missing z step from evenly spaced positions. Those without a unit must suit
   * micrometres.
   */
  public ImageInfo withStepOfPositions() {
    double step = Math.abs(Acquisition.step(acquisition.depths(this)));
    double pixels = step / microns(0);
    boolean known =
        acquisition.lacksUnit(Quantity.Z)
            ? pixels >= LEAST_STEP && pixels <= GREATEST_STEP
            : pixels > 0;
    return known && !hasZStep ? withZStep(Lengths.convert(step, Lengths.MICRON, unit)) : this;
  }

  public ImageInfo withChunk(int width, int height, int depth) {
    ImageInfo copy = copy();
    copy.chunk = new int[] {width, height, depth};
    return copy;
  }

  private void resize(int width, int height, int slices, int channels, int frames) {
    this.width = width;
    this.height = height;
    this.slices = slices;
    this.channels = channels;
    this.frames = frames;
  }

  private ImageInfo copy() {
    try {
      return (ImageInfo) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
