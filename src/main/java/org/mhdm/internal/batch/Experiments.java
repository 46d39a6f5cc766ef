package org.mhdm.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.text.Rounding;
import org.mhdm.model.Boundary;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * Sorts the images of one folder, plate or file of several series into experiments: those that were
 * taken alike. Every shard arrives at the same ones.
 */
final class Experiments {
  /**
   * The most images whose headers are read to find the experiments. One that matches none of those
   * is fitted alone.
   */
  private static final int MOST_COMPARED = 256;

  private final Settings settings;

  /** By the {@link #acquisition}. */
  private final Map<String, Experiment> experiments = new HashMap<>();

  /**
   * Finds the experiments.
   *
   * @param recorded gives the {@link Experiment#identity} that an image's finished result has, or
   *     null. A batch that is resumed keeps that experiment, though files were added since.
   */
  Experiments(List<Origin> files, Settings settings, Function<Origin, String> recorded) {
    this.settings = settings;
    Map<String, Map<Origin, ImageInfo>> alike = new HashMap<>();
    List<Origin> images = Experiment.images(files, MOST_COMPARED);
    Set<Object> seen = new HashSet<>();
    // An image that is spread over several files is listed by each of them.
    images.removeIf(
        image -> image.members().size() > 1 && !seen.add(image.members() + image.suffix()));
    for (Origin image : images.size() > 1 ? images : Collections.<Origin>emptyList()) {
      ImageInfo info = describe(image);
      if (info != null) {
        alike.computeIfAbsent(acquisition(info), key -> new LinkedHashMap<>()).put(image, info);
      }
    }
    alike.values().removeIf(members -> members.size() < 2);
    alike.forEach(
        (key, members) ->
            experiments.put(
                key,
                members.keySet().stream()
                    .map(recorded)
                    .filter(Objects::nonNull)
                    .distinct()
                    .map(identity -> Experiment.recorded(identity, files))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseGet(() -> Experiment.of(members))));
  }

  /** Returns an image's experiment, or null where it is fitted alone. */
  Experiment of(Origin image) {
    ImageInfo info = experiments.isEmpty() ? null : describe(image);
    return info == null ? null : experiments.get(acquisition(info));
  }

  /** Returns the image as the settings see it, or null for one that will fail in its turn. */
  private ImageInfo describe(Origin image) {
    try (PixelSource source = image.open()) {
      return new Input(source, settings).info();
    } catch (MhdmException e) {
      return null;
    }
  }

  /**
   * Returns a text that is the same for images that were taken alike. Without a calibration, only
   * an equal width and height speak for that.
   */
  private String acquisition(ImageInfo info) {
    Optics optics = info.optics();
    boolean stack = info.slices() > 1;
    List<Object> facts =
        new ArrayList<>(
            Arrays.asList(
                info.type(),
                info.rgb(),
                info.deconvolved(),
                stack,
                info.unit(),
                optics.modality(),
                optics.isSuperResolved(),
                optics.aperture(),
                optics.index()));
    for (int axis = 0; axis < (stack ? 3 : 2); axis++) {
      facts.add(Rounding.text(info.spacing(axis)));
    }
    for (int c = 0; c < info.channels(); c++) {
      facts.add(optics.wavelength(c) + "/" + optics.laser(c));
    }
    if (settings.get(Option.BOUNDARY) == Boundary.PERIODIC) {
      facts.add(info.interval());
    } else if (Double.isNaN(info.microns(0))) {
      facts.add(info.width() + " x " + info.height());
    }
    return facts.toString();
  }
}
