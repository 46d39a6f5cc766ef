package org.mhdm.internal.imagej.explore;

import ij.gui.Plot;
import java.awt.Color;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import org.mhdm.internal.html.SvgChart;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.ResidualPlot;

/** The explorer's plots. */
final class Plots {
  private Plots() {}

  /** The residual plot, with a line at the step on show. */
  static Plot residual(Findings found, int step) {
    Plot plot = ResidualPlot.of("", Collections.singletonList(found));
    ResidualPlot.markStep(plot, Math.min(step, found.scales() - 1));
    return plot;
  }

  /** A kernel along each axis through its centre, as a share of the PSF's peak. */
  static Plot profile(Volume kernel, Volume psf, Report report) {
    Plot plot = new Plot("", "Distance (" + report.unit() + ")", "K_n / peak of the PSF");
    float peak = 0;
    for (float value : psf.values()) {
      peak = Math.max(peak, value);
    }
    plot.setLineWidth(1.5f);
    for (int axis = 0; axis < kernel.axes(); axis++) {
      int[] min = {kernel.length(0) / 2, kernel.length(1) / 2, kernel.length(2) / 2};
      int[] size = {1, 1, 1};
      min[axis] = 0;
      size[axis] = kernel.length(axis);
      float[] line = kernel.crop(Grids.interval(min, size)).values();
      float[] distances = new float[line.length];
      int centre = line.length / 2;
      for (int i = 0; i < line.length; i++) {
        distances[i] = (float) ((i - centre) * report.spacing(axis));
        line[i] /= peak;
      }
      plot.setColor(SvgChart.colour(axis));
      plot.addPoints(distances, line, Plot.LINE);
    }
    plot.setLimits(Double.NaN, Double.NaN, -0.1, 1.1);
    return legend(plot, kernel.axes() == 2 ? "x\ny" : "x\ny\nz");
  }

  /** The image's spectrum, the fitted model and the noise floor. */
  static Plot spectrum(Map<String, double[]> curves, Report report) {
    Plot plot = new Plot("", "Frequency (cycles / " + report.unit() + ")", "Power");
    double[] frequencies =
        Arrays.stream(curves.get("frequency")).map(f -> f / report.spacing(0)).toArray();
    plot.setColor(Color.BLACK);
    plot.addPoints(frequencies, curves.get("seen"), Plot.CIRCLE);
    plot.setLineWidth(1.5f);
    plot.setColor(SvgChart.colour(0));
    plot.addPoints(frequencies, curves.get("model"), Plot.LINE);
    plot.setColor(SvgChart.colour(1));
    plot.addPoints(frequencies, curves.get("noise"), Plot.LINE);
    plot.setAxisXLog(true);
    plot.setAxisYLog(true);
    double[] seen = Arrays.stream(curves.get("seen")).filter(power -> power > 0).sorted().toArray();
    plot.setLimits(
        frequencies[0] / 1.2,
        frequencies[frequencies.length - 1] * 1.2,
        seen[0] / 5,
        seen[seen.length - 1] * 5);
    return legend(plot, "image\nspecimen x blur + noise\nnoise floor");
  }

  private static Plot legend(Plot plot, String labels) {
    plot.setColor(Color.BLACK);
    plot.setLineWidth(1);
    plot.setLegend(labels, Plot.TOP_RIGHT);
    return plot;
  }
}
