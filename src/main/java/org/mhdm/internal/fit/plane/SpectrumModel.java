package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * Models the log power in each bin of a spectrum as log(S H^2 + N), where S is the specimen's
 * power, H the blur's OTF and N the noise's power. It gives the cost of a set of parameters, and
 * the cost's derivatives.
 *
 * <p>The parameters are the coefficients of the {@link SpecimenModel}, then five for the noise,
 * then the blur's. N is the noise's measured spectrum times exp(sum of parameter * term). In order,
 * the noise's parameters set:
 *
 * <ol start="0">
 *   <li>its log power;
 *   <li>extra power at low frequencies along x, as from streaks;
 *   <li>how much stronger or weaker its correlation between pixels is than was measured;
 *   <li>extra power at low frequencies along y;
 *   <li>a Gaussian fall with frequency, as in an image that was smoothed.
 * </ol>
 */
final class SpectrumModel {

  /**
   * The degrees of freedom of the Student t distribution that is assumed for the bins' errors. With
   * fewer, the fit ignores more outliers, but also more of the spectrum's real shape.
   */
  private static final double DEGREES_OF_FREEDOM = 5;

  /** The number of parameters that describe the noise. */
  private static final int NOISE_PARAMETERS = 5;

  /**
   * The prior standard deviation of the relative error in the log of the noise's measured spectrum.
   * More lets the fit depart further from the measured correlation between pixels.
   */
  private static final double CORRELATION_DEVIATION = 0.5;

  /** The value of the noise's parameter 2 that cancels the measured correlation between pixels. */
  static final double UNCORRELATED = -1 / CORRELATION_DEVIATION;

  /**
   * The scale of the prior on streaks in the noise; see {@link #streaks}. More lets the fit
   * attribute more of the power at low frequencies along one axis to noise.
   */
  private static final double STREAK_SCALE = 0.2;

  /**
   * The curvature that stands in for a prior on the noise's log power. It only keeps the curvature
   * matrix invertible, and is too small to constrain the fit.
   */
  private static final double NOISE_LEVEL_PRECISION = 0x1p-20;

  /**
   * The step in a blur's parameter for derivatives by finite differences. A larger step has more
   * truncation error, and a smaller one more rounding error.
   */
  private static final double DIFFERENCE_STEP = 1e-4;

  final SpectrumBins bins;
  private final SpecimenModel specimen;

  /** The index of the noise's first parameter, which is also the number of the specimen's. */
  final int noiseAt;

  /** The index of the blur's first parameter. */
  final int blurAt;

  /** For each bin, the indices of the specimen's parameters that affect it, in rising order. */
  final int[][] termIndices;

  /** For each bin, the factor on each of the parameters in {@link #termIndices}. */
  final double[][] termValues;

  /** For each bin, the specimen's log power when all of its parameters are 0. */
  final double[] typicalLogPower;

  /** The inverse of the prior covariance of the specimen's parameters. */
  private final double[][] precision;

  /**
   * For each bin, the factor on each of the noise's parameters. The factors are scaled so that
   * every parameter except the first has a standard normal prior.
   */
  private final double[][] noiseTerms;

  /**
   * @param fall the change in the noise's log power per squared frequency when its last parameter
   *     is 1, which is one prior standard deviation; 0 rules out a Gaussian fall
   */
  SpectrumModel(SpectrumBins bins, double fall) {
    this.bins = bins;
    specimen = new SpecimenModel(bins);
    noiseAt = specimen.size();
    blurAt = noiseAt + NOISE_PARAMETERS;
    termIndices = new int[bins.size][specimen.termsPerBin()];
    termValues = new double[bins.size][specimen.termsPerBin()];
    typicalLogPower = new double[bins.size];
    precision = specimen.precision();
    noiseTerms = new double[bins.size][];

    for (int i = 0; i < bins.size; i++) {
      noiseTerms[i] =
          new double[] {
            1,
            streaks(bins.xx[i]),
            CORRELATION_DEVIATION * Math.log(bins.noiseShape[i]),
            streaks(bins.yy[i]),
            fall * (bins.xx[i] + bins.yy[i])
          };
      typicalLogPower[i] =
          specimen.terms(bins.xx[i], bins.yy[i], bins.xy[i], termIndices[i], termValues[i]);
    }
  }

  /**
   * Returns the noise's term for streaks, such as a scanner's lines or a camera's columns. It is 0
   * at the highest frequency along an axis, and grows towards low frequencies.
   *
   * @param square the squared frequency along that axis
   */
  private static double streaks(double square) {
    return Math.pow(STREAK_SCALE * Math.log(4 * square) / 2, 2) / 2;
  }

  /**
   * Returns a new lower triangular matrix of the given size that holds the precision of the
   * specimen's prior, and zeros for any further parameters.
   */
  double[][] priorCurvature(int size) {
    double[][] matrix = new double[size][];
    for (int i = 0; i < size; i++) {
      matrix[i] = i < noiseAt ? Arrays.copyOf(precision[i], i + 1) : new double[i + 1];
    }
    return matrix;
  }

  /**
   * Adds weight * v v' to the lower triangle of a matrix. The sparse vector v has the given values
   * at the given indices, which must rise.
   */
  static void addOuter(double[][] matrix, int[] index, double[] value, double weight) {
    for (int a = 0; a < index.length; a++) {
      double[] row = matrix[index[a]];
      double factor = weight * value[a];
      for (int b = 0; b <= a; b++) {
        row[index[b]] += factor * value[b];
      }
    }
  }

