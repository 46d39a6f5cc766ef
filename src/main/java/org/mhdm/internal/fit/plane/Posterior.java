package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.optics.MixedPsf;
import org.mhdm.internal.optics.ModelPsf;

/**
 * The fits of several families of blur to one spectrum, each weighted by its posterior probability.
 */
final class Posterior {

  /**
   * The number of Fourier coefficients with signal from which on an image is taken to show a
   * specimen, and not just uneven lighting. Asking for more would miss a very wide blur.
   */
  private static final double ENOUGH_SIGNAL = 220;

  /**
   * In a small image, signal in one coefficient out of this many is enough, where that is fewer
   * than {@link #ENOUGH_SIGNAL}.
   */
  private static final double COEFFICIENTS_PER_SIGNAL = 220;

  /**
   * The share of the required coefficients with signal at or below which an image is taken to be
   * empty, and to show no blur.
   */
  private static final double EMPTY_SHARE = 0.5;

  /**
   * The largest {@link FamilyFit#misfit} at which the model counts as fitting. Above it, variances
   * are scaled up in proportion, so a lower value makes the blur used for restoring weaker.
   */
  private static final double USUAL_MISFIT = 1;

  /**
   * The log odds against the best family at which a family's weight reaches 0. Leaving out such
   * families saves computing their PSFs.
   */
  private static final double LEAST_LOG_ODDS = -4;

  /** The fit that assumes no blur. */
  final FamilyFit withoutBlur;

  /** The fits that assume a blur, the most probable first. */
  final List<FamilyFit> candidates;

  /** The weight of each of the {@link #candidates}. The weights sum to 1. */
  final double[] weights;

  /**
   * The factor, at least 1, by which the best fit's misfit exceeds the usual one. Variances are
   * multiplied by it, and differences in log evidence divided by it.
   */
  final double dispersion;

  /** The probability that the image shows any blur. */
  final double blurProbability;

  Posterior(FamilyFit withoutBlur, Stream<FamilyFit> fits) {
    this.withoutBlur = withoutBlur;
    candidates =
        fits.filter(fit -> Double.isFinite(fit.evidence))
            .sorted(Comparator.comparingDouble(fit -> -fit.evidence))
            .collect(Collectors.toList());
    dispersion = Math.max(1, leader().misfit() / USUAL_MISFIT);
    double[] odds = candidates.stream().mapToDouble(this::odds).toArray();
    double total = Arrays.stream(odds).sum();
    weights = Arrays.stream(odds).map(own -> own / total).toArray();
    blurProbability =
        candidates.isEmpty()
            ? 0
            : specimenProbability()
                * BlurFamily.logistic(
                    (candidates.get(0).evidence - withoutBlur.evidence) / dispersion);
  }

  /** Returns the most probable fit, which may be the one without a blur. */
  FamilyFit leader() {
    return candidates.isEmpty() || candidates.get(0).evidence < withoutBlur.evidence
        ? withoutBlur
        : candidates.get(0);
  }

  /** Returns the weighted mean of a quantity over the {@link #candidates}. */
  double mean(ToDoubleFunction<FamilyFit> value) {
    return IntStream.range(0, weights.length)
        .filter(i -> weights[i] > 0)
        .mapToDouble(i -> weights[i] * value.applyAsDouble(candidates.get(i)))
        .sum();
  }

  /**
   * Returns the weighted mean of the candidates' PSFs, each first weakened by {@link
   * BlurFit#CAUTION} standard errors. The arguments are those of {@link BlurFamily#blur}.
   */
  ModelPsf blend(double scale, double depth) {
    return new MixedPsf(
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] > 0)
            .mapToObj(candidates::get)
            .map(
                fit ->
                    fit.best.family.blur(
                        fit.weakenedBlur(BlurFit.CAUTION * Math.sqrt(dispersion)), scale, depth))
            .toArray(ModelPsf[]::new),
        Arrays.stream(weights).filter(weight -> weight > 0).toArray());
  }

  /**
   * Returns the log evidence by which the best fit leads its nearest rival, where one of the two is
   * defocus and the other round objects. It is infinite if there is no such pair.
   */
  double leadOverLookalike() {
    FamilyFit leader = leader();
    return candidates.stream()
        .filter(rival -> Families.areDefocusAndRoundObjects(leader.best.family, rival.best.family))
        .mapToDouble(rival -> leader.evidence - rival.evidence)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * Returns how surely the image shows a specimen, from 0 to 1, by the number of coefficients that
   * hold signal. Uneven light on an empty field gives signal to few, and would otherwise be fitted
   * as a very wide blur.
   */
  private double specimenProbability() {
    double enough =
        Math.min(
            ENOUGH_SIGNAL,
            Arrays.stream(withoutBlur.model.bins.count).sum() / COEFFICIENTS_PER_SIGNAL);
    double share = leader().signalCount() / enough;
    return Math.max(0, Math.min(1, (share - EMPTY_SHARE) / (1 - EMPTY_SHARE)));
  }

  /**
   * Returns a candidate's weight before normalisation: its odds against the best candidate, less
   * the least odds that count. Of defocus and round objects only the more probable gets a weight,
   * since the mean of their OTFs would have zeros where neither has one.
   */
  private double odds(FamilyFit fit) {
    for (FamilyFit rival : candidates.subList(0, candidates.indexOf(fit))) {
      if (Families.areDefocusAndRoundObjects(rival.best.family, fit.best.family)) {
        return 0;
      }
    }
    double odds = Math.exp((fit.evidence - candidates.get(0).evidence) / dispersion);
    return Math.max(0, odds - Math.exp(LEAST_LOG_ODDS));
  }
}
