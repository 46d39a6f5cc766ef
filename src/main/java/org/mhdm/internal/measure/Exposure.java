package org.mhdm.internal.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The levels of a stack's light, in the image's units: the floor that no light falls below, the
 * darkest parts, and the specimen. None depends on how much empty field surrounds the specimen.
 */
public final class Exposure implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Levels are means over cells of so many voxels a side, which noise hardly moves. */
  private static final int[] CELL = {3, 3, 3};

  /** The share of cells taken for the darkest: fewer follow the noise, more miss dark specks. */
  private static final double DARKEST = 0.001;

  /** The share of cells that must be equally dark to count as empty. */
  private static final double DARKER = 0.25;

  /** How far noise alone puts those two shares below their mean, in standard errors. */
  private static final double DARKEST_DEPTH = 3;

  private static final double DARKER_DEPTH = 0.6;

  /**
   * The floor lies below the darkest cells by so many times the spread among the darker ones. Less
   * blacks out dim structure, and more binds nothing. Haze fills even the darkest cells with light.
   */
  private static final double ROOM = 0.2;

  private static final double ROOM_IN_HAZE = 3;

  /** Cells within so many standard errors of the darkest are empty field, not specimen. */
  private static final double VISIBLE = 4.5;

  /** Of a larger volume, evenly spread slabs with so many voxels tell whether it is darker. */
  private static final int MOST_VOXELS = 1 << 24;

  private final Noise noise;
  private final double floor;
  private final double dark;
  private final double unit;

  private Exposure(Noise noise, double floor, double dark, double unit) {
    this.noise = noise;
    this.floor = floor;
    this.dark = dark;
    this.unit = unit;
  }

  /** Of samples that are not constant, in which NaN marks what was not measured. */
  public static Exposure of(List<Volume> samples, Noise noise, boolean hazy, Task task) {
    List<float[]> cells = new ArrayList<>();
    samples.forEach(one -> cells.add(Bins.means(one.box(), one::crop, CELL, task).values()));
    Levels levels = new Levels(cells);
    double dark = darkest(levels, noise);
    double spread = Math.max(0, levels.quantile(DARKER) - dark);
    double room =
        (hazy ? ROOM_IN_HAZE : Math.min(ROOM_IN_HAZE, ROOM + levels.shadows(dark))) * spread;
    // Neither the noise nor counts that are never negative allow an offset below these.
    double lowest =
        Math.max(noise.origin(), levels.quantile(0) >= 0 ? 0 : Double.NEGATIVE_INFINITY);
    double visible = dark + VISIBLE * error(noise, dark);
    double squares = Double.MIN_NORMAL;
    double cubes = 0;
    for (float[] means : cells) {
      for (float mean : means) {
        double light = mean > visible ? mean - dark : 0;
        squares += light * light;
        cubes += light * light * light;
      }
    }
    double unit = Math.max(cubes / squares, error(noise, dark) + Math.ulp((float) dark));
    return new Exposure(noise, Math.min(dark, Math.max(dark - room, lowest)), dark, unit);
  }

  /** The same, with the floor lowered where a volume has parts that are darker than it. */
  public Exposure under(Box whole, Function<Box, Volume> reader, Task task) {
    List<float[]> cells = new ArrayList<>();
    int skip = (int) (1 + (whole.count() - 1) / MOST_VOXELS);
    for (int z = 0; z < whole.size(2); z += skip * CELL[2]) {
      Box slab = new Box(0, 0, z, whole.size(0), whole.size(1), CELL[2]).within(whole);
      cells.add(Bins.means(slab, reader, CELL, task).values());
    }
    Levels levels = new Levels(cells);
    double darkest = levels.isEmpty() ? floor : darkest(levels, noise);
    return new Exposure(noise, Math.min(floor, darkest), dark, unit);
  }

  public Noise noise() {
    return noise;
  }

  /** The level of no light: the camera's offset, with any even background. */
  public double floor() {
    return floor;
  }

  /** The level of the darkest parts. */
  public double dark() {
    return dark;
  }

  /** How far the specimen's brighter parts stand above the darkest. */
  public double unit() {
    return unit;
  }

  private static double darkest(Levels levels, Noise noise) {
    double darkest = levels.quantile(DARKEST);
    double error = error(noise, darkest);
    return Math.min(
        levels.quantile(DARKER) + DARKER_DEPTH * error, darkest + DARKEST_DEPTH * error);
  }

  private static double error(Noise noise, double level) {
    return Math.sqrt(noise.variance(level) / Volume.count(CELL));
  }
}
