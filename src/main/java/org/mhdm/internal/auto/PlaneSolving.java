package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.Function;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Levels;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.Survey;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.optics.Convolution;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.solve.plane.Crossover;
import org.mhdm.internal.solve.plane.PlaneSolver;
import org.mhdm.internal.solve.plane.Prior;
import org.mhdm.internal.solve.plane.Scales;
import org.mhdm.internal.solve.plane.Stopping;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Sets up the solver of a plane for a hypothesis: the weights, the stop and the floor. */
final class PlaneSolving {
  /** The least weight for a fitted blur, whose errors a greater gain than 25 turns into rings. */
  static final double LEAST_BLIND_WEIGHT = 4e-4;

  /** The least weight for a PSF that was given: a gain of 30. */
  private static final double LEAST_KNOWN_WEIGHT = 3e-4;

  /** The range of weights that a fixed number of steps can lead to. */
  private static final double LEAST_WEIGHT = 1e-6;

  private static final double MOST_WEIGHT = 1e3;

  /** The least side of the cells in which the floor is set: smaller ones follow the noise. */
  private static final int FLOOR_CELL = 8;

  /** The pixels on which the finishing step's residual is measured: more is slower. */
  private static final int SMALL_PROBE = 1 << 17;

  private static final int LARGE_PROBE = 1 << 20;

  /** A residual this many times the noise is measured again, before it is shown or acted on. */
  private static final double SUSPECT = 1.3;

  /** A residual this many times the noise means a wrong PSF; less would also catch right ones. */
  private static final double MISFIT = 2;

  /** A residual below this share of the image's deviation passes, however little noise there is. */
  private static final double NEGLIGIBLE = 0.05;

  private final Hypothesis hypothesis;
  private final Settings settings;
  private final Survey survey;
  private final BlurFit fit;
  private final Psf blur;
  private final Task task;
  private final int[] size;
  private final boolean blind;
  private final double borneOut;

  /** The last probe, in working units. */
  private Volume before;

  private Volume after;

  PlaneSolving(Hypothesis hypothesis, Settings settings, Survey survey, Task task) {
    this.hypothesis = hypothesis;
    this.settings = settings;
    this.survey = survey;
    this.task = task;
    fit = hypothesis.fit;
    blur = fit.blur();
    borneOut = Hypothesis.noiseBorneOut(fit, survey);
    size = survey.samples().get(0).size();
    blind = hypothesis.blind;
  }

  Solution solve() {
    Schedule schedule = new Schedule(settings);
    Crossover crossover = crossover(hypothesis.strength * settings.get(Option.STRENGTH));
    Scales scales = new Scales(crossover, schedule.shrink(), blind);
    Stopping stopping =
        new Stopping(scales, crossover, firstWeights(scales), survey.power(), schedule, task);

    double variance = noise(fit.noisePower());
    double background =
        Levels.of(survey.samples(), cell(), task).floor(Math.sqrt(variance / Volume.count(cell())));
    double darkness = survey.relativeVariance(background);
    double slope = survey.relativeVariance(1) - survey.relativeVariance(0);
    double weight = finishingWeight(scales, stopping);
    Convolution transfer = new Convolution(blur, settings.get(Option.BOUNDARY));
    Volume psf = hypothesis.psf;
    double energy = Grids.stream(psf).map(value -> value * value).sum();
    Function<Double, PlaneSolver> solvers =
        sparsity ->
            new PlaneSolver(
                transfer,
                new Prior(crossover, weight, darkness, slope, sparsity, fit.isRegular()),
                floorCell(),
                darkness * variance,
                slope * variance,
                energy);
    PlaneSolver solver = solvers.apply(0.0);
    double residual = finishedResidual(solver, background, Math.sqrt(variance));
    if (solver.sparsity() > 0) {
      solver = solvers.apply(solver.sparsity());
      residual = finishedResidual(solver, background, Math.sqrt(variance));
    }
    double[] residuals = Arrays.copyOf(stopping.residuals(), stopping.steps() + 1);
    residuals[stopping.steps()] = residual;
    double unit = survey.units().unit();
    Scaling units = new Scaling(survey.units().zero() + background * unit, unit);
    Findings findings =
        hypothesis
            .describe(
                new Findings(
                        Hypothesis.times(residuals, unit),
                        unit * Math.sqrt(variance),
                        stopping.stop())
                    .withFinish(),
                survey)
            .withEstimate("background", survey.defects().inImage(units.zero()))
            .withEstimate("background_noise", unit * Math.sqrt(darkness * variance))
            .withEstimate("noise_variance_per_unit", unit * slope * variance)
            .with(schedule.remarks(stopping.stop()));
    units.toImage(before, task);
    units.toImage(after, task);
    PlaneSolver chosen = solver;
    Solution solution =
        new Solution(
            hypothesis,
            findings,
            before,
            after,
            found -> new PlaneRestorer(found, survey.defects(), units, scales, chosen, psf));
    // A gentle strength leaves more behind on purpose.
    double allowed =
        Math.max(
            MISFIT * findings.noise() / Math.min(1, settings.get(Option.STRENGTH)),
            NEGLIGIBLE * unit);
    return settings.isDefault(Option.STEPS) && settings.isDefault(Option.NOISE)
        ? solution.within(allowed, allowed)
        : solution;
  }

