package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.task.Task;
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

  final Candidate sharp;

  /** The fitted families, likeliest first. */
  final List<Candidate> candidates = new ArrayList<>();

  /** The candidates' weights, which sum to 1; most are 0. */
  final double[] weights;

  /** How many times worse than usual the best model fits; all variances grow by as much. */
  final double dispersion;

  /** The probability that there is any blur. */
  final double confidence;

  Posterior(Cells cells, Family wanted, Hints hints, Task task) {
    Starter white = Starter.white(cells, new SpecimenModel(cells));
    sharp = new Candidate(white, new Fixed(new NoBlur(), cells));
    if (white.edge > 0) {
      contest(white, Families.candidates(cells, wanted, hints), task);
    }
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
  private static double structure(Candidate fit) {
    double enough =
        Math.min(ENOUGH_SIGNAL, ENOUGH_SHARE * Arrays.stream(fit.model.cells.count).sum());
    return Math.max(0, Math.min(1, 2 * fit.signalCount() / enough - 1));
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

  /**
   * Fits every family with white noise. The first also scouts for where coloured noise begins, and
   * the others follow it if that is promising.
   */
  private void contest(Starter white, List<BlurFamily> families, Task task) {
    Candidate[] plain = new Candidate[families.size()];
    Candidate[] coloured = new Candidate[families.size()];
    task.forEach(
        1 + plain.length,
        (worker, i) -> {
          if (i == 0) {
            coloured[0] = scout(white, families.get(0));
          } else {
            plain[i - 1] = new Candidate(white, families.get(i - 1));
          }
        });
    Arrays.stream(plain).forEach(this::rank);
    Candidate scout = coloured[0];
    if (scout != null && scout.evidence > leader().evidence - PROMISING) {
      task.forEach(
          coloured.length - 1,
          (worker, i) -> coloured[i + 1] = new Candidate(scout.starter, families.get(i + 1)));
      Arrays.stream(coloured).forEach(this::rank);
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
    double[] shares = new double[candidates.size()];
    double total = 0;
    for (int i = 0; i < shares.length; i++) {
      Candidate candidate = candidates.get(i);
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
  private double lostDuel(Candidate candidate) {
    for (Candidate rival : candidates) {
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
  private double change(Blur blur) {
    Cells cells = leader().model.cells;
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
  ModelBlur blend(double errors, double scale) {
    List<ModelBlur> parts = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] == 0) {
        continue;
      }
      Candidate candidate = candidates.get(i);
      BlurFamily family = candidate.best.family;
      double cut =
          family.family == Family.WIDEFIELD ? 0 : REGULAR_CUT * candidate.model.cells.regularity;
      double doubt = Math.sqrt(dispersion * candidate.model.noise.margin);
      parts.add(family.blur(candidate.milder(errors * doubt), scale * (1 - cut)));
    }
    double[] shares = Arrays.stream(weights).filter(weight -> weight > 0).toArray();
    return new MixedBlur(parts.toArray(new ModelBlur[0]), shares);
  }
}
