package org.mhdm.internal.io.zarr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The axes of one level of an OME-Zarr image, with the scale and the translation along each. */
final class Coordinates {
  /** In the array's order. Before version 0.3 there are none. */
  final List<Json> axes;

  /** The level's own transformations, and then those of all levels. */
  private final List<Json> steps = new ArrayList<>();

  /** Takes an entry of multiscales, and one of its datasets. */
  Coordinates(Json multiscale, Json level) {
    List<Json> own = level.get("coordinateTransformations").list();
    List<Json> shared = multiscale.get("coordinateTransformations").list();
    List<Json> systems = multiscale.get("coordinateSystems").list();
    steps.addAll(flattened(own));
    if (systems.isEmpty()) {
      axes = multiscale.get("axes").list();
      steps.addAll(flattened(shared));
      return;
    }
    // From version 0.6, each transformation names the coordinate systems that it joins.
    Json system = named(systems, level.get("coordinateTransformations").at(0).get("output"));
    system = system.exists() ? system : systems.get(0);
    for (Json further : shared) {
      Json target = named(systems, further.get("output"));
      List<Json> parts = flattened(Collections.singletonList(further));
      if (named(Collections.singletonList(system), further.get("input")).exists()
          && target.get("axes").list().size() == system.get("axes").list().size()
          && parts.stream()
              .allMatch(part -> part.get("type").text().matches("scale|translation|identity"))) {
        steps.addAll(parts);
        system = target;
        break;
      }
    }
    axes = system.get("axes").list();
  }

  /** Returns the length of a pixel along an axis, which is 1 where none is given. */
  double scale(int axis) {
    return Math.abs(
        steps.stream()
            .mapToDouble(step -> step.get("scale").at(axis).number(1))
            .reduce(1, (a, b) -> a * b));
  }

  /** Returns the position of the first pixel along an axis. */
  double translation(int axis) {
    double position = 0;
    for (Json step : steps) {
      position =
          position * step.get("scale").at(axis).number(1)
              + step.get("translation").at(axis).number(0);
    }
    return position;
  }

  /** Returns the unit of an axis, or an empty text. */
  String unit(int axis) {
    return axis < 0 || axis >= axes.size() ? "" : axes.get(axis).get("unit").text();
  }

  double voxelVolume() {
    return IntStream.range(0, axes.size()).mapToDouble(this::scale).reduce(1, (a, b) -> a * b);
  }

  /** Puts the parts of each sequence in its place. */
  private static List<Json> flattened(List<Json> transformations) {
    List<Json> all = new ArrayList<>();
    for (Json step : transformations) {
      all.addAll(
          step.get("type").text().equals("sequence")
              ? step.get("transformations").list()
              : Collections.singletonList(step));
    }
    return all;
  }

  /** Returns the system that a name or an object refers to. One with a path is another image's. */
  private static Json named(List<Json> systems, Json reference) {
    String name = reference.get("name").text(reference.text());
    return systems.stream()
        .filter(
            system ->
                reference.get("path").text().isEmpty() && system.get("name").text().equals(name))
        .findFirst()
        .orElse(Json.ABSENT);
  }
}
