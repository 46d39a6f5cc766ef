package org.mhdm.internal.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Syntax;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;

/** MHDM Compare: scores an image against a reference. */
public final class Comparison {
  public static final Parameter<String> PSF =
      new Parameter<>(
          Option.PSF.key(),
          Syntax.name(),
          null,
          "Estimated PSF",
          "The estimated PSF, to be compared with the true one.");
  public static final Parameter<String> REFERENCE_PSF =
      new Parameter<>(
          "reference_psf", Syntax.name(), null, "True PSF", "The true PSF, for the kernel error.");
  private static final Parameter<Double> RANGE =
      new Parameter<>(
          "range",
          Syntax.positive(),
          null,
          "Range",
          "The span of values for PSNR and SSIM. If not given: 255 for an 8-bit reference, 1 for one from 0 to 1, and else its maximum less its minimum.");
  private static final Parameter<Boolean> BEST_RATIO =
      new Parameter<>(
          "best_ratio",
          Syntax.flag(),
          "false",
          "Search for the best mu / lambda",
          "The image is a blurred one. Also restore it by the paper's two blind methods, each at the mu / lambda with the highest PSNR.");

  /** The settings of the runs that best_ratio makes. */
  public static final List<Parameter<?>> SEARCH =
      Collections.unmodifiableList(
          Stream.of(
                  Option.BOUNDARY,
                  Option.NOISE,
                  Option.LAMBDA,
                  Option.MU,
                  Option.R,
                  Option.S,
                  Option.TAU,
                  Option.INTENSITY_SCALE,
                  Option.SHRINK,
                  Option.STEPS)
              .map(option -> Parameter.of(option))
              .collect(Collectors.toList()));

  public static final List<Parameter<?>> PARAMETERS =
      Collections.unmodifiableList(
          Stream.concat(Stream.of(PSF, REFERENCE_PSF, RANGE, BEST_RATIO), SEARCH.stream())
              .collect(Collectors.toList()));

  private final Arguments arguments;
  private final PixelSource psf;
  private final PixelSource truePsf;

  /** The PSFs are what {@link #PSF} and {@link #REFERENCE_PSF} name, or null. */
  public Comparison(Arguments arguments, PixelSource psf, PixelSource truePsf) {
    this.arguments = arguments;
    this.psf = psf;
    this.truePsf = truePsf;
    if (!arguments.get(BEST_RATIO)) {
      arguments.refuse("without best_ratio", SEARCH);
    }
    if (truePsf == null ? psf != null : psf == null && !arguments.get(BEST_RATIO)) {
      throw new MhdmException("The kernel error needs both options psf and reference_psf.");
    }
  }

  /** A row for each channel and frame, and with best_ratio two more. A z-stack is one volume. */
  public Table run(String name, PixelSource image, PixelSource reference, Task task) {
    ImageInfo info = image.info();
    if (!sizes(info).equals(sizes(reference.info()))) {
      throw new MhdmException(
          "The image is "
              + sizes(info)
              + " and the reference "
              + sizes(reference.info())
              + " (x, y, z, channel, time). They must be of one size.");
    }
    List<String> headings =
        Arrays.asList(
            "image",
            "channel",
            "frame",
            "range",
            "psnr",
            "ssim",
            "kernel_error",
            "method",
            "ratio",
            "lambda",
            "mu",
            "steps");
    Table table =
        new Table(
            arguments.get(BEST_RATIO) ? headings : headings.subList(0, headings.indexOf("method")));
    int count = info.channels() * info.frames();
    for (int i = 0; i < count; i++) {
      task.report(i / (double) count, "comparing");
      int c = i % info.channels();
      Volume seen = finite(image.read(c, i / info.channels(), info.interval()), "image");
      Volume truth = finite(reference.read(c, i / info.channels(), info.interval()), "reference");
      double range =
          arguments.get(RANGE) != null
              ? arguments.get(RANGE)
              : range(truth, reference.info().type());
      List<Object> place = Arrays.asList(name, c + 1, i / info.channels() + 1, range);
      Volume kernel = kernel(truePsf, c, info);
      table.add(
          row(
              table,
              place,
              scores(seen, truth, range, kernel(psf, c, info), kernel),
              Arrays.asList("input", null, null, null, null)));
      for (Method method :
          arguments.get(BEST_RATIO)
              ? Arrays.asList(Method.PAPER, Method.SINGLE_STEP)
              : Collections.<Method>emptyList()) {
        Trial best =
            Trial.atBestRatio(
                seen, truth, arguments.settings().with(Option.METHOD, method), 0, task);
        table.add(
            row(
                table,
                place,
                scores(best.restored, truth, range, best.psf, kernel),
                Arrays.asList(
                    Option.METHOD.format(method),
                    best.ratio(),
                    best.settings.get(Option.LAMBDA),
                    best.settings.get(Option.MU),
                    best.findings.scales())));
      }
    }
    return table;
  }

  /** PSNR, SSIM, and the kernel error or null. */
  public static List<Double> scores(
      Volume image, Volume truth, double range, Volume kernel, Volume trueKernel) {
    return Arrays.asList(
        Scores.psnr(image, truth, range),
        Scores.ssim(image, truth, range),
        kernel == null || trueKernel == null ? null : Scores.kernelError(kernel, trueKernel));
  }

  public static Volume finite(Volume pixels, String role) {
    if (!Grids.stream(pixels).allMatch(Double::isFinite)) {
      throw new MhdmException("The " + role + " has NaN or infinite pixels.");
    }
    return pixels;
  }

  private static double range(Volume reference, PixelType type) {
    DoubleSummaryStatistics values = Grids.stream(reference).summaryStatistics();
    if (type == PixelType.UINT8 || (values.getMin() >= 0 && values.getMax() <= 1)) {
      return type == PixelType.UINT8 ? type.max() : 1;
    }
    if (values.getMin() == values.getMax()) {
      throw new MhdmException("The reference is constant, so option range must be given.");
    }
    return values.getMax() - values.getMin();
  }

  private static List<Object> row(Table table, List<?> place, List<?> scores, List<?> search) {
    return Stream.of(place, scores, search)
        .<Object>flatMap(List::stream)
        .limit(table.headings().size())
        .collect(Collectors.toList());
  }

  /** A channel's PSF at unit sum, or null. */
  private static Volume kernel(PixelSource source, int channel, ImageInfo image) {
    if (source == null) {
      return null;
    }
    ImageInfo info = source.info();
    if (info.frames() > 1 || (info.channels() != 1 && info.channels() != image.channels())) {
      throw new MhdmException(
          "A PSF must have one frame, and one channel or as many as the image.");
    }
    Volume kernel = finite(source.read(channel % info.channels(), 0, info.interval()), "PSF");
    if (!(Grids.sum(kernel) > 0)) {
      throw new MhdmException("A PSF has no light.");
    }
    return Grids.normalise(kernel);
  }

  private static String sizes(ImageInfo info) {
    return info.width()
        + " x "
        + info.height()
        + " x "
        + info.slices()
        + " x "
        + info.channels()
        + " x "
        + info.frames();
  }
}
