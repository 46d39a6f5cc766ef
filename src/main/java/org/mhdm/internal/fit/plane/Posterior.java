package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.MixedPsf;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.internal.optics.Psf;

/** The families of a contest, weighed by their evidence. */
final class Posterior {
  /** Divides log evidence, since real spectra stray from the model in ways that it leaves out. */
  private static final double TEMPERATURE = 1.2;

  /** A family with less weight than this is left out of the blend, which saves sampling it. */
  private static final double LEAST_WEIGHT = 0.03;

  /** The worst {@link FamilyFit#misfit} that is still usual. */
  private static final double USUAL_MISFIT = 0.5;

  /** A grating's blur is overestimated, so its width is cut by this share. */
  private static final double REGULAR_CUT = 0.35;

  /** More makes the choice between defocus and round objects cleaner, and more abrupt. */
  private static final double DUEL = 5;

  /**
   * A specimen gives signal to this many coefficients, or in a small image to this share of them.
   * Asking for more would miss a very wide blur.
   */
  private static final double ENOUGH_SIGNAL = 220;

  private static final double ENOUGH_SHARE = 0.005;

  /**
   * A share of the noise's power that denoising wins back, so a wrong change this small does no
   * harm.
   */
  private static final double HARMLESS = 0.03;

  /** A cell with this many times the noise's power is restored in full. */
  private static final double STRONG = 4;

  final FamilyFits fits;
  final FamilyFit sharp;

  /** The fitted families, likeliest first. */
  final List<FamilyFit> candidates;

  /** The candidates' weights, which sum to 1; most are 0. */
  final double[] weights;

  /** How many times worse than usual the best model fits; all variances grow by as much. */
  final double dispersion;

  /** The probability that there is any blur. */
  final double confidence;

  Posterior(FamilyFits fits) {
    this.fits = fits;
    sharp = fits.sharp;
    candidates = fits.candidates;
    dispersion = Math.max(1, leader().misfit() / USUAL_MISFIT);
    weights = weigh();
    confidence =
        candidates.isEmpty()
            ? 0
            : structure(leader())
                * BlurFamily.logistic(
                    (candidates.get(0).evidence - sharp.evidence) / (TEMPERATURE * dispersion));
  }

  /** From 0 for an empty field with uneven light, whose shading is no blur, to 1 for a specimen. */
  private static double structure(FamilyFit fit) {
    double enough =
        Math.min(ENOUGH_SIGNAL, ENOUGH_SHARE * Arrays.stream(fit.model.cells.count).sum());
    return Math.max(0, Math.min(1, 2 * fit.signalCount() / enough - 1));
  }

  /** The leader's specimen and noise, fitted again to suit the blur that will be used. */
  FamilyFit refit(Psf blur) {
    FamilyFit leader = leader();
    SpectrumModel model = leader.model;
    double[] start = Arrays.copyOf(leader.best.parameters, model.blurAt);
    return new FamilyFit(leader.guess, model.new Point(new FixedFamily(blur, model.cells), start));
  }

  FamilyFit leader() {
    return fits.leader();
  }

  private double[] weigh() {
    double[] shares = new double[candidates.size()];
    double total = 0;
    for (int i = 0; i < shares.length; i++) {
      FamilyFit candidate = candidates.get(i);
      double deficit = candidates.get(0).evidence - candidate.evidence + lostDuel(candidate);
      shares[i] = Math.max(0, Math.exp(-deficit / (TEMPERATURE * dispersion)) - LEAST_WEIGHT);
      total += shares[i];
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= total;
    }
    return shares;
  }

  /**
   * Defocus and round objects explain the same rings, and their mean has zeros where neither has.
   * So the less likely of the two falls away faster than its evidence alone would have it.
   */
  private double lostDuel(FamilyFit candidate) {
    for (FamilyFit rival : candidates) {
      if (rival.evidence > candidate.evidence
          && Families.explainTheSameRings(rival.best.family, candidate.best.family)) {
        return DUEL * (rival.evidence - candidate.evidence);
      }
    }
    return 0;
  }

  /**
   * The largest scale of the blend, up to a limit, whose removal changes less than the noise does.
   */
  double harmlessScale(double errors, double limit) {
    double low = 0;
    double high = limit;
    for (int i = 0; i < 8; i++) {
      double middle = (low + high) / 2;
      if (change(blend(errors, middle)) < HARMLESS) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }

  /** The power that removing a blur adds to the strong cells, over that of all the noise. */
  private double change(Psf blur) {
    SpectrumBins cells = leader().model.cells;
    double noise = leader().noiseAtEdge();
    double change = 0;
    for (int i = 0; i < cells.size; i++) {
      double power = Math.exp(cells.logPower[i]);
      if (power > STRONG * noise) {
        double passed =
            blur.transfer(Math.sqrt(cells.xx[i]), Math.sqrt(cells.yy[i]), Math.sqrt(cells.zz[i]));
        change += cells.count[i] * power * Math.pow(1 / passed - 1, 2);
      }
    }
    return change / (noise * Arrays.stream(cells.count).sum());
  }

  /** The mean of the families' blurs, each made milder by some standard errors and scaled. */
  ModelPsf blend(double errors, double scale) {
    List<ModelPsf> parts = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] == 0) {
        continue;
      }
      FamilyFit candidate = candidates.get(i);
      BlurFamily family = candidate.best.family;
      double cut = REGULAR_CUT * candidate.model.cells.regularity;
      double doubt = Math.sqrt(dispersion * candidate.model.noise.margin);
      parts.add(family.blur(candidate.milder(errors * doubt), scale * (1 - cut)));
    }
    double[] shares = Arrays.stream(weights).filter(weight -> weight > 0).toArray();
    return new MixedPsf(parts.toArray(new ModelPsf[0]), shares);
  }
}
