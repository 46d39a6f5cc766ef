package org.mhdm.internal.auto.psf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.fit.stack.LensEstimate;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Modality;

/**
 * What the channels of one image share. In a stack that is the kind of microscope, the immersion,
 * the lens's shape and its aberrations, and the channels' likelihoods add. In a plane it is the
 * width of the blur for each unit of wavelength. Immutable.
 */
public final class Objective {
  /** The objective of an image whose channels have shown nothing yet. */
  public static final Objective UNKNOWN = ofPlanes(Collections.emptyList());

  /**
   * The negative log prior odds of a spinning disk or a light sheet against a confocal microscope.
   */
  private static final double RARER_KIND = 12;

  /** The share of a difference in misfit between two immersions that is not due to the specimen. */
  private static final double IMMERSION_EVIDENCE = 0.5;

  /** The standard deviation of the log ratio of two channels' wavelengths where one is unknown. */
  private static final double UNKNOWN_WAVELENGTH_ERROR = 0.25;

  /** The same where both are known, which stands for what else differs between the channels. */
  static final double KNOWN_WAVELENGTH_ERROR = 0.05;

  private final List<StackEvidence> members;

  /** The channels that do not share it. */
  private final List<StackEvidence> outsiders;

  private final List<PlaneWidth> planes;

  /** The lens of the channel that was restored last, before its steps; or null. */
  private final EstimatedLens last;

  /** That lens as the steps have refined it. */
  private final Lens refined;

  private Objective(
      List<StackEvidence> members,
      List<StackEvidence> outsiders,
      List<PlaneWidth> planes,
      EstimatedLens last,
      Lens refined) {
    this.members = members;
    this.outsiders = outsiders;
    this.planes = planes;
    this.last = last;
    this.refined = refined;
  }

  /**
   * Joins channels. One in transmitted light is left out, and so is one whose haze contradicts that
   * of all together or, where they cancel, that of the most certain one.
   */
  public static Objective of(List<StackEvidence> channels) {
    List<StackEvidence> members = new ArrayList<>(channels);
    members.removeIf(channel -> channel.transmitted);
    if (members.size() > 1 && members.get(0).kinds().size() > 1) {
      Haze together = new Objective(members, null, null, null, null).hazeByCovariances();
      Haze common =
          together.isSettled()
              ? together
              : Collections.max(
                  members.stream()
                      .map(channel -> alone(channel).hazeByCovariances())
                      .collect(Collectors.toList()),
                  Comparator.comparingDouble(haze -> Math.abs(haze.certainty())));
      members.removeIf(channel -> alone(channel).hazeByCovariances().contradicts(common));
    }
    List<StackEvidence> outsiders = new ArrayList<>(channels);
    outsiders.removeAll(members);
    return new Objective(members, outsiders, Collections.emptyList(), null, null);
  }

  /** Joins the channels of a plane. */
  public static Objective ofPlanes(List<PlaneWidth> planes) {
    return new Objective(Collections.emptyList(), Collections.emptyList(), planes, null, null);
  }

  static Objective alone(StackEvidence channel) {
    return new Objective(
        Collections.singletonList(channel),
        Collections.emptyList(),
        Collections.emptyList(),
        null,
        null);
  }

  /**
   * Returns the indices of all channels in the order to restore them in: first those with several
   * points or a sparse specimen, which show aberrations best.
   */
  public List<Integer> inOrder() {
    List<StackEvidence> all = new ArrayList<>(members);
    all.sort(
        Comparator.comparing(StackEvidence::hasSeveralPoints)
            .thenComparingDouble(member -> member.sparseSignal)
            .reversed());
    all.addAll(outsiders);
    return Stream.concat(
            all.stream().map(own -> own.channel.index()), planes.stream().map(own -> own.channel))
        .collect(Collectors.toList());
  }

