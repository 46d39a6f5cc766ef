package org.mhdm.internal.report;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.html.SvgChart;
import org.mhdm.internal.method.Findings;

/**
 * The residual and the held-out error by step on a logarithmic axis, with the noise level and the
 * stop marked.
 */
public final class ResidualPlot {
  private ResidualPlot() {}

  public static Plot of(String title, List<Findings> channels) {
    Plot plot = new Plot(title, "Step n", "Root mean square");
    plot.setFrameSize(480, 280);
    StringBuilder legend = new StringBuilder();
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    int last = 1;
    for (int c = 0; c < channels.size(); c++) {
      Findings found = channels.get(c);
      add(plot, found, SvgChart.colour(c));
      legend
          .append(channels.size() == 1 ? "residual" : "channel " + (c + 1))
          .append(c == 0 ? "\nnoise level\nstop\n" : "\n\n\n");
      if (found.heldOutErrors().length > 0) {
        addHeldOut(plot, found.heldOutErrors(), SvgChart.colour(c));
        legend.append(legend.indexOf("held-out") < 0 ? "held-out error\n" : "\n");
        high = Math.max(high, Arrays.stream(found.heldOutErrors()).max().orElse(0));
      }
      double[] residuals = found.residuals();
      for (int i = 0; i <= residuals.length; i++) {
        double value = i < residuals.length ? residuals[i] : found.noise();
        low = value > 0 ? Math.min(low, value) : low;
        high = Math.max(high, value);
      }
      last = Math.max(last, found.scales() - 1);
    }
    plot.setColor(Color.BLACK);
    plot.setLineWidth(1);
    plot.setAxisYLog(true);
    plot.setLimits(-0.5, last + 0.5, high > 0 ? low / 1.5 : 0.1, high > 0 ? high * 1.5 : 10);
    // The curves fall, so this corner is the emptiest.
    plot.setLegend(legend.toString(), Plot.TOP_RIGHT | Plot.LEGEND_TRANSPARENT);
    return plot;
  }

  /** Adds an upright line at a step. */
  public static void markStep(Plot plot, int step) {
    double[] limits = plot.getLimits();
    plot.setColor(Color.GRAY);
    plot.setLineWidth(2);
    plot.addPoints(new double[] {step, step}, new double[] {limits[2], limits[3]}, Plot.LINE);
  }

  /** The plot as a PNG file's bytes; none where Java has no fonts, as on some cluster nodes. */
  public static byte[] png(List<Findings> channels) {
    if (!hasFonts()) {
      return new byte[0];
    }
    return GreyPicture.png(of("residual", channels).getProcessor().getBufferedImage());
  }

  private static boolean hasFonts() {
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
      return font.getStringBounds("0", new FontRenderContext(null, false, false)).getWidth() > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false;
    }
  }

  private static void addHeldOut(Plot plot, double[] errors, Color colour) {
    plot.setColor(colour);
    plot.setLineWidth(1.5f);
    plot.addPoints(IntStream.range(0, errors.length).asDoubleStream().toArray(), errors, Plot.X);
  }

  private static void add(Plot plot, Findings found, Color colour) {
    double[] residuals = found.residuals();
    double[] steps = new double[residuals.length];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = i;
    }
    plot.setColor(colour, colour);
    plot.setLineWidth(1.5f);
    plot.addPoints(steps, residuals, Plot.CONNECTED_CIRCLES);
    plot.setColor(colour);
    plot.setLineWidth(1);
    plot.addPoints(
        new double[] {-0.5, steps.length - 0.5},
        new double[] {found.noise(), found.noise()},
        Plot.LINE);
    plot.setColor(Color.BLACK);
    plot.setLineWidth(4);
    plot.addPoints(
        new double[] {found.stopStep()}, new double[] {residuals[found.stopStep()]}, Plot.DIAMOND);
  }
}