  /**
   * The model evaluated at one set of parameters. The arrays of powers have one value for each bin.
   */
  final class Point {
    final BlurFamily family;
    final double[] parameters;

    /** The part of {@link #parameters} that belongs to the family of blur. */
    final double[] blur;

    final double[] noisePower;

    /** The squared OTF in each bin. */
    final double[] otfPower;

    final double[] specimenPower = new double[bins.size];

    /** Each bin's measured log power minus the model's. */
    private final double[] residual = new double[bins.size];

    /** The negative log of the posterior density of the parameters, up to a constant. */
    final double cost;

    Point(BlurFamily family, double[] parameters) {
      this.family = family;
      this.parameters = parameters;
      blur = Arrays.copyOfRange(parameters, blurAt, parameters.length);
      double[] noise = Arrays.copyOfRange(parameters, noiseAt, blurAt);
      noisePower =
          bins.each(
              i -> bins.noiseShape[i] * Math.exp(Cholesky.dot(noise, noiseTerms[i], noise.length)));
      otfPower = family.power(blur, bins);
      double sum = family.penalty(blur) + Arrays.stream(noise).skip(1).map(z -> z * z / 2).sum();
      for (int i = 0; i < bins.size; i++) {
        sum += evaluate(i);
      }
      for (int j = 0; j < noiseAt; j++) {
        sum += Cholesky.dot(precision[j], parameters, noiseAt) * parameters[j] / 2;
      }
      cost = sum;
    }

    /**
     * Stores the specimen's power and the residual for a bin, and returns that bin's part of the
     * cost.
     */
    private double evaluate(int i) {
      double log = typicalLogPower[i];
      for (int k = 0; k < termIndices[i].length; k++) {
        log += parameters[termIndices[i][k]] * termValues[i][k];
      }
      specimenPower[i] = Math.exp(log);
      double r = bins.logPower[i] - Math.log(power(i));
      residual[i] = r;
      return (DEGREES_OF_FREEDOM + 1)
          / 2
          * Math.log(1 + bins.weight[i] * r * r / DEGREES_OF_FREEDOM);
    }

    /** Returns the model's power in a bin: the blurred specimen's plus the noise's. */
    double power(int bin) {
      return specimenPower[bin] * otfPower[bin] + noisePower[bin];
    }

    /**
     * Returns the derivatives of the squared OTF, indexed by the blur's parameter and then by bin.
     */
    double[][] otfPowerDerivatives() {
      double[][] slopes = new double[blur.length][];
      for (int j = 0; j < blur.length; j++) {
        double[] moved = blur.clone();
        moved[j] += DIFFERENCE_STEP;
        slopes[j] = family.power(moved, bins);
        for (int i = 0; i < bins.size; i++) {
          slopes[j][i] = (slopes[j][i] - otfPower[i]) / DIFFERENCE_STEP;
        }
      }
      return slopes;
    }

    /**
     * Returns the lower triangle of the Gauss-Newton approximation to the cost's Hessian, and
     * writes the cost's negative gradient to {@code descent}.
     */
    double[][] curvature(double[] descent) {
      double[][] matrix = priorCurvature(parameters.length);
      for (int j = 0; j < noiseAt; j++) {
        descent[j] = -Cholesky.dot(precision[j], parameters, noiseAt);
      }
      descent[noiseAt] = 0;
      for (int j = noiseAt + 1; j < blurAt; j++) {
        descent[j] = -parameters[j];
        matrix[j][j] = 1;
      }
      for (int j = 0; j < blur.length; j++) {
        GaussianPrior prior = family.priors[j];
        matrix[blurAt + j][blurAt + j] = 1 / (prior.deviation * prior.deviation);
        descent[blurAt + j] = (prior.mean - blur[j]) * matrix[blurAt + j][blurAt + j];
      }
      matrix[noiseAt][noiseAt] = NOISE_LEVEL_PRECISION;
      int width = specimen.termsPerBin();
      int[] at = new int[width + parameters.length - noiseAt];
      for (int k = width; k < at.length; k++) {
        at[k] = noiseAt + k - width;
      }
      double[] row = new double[at.length];
      double[][] slopes = otfPowerDerivatives();
      for (int i = 0; i < bins.size; i++) {
        derivatives(i, slopes, at, row);
        double weight = bins.weight[i];
        weight *=
            (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + weight * residual[i] * residual[i]);
        addOuter(matrix, at, row, weight);
        for (int k = 0; k < at.length; k++) {
          descent[at[k]] += weight * residual[i] * row[k];
        }
      }
      return matrix;
    }

    /**
     * Writes the derivatives of a bin's modelled log power to {@code row}, and the indices of the
     * specimen's parameters among them to the start of {@code at}.
     */
    private void derivatives(int i, double[][] slopes, int[] at, double[] row) {
      double perOtf = specimenPower[i] / power(i);
      double signal = perOtf * otfPower[i];
      int width = termIndices[i].length;
      for (int k = 0; k < width; k++) {
        at[k] = termIndices[i][k];
        row[k] = signal * termValues[i][k];
      }
      for (int k = 0; k < blurAt - noiseAt; k++) {
        row[width + k] = noiseTerms[i][k] * noisePower[i] / power(i);
      }
      for (int j = 0; j < slopes.length; j++) {
        row[width + blurAt - noiseAt + j] = perOtf * slopes[j][i];
      }
    }
  }
}
