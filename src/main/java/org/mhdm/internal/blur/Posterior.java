package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.model.Family;

/** Every family fitted to one spectrum, and weighed by its evidence. */
final class Posterior {
  /** Divides log evidence, since real spectra stray from the model in ways that it leaves out. */
  private static final double TEMPERATURE = 1.2;

  /** A family with less weight than this is left out of the blend, which saves sampling it. */
  private static final double LEAST_WEIGHT = 0.03;

  /** The worst {@link Candidate#misfit} that is still usual. */
  private static final double USUAL_MISFIT = 0.5;

  /** Plateaus of noise are looked for at these heights of log power above the lowest level. */
  private static final double[] PLATEAUS = {0.05, 1.5, 6};

  /** Coloured noise is pursued if its scout comes this near to the leader, in log evidence. */
  private static final double PROMISING = 6;

  /** A grating's blur is overestimated, so its width is cut by this share. A cone is not. */
  private static final double REGULAR_CUT = 0.35;

  final Candidate sharp;

  /** The fitted families, likeliest first. */
  final List<Candidate> candidates = new ArrayList<>();

  /** The weights of the first few candidates, which sum to 1. */
  final double[] weights;

  /** How many times worse than usual the best model fits; all variances grow by as much. */
  final double dispersion;

  /** The probability that there is any blur. */
  final double confidence;

  Posterior(Cells cells, Family wanted, Hints hints) {
    Starter white = Starter.white(cells, new SpecimenModel(cells));
    sharp = new Candidate(white, new Fixed(new NoBlur(), cells));
    if (white.edge > 0) {
      List<BlurFamily> families = Families.candidates(cells, wanted, hints);
      for (BlurFamily family : families) {
        rank(new Candidate(white, family));
      }
      tryColouredNoise(white, families);
    }
    dispersion = Math.max(1, leader().misfit() / USUAL_MISFIT);
    weights = weigh();
    confidence =
        candidates.isEmpty()
            ? 0
            : BlurFamily.logistic(
                (candidates.get(0).evidence - sharp.evidence) / (TEMPERATURE * dispersion));
  }

  /** The specimen and the noise under a known blur. */
  static Candidate under(Cells cells, Blur known) {
    BlurFamily family = new Fixed(known, cells);
    Starter white = Starter.white(cells, new SpecimenModel(cells));
    Candidate plain = new Candidate(white, family);
    Candidate coloured = scout(white, family);
    return coloured != null && coloured.evidence > plain.evidence ? coloured : plain;
  }

  /** The leader's specimen and noise, fitted again to suit the blur that will be used. */
  Candidate refit(Blur blur) {
    Candidate leader = leader();
    SpectrumModel model = leader.model;
    double[] start = Arrays.copyOf(leader.best.parameters, model.blurAt);
    return new Candidate(leader.starter, model.new Point(new Fixed(blur, model.cells), start));
  }

  /** The first family scouts for where the noise begins; the others follow if that is promising. */
  private void tryColouredNoise(Starter white, List<BlurFamily> families) {
    Candidate scout = scout(white, families.get(0));
    if (scout != null && scout.evidence > leader().evidence - PROMISING) {
      rank(scout);
      for (BlurFamily family : families.subList(1, families.size())) {
        rank(new Candidate(scout.starter, family));
      }
    }
  }

  /** A family's best fit with coloured noise, or null if the spectrum shows no plateau. */
  private static Candidate scout(Starter white, BlurFamily family) {
    SpectrumModel model =
        new SpectrumModel(white.model.cells, white.model.specimen, NoiseModel.COLOURED);
    Candidate best = null;
    double tried = 0;
    for (double height : PLATEAUS) {
      Starter starter = Starter.coloured(model, height);
      if (starter != null && starter.edge > 0 && starter.edge != tried) {
        tried = starter.edge;
        Candidate candidate = new Candidate(starter, family);
        if (best == null || candidate.evidence > best.evidence) {
          best = candidate;
        }
      }
    }
    return best;
  }

  /** The likeliest account of the spectrum, with or without a blur. */
  Candidate leader() {
    return candidates.isEmpty() || candidates.get(0).evidence < sharp.evidence
        ? sharp
        : candidates.get(0);
  }

  private void rank(Candidate candidate) {
    int at = 0;
    while (at < candidates.size() && candidates.get(at).evidence >= candidate.evidence) {
      at++;
    }
    if (Double.isFinite(candidate.evidence)) {
      candidates.add(at, candidate);
    }
  }

  private double[] weigh() {
    double[] all = new double[candidates.size()];
    double total = 0;
    int kept = 0;
    for (Candidate candidate : candidates) {
      double odds =
          Math.exp((candidate.evidence - candidates.get(0).evidence) / (TEMPERATURE * dispersion));
      if (odds > LEAST_WEIGHT) {
        all[kept] = odds - LEAST_WEIGHT;
        total += all[kept++];
      }
    }
    double[] shares = new double[kept];
    for (int i = 0; i < kept; i++) {
      shares[i] = all[i] / total;
    }
    return shares;
  }

  /** The mean of the families' blurs, each made milder by some standard errors and scaled. */
  ModelBlur blend(double errors, double scale) {
    ModelBlur[] parts = new ModelBlur[weights.length];
    for (int i = 0; i < parts.length; i++) {
      Candidate candidate = candidates.get(i);
      BlurFamily family = candidate.best.family;
      double cut =
          family.family == Family.WIDEFIELD ? 0 : REGULAR_CUT * candidate.model.cells.regularity;
      double doubt = Math.sqrt(dispersion * candidate.model.noise.margin);
      parts[i] = family.blur(candidate.milder(errors * doubt), scale * (1 - cut));
    }
    return parts.length == 1 ? parts[0] : new MixedBlur(parts, weights);
  }
}
