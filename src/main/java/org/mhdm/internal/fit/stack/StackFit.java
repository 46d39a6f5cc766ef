package org.mhdm.internal.fit.stack;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/**
 * Fits the blur of each kind of microscope to a z-stack. Whatever is known of the optics is held
 * fixed.
 */
public final class StackFit {

  /**
   * The amount by which a Gaussian blur's misfit must be below the best lens's for the Gaussian to
   * be used. A smooth specimen makes any blur look more Gaussian.
   */
  private static final double GAUSSIAN_HANDICAP = 100;

  /** The fewest rings that show how the blur along z depends on lateral frequency. */
  private static final int FEWEST_RINGS = 5;

  /** The correlation between slices below which their contrast counts as reversed. */
  private static final double REVERSED_CORRELATION = -0.05;

  /** The correlation between neighbouring slices below which they count as unrelated. */
  private static final double UNRELATED_CORRELATION = 0.15;

  /** The starting value of the log of a Gaussian blur's FWHM along z, in slices. */
  private static final double FIRST_LOG_FWHM = 1.2;

  /** The first and longest step in the log of a Gaussian blur's FWHM along z. */
  private static final double LOG_FWHM_STEP = 0.25;

  /** The lower bound of the log of a Gaussian blur's FWHM along z, which is then 0.37 slices. */
  private static final double LEAST_LOG_FWHM = -1;

  /** The upper bound of the log of a Gaussian blur's FWHM along z, which is then 33 slices. */
  private static final double MOST_LOG_FWHM = 3.5;

  private final SliceCovariances data;

  /**
   * Whether the slices' brightness was equalised to correct a flickering lamp. That distorts the
   * blur along z, which then seems to reach further than it does.
   */
  private final boolean flickered;

  private final Task task;

  /** The fits so far, by the microscope and then by its kind. */
  private final IdentityHashMap<Microscope, Map<Modality, LensFit>> fits = new IdentityHashMap<>();

  /**
   * Measures the covariances between the slices of a channel's samples, which all fits then share.
   *
   * @param aspect a pixel's height over its width
   */
  public StackFit(ChannelStatistics statistics, double aspect, Task task) {
    this.task = task;
    flickered = statistics.defects().flickers();
    data = new SliceCovariances(statistics, aspect, task);
  }

  /**
   * Returns whether a blur can be fitted. It cannot if the slices are too small to give enough
   * rings, or if no ring has signal above the noise.
   */
  public boolean canFit() {
    return data.rings.size() >= FEWEST_RINGS && data.highestSignal() > 0;
  }

  /**
   * Returns whether slices at some distance are negatively correlated. That happens in transmitted
   * light, where an object is bright on one side of the focus and dark on the other.
   */
  public boolean reversesContrast() {
    return IntStream.rangeClosed(1, data.slices / 2)
        .anyMatch(distance -> data.correlation(distance) < REVERSED_CORRELATION);
  }

  /** Returns whether neighbouring slices are almost uncorrelated, as when they lie far apart. */
  public boolean hasUnrelatedSlices() {
    return data.correlation(1) < UNRELATED_CORRELATION;
  }

  /** Fits one kind of microscope, with the optics that {@code microscope} states held fixed. */
  public LensFit of(Microscope microscope, Modality kind) {
    prepare(microscope, Collections.singletonList(kind));
    return fits.get(microscope).get(kind);
  }

  /** Makes the fits that {@link #of} will be asked for, side by side. */
  public void prepare(Microscope microscope, List<Modality> kinds) {
    Map<Modality, LensFit> made =
        fits.computeIfAbsent(microscope, key -> new EnumMap<>(Modality.class));
    List<Modality> missing = new ArrayList<>(kinds);
    missing.removeAll(made.keySet());
    List<LensFit> added =
        task.map(missing.size(), i -> new LensFit(data, microscope, missing.get(i), task));
    for (int i = 0; i < added.size(); i++) {
      made.put(missing.get(i), added.get(i));
    }
  }

  /** Returns a first guess of the cutoff frequency, in cycles a pixel, that needs no fit. */
  public double roughCutoff() {
    return LensFit.firstCutoff(data);
  }

  /**
   * Fits a blur that is the same Gaussian along z at every lateral frequency, and returns its FWHM
   * in slices. A lens's blur differs from this: it reaches further along z at low frequencies.
   */
  public double gaussianAxialFwhm() {
    return Math.exp(gaussian().values()[0]);
  }

  /**
   * Returns the {@link #gaussianAxialFwhm} if a Gaussian blur should be preferred to the given
   * lens, and otherwise NaN. It is preferred if it fits far better, or if flicker was corrected and
   * the lens is of a kind that rejects out-of-focus light.
   */
  public double gaussianAxialFwhmIfBetter(LensFit best) {
    CovarianceFit covariances = gaussian();
    return covariances.misfit() + GAUSSIAN_HANDICAP < best.misfit()
            || (flickered && !best.lens().detectsAnyDepth())
        ? Math.exp(covariances.values()[0])
        : Double.NaN;
  }

  /**
   * Fits a Gaussian blur along z. It gets as many rounds as a lens, so that the misfits compare.
   */
  private CovarianceFit gaussian() {
    return new CovarianceFit(
            data,
            (p, k, reach) ->
                IntStream.rangeClosed(-reach, reach)
                    .mapToDouble(z -> Math.pow(0.5, Math.pow(2 * z / Math.exp(p[0]), 2)))
                    .toArray(),
            p -> 0,
            new RpropParameter(FIRST_LOG_FWHM, LOG_FWHM_STEP, LEAST_LOG_FWHM, MOST_LOG_FWHM))
        .run(LensFit.STAGES * LensFit.ROUNDS, data.rings.size(), task);
  }
}
