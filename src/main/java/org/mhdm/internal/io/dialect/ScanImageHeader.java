package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Tag;

/**
 * What ScanImage says of an acquisition. Each fact is looked for under its names in versions 3 to
 * 2023.
 */
final class ScanImageHeader {
  private static final Pattern LINE =
      Pattern.compile(
          "^(?:(?:scanimage\\.)?SI\\d?\\.|state\\.)?([\\w. ]+?) *= *(.*)$", Pattern.MULTILINE);

  /** Depths are evenly spaced where no gap differs from their mean by this share of it. */
  private static final double EVEN = 0.05;

  private final Map<String, String> values = new HashMap<>();

  /** Versions before 2016 keep it all in the description. */
  ScanImageHeader(Directory first) throws IOException {
    String text = first.text(Tag.DESCRIPTION) + "\n" + first.text(Tag.SOFTWARE);
    boolean own =
        Pattern.compile("(?m)^((scanimage\\.)?SI\\d?|state\\.acq)\\.").matcher(text).find();
    for (Matcher line = LINE.matcher(own ? text : ""); line.find(); ) {
      values.put(line.group(1), line.group(2).trim());
    }
  }

  /** 0 in any other program's file. */
  int channels() {
    int listed = numbers("hChannels.channelSave", "channelsSave").length;
    double counted = number("acq.numberOfChannelsSave");
    return listed > 0 ? listed : counted >= 1 ? (int) counted : 0;
  }

  boolean hasRegions() {
    return isOn("hRoiManager.mroiEnable");
  }

  /** Version 5 leaves numSlices stale where the depths were typed. */
  int slices() throws IOException {
    if (!isStack()) {
      return 1;
    }
    double exact = number("hStackManager.actualNumSlices", "hStackManager.slicesPerAcq");
    return count(
        exact >= 1
            ? exact
            : depths().length > 1
                ? depths().length
                : number("hStackManager.numSlices", "stackNumSlices", "acq.numberOfZSlices"));
  }

  /** The pages of one channel that are saved at a slice before the focus moves on. */
  int repeats() throws IOException {
    return slices() == 1 || (isFast() && !values.containsKey("hStackManager.stackMode"))
        ? 1
        : count(framesAtSlice() / averaged());
  }

  /**
   * The pages of one channel that follow a volume while the focus flies back, even at one depth.
   */
  int flyback() throws IOException {
    double frames = number("hFastZ.numDiscardFlybackFrames", "fastZNumDiscardFrames");
    return isStack()
            && isFast()
            && isOn("hFastZ.discardFlybackFrames", "fastZDiscardFlybackFrames")
            && frames >= 1
        ? count(frames)
        : 0;
  }

  /** The pages of one channel that earlier files of the acquisition hold. */
  long pagesBefore() throws IOException {
    double first = number("frameNumberAcquisition", "frameNumbers", "Frame Number");
    return first >= 1 ? (long) (first - 1) / averaged() : 0;
  }

  /** When the acquisition began, or empty. */
  String date() {
    double[] at = numbers("epoch");
    return at.length == 6
        ? String.format(
            Locale.ROOT,
            "%04.0f-%02.0f-%02.0fT%02.0f:%02.0f:%06.3f",
            at[0],
            at[1],
            at[2],
            at[3],
            at[4],
            at[5])
        : "";
  }

  /** The stage's position along x, y and z in micrometres, or empty. */
  double[] motors() {
    return numbers("hMotors.samplePosition", "hMotors.motorPosition", "motorPosition");
  }

  /**
   * Each slice's depth in micrometres, in the order of acquisition; empty where they are not
   * listed.
   */
  double[] depths() {
    return Arrays.stream(
            numbers("hStackManager.zs", isOn("hFastZ.useArbitraryZs") ? "hFastZ.userZs" : ""))
        .distinct()
        .toArray();
  }

  /**
   * NaN where the slices are unevenly spaced. The stated step is stale where the depths were typed.
   */
  double step() throws IOException {
    double[] depths = Arrays.stream(depths()).sorted().toArray();
    if (depths.length != slices() || depths.length < 2) {
      return Math.abs(
          number(
              "hStackManager.actualStackZStepSize",
              "hStackManager.stackZStepSize",
              "stackZStepSize",
              "acq.zStepSize"));
    }
    double mean = (depths[depths.length - 1] - depths[0]) / (depths.length - 1);
    return IntStream.range(1, depths.length)
            .allMatch(z -> Math.abs(depths[z] - depths[z - 1] - mean) <= EVEN * mean)
        ? mean
        : Double.NaN;
  }

  /** The field's four corners in micrometres, clockwise from the top left; or empty. */
  double[] corners() {
    return numbers("hRoiManager.imagingFovUm");
  }

  private boolean isStack() {
    return !values.containsKey("hStackManager.enable") || isOn("hStackManager.enable");
  }

  private boolean isFast() {
    return isOn("hFastZ.enable", "fastZEnable");
  }

  private double framesAtSlice() {
    return number("hStackManager.framesPerSlice", "acqNumFrames", "acq.numberOfFrames");
  }

  /** Before version 3.7, averaging took all the frames of a slice. */
  private int averaged() throws IOException {
    double stated =
        number("hScan2D.logAverageFactor", "acqNumAveragedFrames", "acq.numAvgFramesSave");
    return count(Double.isNaN(stated) && isOn("acq.averaging") ? framesAtSlice() : stated);
  }

  private boolean isOn(String... keys) {
    return Arrays.stream(keys).anyMatch(key -> values.getOrDefault(key, "").matches("true|1"));
  }

  /** The first of these that is a finite number, or NaN. */
  private double number(String... keys) {
    double[] all = numbers(keys);
    return all.length == 0 ? Double.NaN : all[0];
  }

  /** The first of these that is a number or a matrix of them. */
  private double[] numbers(String... keys) {
    return Arrays.stream(keys)
        .map(
            key ->
                Arrays.stream(values.getOrDefault(key, "").split("[\\[\\];,\\s]+", -1))
                    .mapToDouble(word -> Numbers.parse(word, Double.NaN))
                    .filter(Double::isFinite)
                    .toArray())
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(new double[0]);
  }

  private static int count(double number) throws IOException {
    return number >= 1 ? Numbers.size(number, "planes") : 1;
  }
}
