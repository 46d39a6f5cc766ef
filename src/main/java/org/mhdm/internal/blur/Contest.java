package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Family;

/** Every family fitted to one spectrum, and ranked by its evidence. */
final class Contest {
  /** Plateaus of noise are looked for at these heights of log power above the lowest level. */
  private static final double[] PLATEAUS = {0.05, 1.5, 6};

  /** Coloured noise is pursued if its scout comes this near to the leader, in log evidence. */
  private static final double PROMISING = 6;

  /** The account without a blur. */
  final Candidate sharp;

  /** The fitted families, likeliest first. */
  final List<Candidate> candidates = new ArrayList<>();

  /** Whether a defocus disc was ruled out by something other than the spectrum. */
  final boolean overruled;

  Contest(Cells cells, Family wanted, Hints hints, Task task) {
    overruled = false;
    Starter white = Starter.white(cells, new SpecimenModel(cells));
    sharp = new Candidate(white, new Fixed(new NoBlur(), cells));
    if (white.edge > 0) {
      fit(white, Families.candidates(cells, wanted, hints), task);
    }
  }

  private Contest(Candidate sharp, boolean overruled) {
    this.sharp = sharp;
    this.overruled = overruled;
  }

  Contest without(Family family) {
    Contest other = new Contest(sharp, overruled);
    candidates.stream().filter(one -> one.best.family.family != family).forEach(other::rank);
    return other;
  }

  /** The same contest, with each defocus disc taken for round objects of its size. */
  Contest withoutDefocus() {
    Contest other = new Contest(sharp, true);
    for (Candidate candidate : candidates) {
      other.rank(
          candidate.best.family.family == Family.DEFOCUS
              ? new Candidate(candidate.starter, Families.objectsInPlaceOf(candidate))
              : candidate);
    }
    return other;
  }

  /** The specimen and the noise under a known blur. */
  static Candidate under(Cells cells, Blur known) {
    BlurFamily family = new Fixed(known, cells);
    Starter white = Starter.white(cells, new SpecimenModel(cells));
    Candidate plain = new Candidate(white, family);
    Candidate coloured = scout(white, family);
    return coloured != null && coloured.evidence > plain.evidence ? coloured : plain;
  }

  /**
   * Fits every family with white noise. The first also scouts for where coloured noise begins, and
   * the others follow it if that is promising.
   */
  private void fit(Starter white, List<BlurFamily> families, Task task) {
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
}
