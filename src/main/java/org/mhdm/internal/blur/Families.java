package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.blur.RadialFamily.Shape;

/** The families that compete to explain a spectrum, with their priors. */
final class Families {
  /** A Gaussian width is thought to be about 2 pixels, give or take a factor of 3.3. */
  private static final double LOG_WIDTH = Math.log(2);

  private static final double LOG_WIDTH_DEVIATION = 1.2;

  private Families() {}

  /** The candidates, of one family or of all. */
  static List<BlurFamily> candidates(Cells cells, Family wanted, Hints hints) {
    List<BlurFamily> all = new ArrayList<>();
    if (cells.isStack()) {
      all.add(new Bell(Family.CONFOCAL, 0, Shape.SPINDLE));
      all.add(new Halo(Shape.SPINDLE));
    } else {
      all.add(new Bell(Family.GAUSSIAN, 0, Shape.ROUND));
      all.add(new Bell(Family.GAUSSIAN, -2, cells.signed ? Shape.OVAL : Shape.UPRIGHT_OVAL));
      all.add(new Diffraction());
      all.add(new Halo(Shape.ROUND));
      all.add(new Defocus());
    }
    List<BlurFamily> chosen = new ArrayList<>();
    for (BlurFamily family : all) {
      if (wanted == Family.AUTO || wanted.in(cells.isStack()) == family.family) {
        chosen.add(family);
      }
    }
    return chosen;
  }

  /** Parameters: the log width, and the logit of the exponent between 1 and 2. */
  private static final class Bell extends RadialFamily {
    Bell(Family family, double logOdds, Shape shape) {
      super(
          family,
          logOdds,
          shape,
          new double[] {LOG_WIDTH, 2.5},
          new double[] {LOG_WIDTH_DEVIATION, 1});
    }

    @Override
    Profile profile(double[] p) {
      return new Profile.Bell(Math.exp(p[0]), 1 + logistic(p[1]));
    }

    @Override
    List<double[]> starts(double edge) {
      return widths(0.1 / edge, 0.9 / edge, 1.3);
    }
  }

  /** Parameters: the log of the period at the cutoff, and the log of the aberration. */
  private static final class Diffraction extends RadialFamily {
    Diffraction() {
      super(
          Family.DIFFRACTION,
          0,
          Shape.ROUND,
          new double[] {Math.log(4), -2.3},
          new double[] {1, 0.8});
    }

    @Override
    Profile profile(double[] p) {
      return new Profile.Airy(Math.exp(-p[0]), Math.exp(p[1]));
    }

    @Override
    List<double[]> starts(double edge) {
      return widths(0.4 / edge, 1.2 / edge, 1.1);
    }
  }

  /** Parameters: the core's log width, the log of the halo's excess over it, its share's logit. */
  private static final class Halo extends RadialFamily {
    Halo(Shape shape) {
      super(Family.HALO, -1, shape, new double[] {0.4, -0.5, 0.5}, new double[] {0.8, 0.8, 1.2});
    }

    @Override
    Profile profile(double[] p) {
      double core = Math.exp(p[0]);
      return new Profile.Halo(core, core * (1.5 + 5 * logistic(p[1])), 0.94 * logistic(p[2]));
    }

    @Override
    List<double[]> starts(double edge) {
      List<double[]> starts = widths(0.08 / edge, 0.7 / edge, 1.3, -0.5, -0.4);
      starts.addAll(widths(0.08 / edge, 0.7 / edge, 1.3, 0, 2.2));
      return starts;
    }
  }

  /** Parameters: the disc's log radius, and the log of its rim's width over that radius. */
  private static final class Defocus extends RadialFamily {
    Defocus() {
      super(
          Family.DEFOCUS, -2, Shape.ROUND, new double[] {Math.log(7), -2}, new double[] {0.9, 0.6});
    }

    @Override
    Profile profile(double[] p) {
      return new Profile.Disc(Math.exp(p[0]), Math.exp(p[0] + p[1]));
    }

    @Override
    List<double[]> starts(double edge) {
      return widths(0.35 / edge, 4 / edge, 1.06);
    }
  }
}