  /** Returns the note for a channel that contradicts the others, or none. */
  List<Remark> remarksOn(int channel) {
    return !members.isEmpty() && outsiders.stream().anyMatch(own -> own.channel.index() == channel)
        ? Collections.singletonList(
            Remark.note(
                "Its blur is of another kind than that of the other channels, so it was fitted alone."))
        : Collections.emptyList();
  }

  /**
   * Returns the objective for the next channel, once one has been restored.
   *
   * @param lens that channel's lens, as its steps have refined it; null where it has none
   */
  public Objective after(PsfEstimate estimate, Lens lens) {
    return lens == null || !estimate.lens().isShared()
        ? this
        : new Objective(members, outsiders, planes, estimate.lens(), lens);
  }

  /** Returns the evidence of the channel with this index, or null where that does not share it. */
  StackEvidence member(int channel) {
    return members.stream().filter(own -> own.channel.index() == channel).findAny().orElse(null);
  }

  int size() {
    return members.size();
  }

  /** Returns the odds of haze that an earlier channel has arrived at, or null. */
  Haze decidedHaze() {
    return last == null ? null : last.haze;
  }

  Haze hazeByCovariances() {
    return Haze.byCovariances(misfit(likeliestWithoutHaze()) - misfit(Modality.WIDEFIELD));
  }

  /** Returns the likeliest kind of microscope other than widefield. */
  Modality likeliestWithoutHaze() {
    return Collections.min(
        members.get(0).kinds().stream()
            .filter(kind -> kind != Modality.WIDEFIELD)
            .collect(Collectors.toList()),
        Comparator.comparingDouble(
            kind -> misfit(kind) + (kind == Modality.CONFOCAL ? 0 : RARER_KIND)));
  }

  /** Returns a channel's lens from the evidence of all, with the aberrations found so far. */
  LensEstimate estimate(StackEvidence own, Modality kind) {
    int immersion = immersion(kind);
    LensEstimate estimate = own.estimate(kind, immersion);
    for (StackEvidence other : members) {
      if (!other.equals(own)) {
        double ratio = own.microscope.wavelength / other.microscope.wavelength;
        estimate =
            estimate.combinedWith(
                other
                    .estimate(kind, immersion)
                    .atWavelength(
                        ratio > 0 ? ratio : 1,
                        ratio > 0 ? KNOWN_WAVELENGTH_ERROR : UNKNOWN_WAVELENGTH_ERROR));
      }
    }
    if (refined == null) {
      return estimate;
    }
    // An aberration is a length, so it is fewer waves of a longer wavelength.
    double ratio = last.microscope.wavelength / own.microscope.wavelength;
    return new LensEstimate(
        estimate.lens.withAberrationsOf(refined, ratio > 0 ? ratio : 1),
        estimate.widthError,
        estimate.depthError);
  }

  /** Returns the width of a plane's channel from the evidence of all that share it. */
  PlaneWidth width(PlaneWidth own) {
    PlaneWidth mean = own;
    if (planes.stream().anyMatch(plane -> plane.channel == own.channel)) {
      for (PlaneWidth other : planes) {
        mean = other.channel == own.channel ? mean : mean.combinedWith(other);
      }
    }
    return mean;
  }

  /** Returns whether an earlier channel has given the aberrations. */
  boolean hasAberrations() {
    return refined != null;
  }

  /** Returns the index of the likeliest of the {@link Microscope#immersions} for a kind. */
  int immersion(Modality kind) {
    List<Microscope> immersions = members.get(0).microscope.immersions();
    return Collections.min(
        IntStream.range(0, immersions.size()).boxed().collect(Collectors.toList()),
        Comparator.comparingDouble(
            i -> IMMERSION_EVIDENCE * misfit(kind, i) + immersions.get(i).rarity()));
  }

  private double misfit(Modality kind) {
    return misfit(kind, immersion(kind));
  }

  private double misfit(Modality kind, int immersion) {
    return members.stream().mapToDouble(member -> member.fit(kind, immersion).misfit()).sum();
  }
}