  /** On a small probe, and on a large one where the small one's cut edges may be what it shows. */
  private double finishedResidual(PlaneSolver solver, double background, double noise) {
    int large =
        settings.get(Option.BOUNDARY) == Boundary.PERIODIC ? Integer.MAX_VALUE : LARGE_PROBE;
    double residual = residual(solver, background, SMALL_PROBE);
    return residual > SUSPECT * noise && Volume.count(size) > SMALL_PROBE
        ? residual(solver, background, large)
        : residual;
  }

  private double residual(PlaneSolver solver, double background, int pixels) {
    Box box = survey.brightestBox(pixels, task);
    after = survey.samples().get(0).crop(box);
    before = survey.measuredPart(box);
    new Scaling(background, 1).toWorking(after, task);
    new Scaling(background, 1).toWorking(before, task);
    return solver.residual(after, before, task);
  }

  /** A strength of 2 restores as if the noise were half as strong. */
  private Crossover crossover(double strength) {
    double caution = Math.pow(strength, -2);
    return new Crossover(
        size,
        blur,
        fit::specimenPower,
        (fx, fy, fz) -> caution * noise(fit.noisePower(fx, fy, fz)),
        caution * (blind ? LEAST_BLIND_WEIGHT : LEAST_KNOWN_WEIGHT));
  }

  /** The user's noise as a power in working units, or else the fitted one. */
  private double noise(double fitted) {
    Double given = settings.get(Option.NOISE);
    return given == null ? borneOut * fitted : Math.pow(given / survey.units().unit(), 2);
  }

  private float[] firstWeights(Scales scales) {
    Basis basis =
        new Convolution(Psfs.none(), settings.get(Option.BOUNDARY)).basis(survey.samples().get(0));
    float[] weights = new Convolution(blur, basis.boundary()).sample(basis, task);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.max(weights[i] * weights[i], Float.MIN_NORMAL);
    }
    scales.toFirstWeights(basis, weights, task);
    return weights;
  }

  /**
   * The weight of the last step. The risk's least is flat and the steps are coarse, so where it is
   * within one step of the fitted weight, that weight stands.
   */
  private double finishingWeight(Scales scales, Stopping stopping) {
    int step = stopping.steps() - 1;
    if (stopping.stop() == Stop.LEAST_RISK || stopping.stop() == Stop.GAIN_LIMIT) {
      step = Math.min(step + 1, scales.fittedStep());
    }
    return Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, scales.weight(step)));
  }

  /** Three sides of about one FWHM, each a power of two up to 16 so that tiles share the grid. */
  private int[] cell() {
    int[] cell = {1, 1, 1};
    for (int axis = 0; axis < size.length; axis++) {
      int wanted = (int) Math.min(Math.sqrt(2) * blur.fwhm(axis), size[axis]);
      cell[axis] = Integer.highestOneBit(Math.max(2, Math.min(16, wanted)));
    }
    return cell;
  }

  private int[] floorCell() {
    int[] cell = cell();
    for (int axis = 0; axis < size.length; axis++) {
      cell[axis] = Math.max(cell[axis], FLOOR_CELL);
    }
    return cell;
  }
}
