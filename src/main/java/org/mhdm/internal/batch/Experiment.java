package org.mhdm.internal.batch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Rounding;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/** Images that share one PSF, stop and unit, known by the few of them that those are fitted on. */
final class Experiment {
  /** The first line of the {@link #identity} where images share a PSF by default. */
  static final String TAKEN_ALIKE = "experiment\n";

  /** The first line of it where the user has asked that all images share one. */
  static final String ALL = "shared\n";

  /** The most images that are fitted on. A fit samples no more blocks than this. */
  private static final int MOST_FITTED = 16;

  private final List<Origin> fitted;
  private final String heading;

  private Experiment(List<Origin> fitted, String heading) {
    this.fitted = fitted;
    this.heading = heading;
  }

  /**
   * Returns the experiment of a whole batch. It is fitted on readable images of the commonest size
   * and calibration, and the others are reported in their turn.
   */
  static Experiment ofAll(List<Origin> files) {
    Map<String, List<Origin>> kinds = new LinkedHashMap<>();
    MhdmException failure = null;
    for (Origin file : images(files, MOST_FITTED)) {
      try (PixelSource image = file.open()) {
        kinds.computeIfAbsent(kind(image.info()), kind -> new ArrayList<>()).add(file);
      } catch (MhdmException e) {
        failure = e;
      }
    }
    if (kinds.isEmpty()) {
      throw new MhdmException(
          "No file gave a PSF to share. " + (failure == null ? "" : failure.getMessage()));
    }
    return new Experiment(
        Collections.max(kinds.values(), Comparator.comparingInt(List::size)), ALL);
  }

  /**
   * Returns the experiment of images that were taken alike. It is fitted on the larger half of
   * them, since the smallest sets the size of all samples, and the deepest comes first and sets the
   * unit.
   */
  static Experiment of(Map<Origin, ImageInfo> images) {
    ToLongFunction<Origin> voxels = image -> Intervals.numElements(images.get(image).interval());
    long median =
        images.keySet().stream().mapToLong(voxels).sorted().toArray()[(images.size() - 1) / 2];
    List<Origin> larger =
        spread(
            images.keySet().stream()
                .filter(image -> voxels.applyAsLong(image) >= median)
                .collect(Collectors.toList()),
            MOST_FITTED);
    larger.sort(Comparator.comparingInt(image -> -images.get(image).slices()));
    return new Experiment(larger, TAKEN_ALIKE);
  }

  /**
   * Returns the experiment with this {@link #identity}, or null if its files have changed since.
   */
  static Experiment recorded(String identity, List<Origin> files) {
    List<Origin> images = new ArrayList<>();
    for (Origin file : files) {
      if (identity.contains(file.realPath())) {
        file.each(file.contents()).stream()
            .filter(image -> identity.contains(image.identity()))
            .forEach(images::add);
      }
    }
    images.sort(Comparator.comparingInt(image -> identity.indexOf(image.identity())));
    Experiment same = new Experiment(images, TAKEN_ALIKE);
    return !images.isEmpty() && same.identity().equals(identity) ? same : null;
  }

  /** Returns at most so many of the files' images, spread evenly. Every shard chooses the same. */
  static List<Origin> images(List<Origin> files, int most) {
    List<Origin> images = new ArrayList<>();
    spread(files, most).forEach(file -> images.addAll(file.each(file.contents())));
    return spread(images, most);
  }

  /** Returns the text that stands for it in a result's stamp. */
  String identity() {
    return heading + fitted.stream().map(Origin::identity).collect(Collectors.joining());
  }

  /**
   * Fits the shared model. A file whose pixels cannot be read is left out, and fails in its turn.
   */
  SharedModel fit(Settings settings, Task task) {
    List<Origin> left = new ArrayList<>(fitted);
    while (true) {
      List<PixelSource> images = new ArrayList<>();
      try (PixelSource kernel = left.get(0).openKernel(settings)) {
        left.forEach(file -> images.add(file.open()));
        return new SharedModel(images, settings, kernel, task);
      } catch (MhdmException e) {
        if (!left.removeIf(file -> file.isNamedIn(e.getMessage())) || left.isEmpty()) {
          throw e;
        }
      } finally {
        images.forEach(PixelSource::close);
      }
    }
  }

  private static List<Origin> spread(List<Origin> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
        .collect(Collectors.toList());
  }

  private static String kind(ImageInfo info) {
    return info.interval()
        + " "
        + info.channels()
        + " "
        + Rounding.text(info.pixelWidth())
        + info.unit()
        + (info.slices() > 1 ? Rounding.text(info.sliceSpacing()) : "");
  }
}
