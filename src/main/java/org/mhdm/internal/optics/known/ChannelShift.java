package org.mhdm.internal.optics.known;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** How far one channel shows the same beads from where another does, in voxels. Immutable. */
public final class ChannelShift {
  /** The greatest lateral shift that is looked for, in widths of a bead. */
  private static final double MOST_WIDTHS = 10;

  /**
   * The least share of the channel with fewer beads that must have a partner. Less can be chance.
   */
  private static final double LEAST_PAIRED = 0.5;

  private final Map<Bead, Bead> partners = new LinkedHashMap<>();
  private final List<double[]> shifts = new ArrayList<>();

  /** Pairs the beads of a channel with those of the reference, by the offset that most share. */
  public ChannelShift(BeadField reference, BeadField own) {
    double width = Math.max(reference.usualLength(), own.usualLength());
    List<Bead[]> near = new ArrayList<>();
    for (Bead bead : own.beads()) {
      reference.beads().stream()
          .filter(other -> bead.distance(other) < MOST_WIDTHS * width)
          .forEach(other -> near.add(new Bead[] {bead, other}));
    }
    // Of offsets that are equally common, the shortest is taken.
    near.sort(Comparator.comparingDouble(pair -> pair[0].distance(pair[1])));
    List<Bead[]> best = Collections.emptyList();
    for (Bead[] tried : near) {
      List<Bead[]> alike =
          near.stream().filter(pair -> isAlike(pair, tried, width)).collect(Collectors.toList());
      best = alike.size() > best.size() ? alike : best;
    }
    if (best.size() >= LEAST_PAIRED * Math.min(own.beads().size(), reference.beads().size())) {
      best.stream()
          .filter(pair -> !partners.containsValue(pair[1]))
          .forEach(pair -> partners.putIfAbsent(pair[0], pair[1]));
    }
    measure(bead -> bead.rejection() == null);
    if (shifts.isEmpty()) {
      measure(bead -> true);
    }
  }

  /** Returns the same bead in the reference, or null. */
  public Bead partner(Bead bead) {
    return partners.get(bead);
  }

  /** Returns the number of beads on which the shift was measured. With none, it is NaN. */
  public int beads() {
    return shifts.size();
  }

  /** Returns the mean shift along an axis. */
  public double along(int axis) {
    return statistics(axis).getMean();
  }

  /** Returns the standard deviation of the beads' shifts along an axis. */
  public double scatter(int axis) {
    return statistics(axis).getStandardDeviation();
  }

  private DescriptiveStatistics statistics(int axis) {
    return new DescriptiveStatistics(shifts.stream().mapToDouble(shift -> shift[axis]).toArray());
  }

  private void measure(Predicate<Bead> wanted) {
    partners.forEach(
        (bead, other) -> {
          if (Stream.of(bead, other).allMatch(one -> wanted.test(one) && one.shape() != null)) {
            shifts.add(
                IntStream.range(0, 3)
                    .mapToDouble(axis -> bead.shape().centre(axis) - other.shape().centre(axis))
                    .toArray());
          }
        });
  }

  private static boolean isAlike(Bead[] one, Bead[] other, double tolerance) {
    double x = one[0].peak[0] - one[1].peak[0] - other[0].peak[0] + other[1].peak[0];
    double y = one[0].peak[1] - one[1].peak[1] - other[0].peak[1] + other[1].peak[1];
    return x * x + y * y < tolerance * tolerance;
  }
}
