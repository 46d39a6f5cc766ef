package org.mhdm.internal.html;

import java.awt.Color;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A line chart as SVG, which stays sharp in print and needs no fonts where it is made. */
public final class SvgChart {
  /** The frame's corner and size. */
  private static final int LEFT = 50;

  private static final int TOP = 24;
  private static final int WIDTH = 300;
  private static final int HEIGHT = 190;

  private static final Color[] COLOURS = {
    new Color(0x0072B2),
    new Color(0xD55E00),
    new Color(0x009E73),
    new Color(0xCC79A7),
    new Color(0xE69F00)
  };

  private final String across;
  private final double[] x;
  private final Map<String, double[]> curves = new LinkedHashMap<>();
  private boolean logarithmic;
  private double floor = Double.NEGATIVE_INFINITY;

  /** The x values rise. */
  public SvgChart(String across, double[] x) {
    this.across = across;
    this.x = x;
  }

  /** The colour of a plot's first, second or later curve, which the colour-blind can tell apart. */
  public static Color colour(int curve) {
    return COLOURS[curve % COLOURS.length];
  }

  /** Adds a curve; one value gives a dashed level. */
  public SvgChart with(String name, double... y) {
    curves.put(name, y);
    return this;
  }

  /** Cuts off what lies below this value. */
  public SvgChart above(double least) {
    floor = least;
    return this;
  }

  /** Gives it a logarithmic y axis, which leaves out values that are not above 0. */
  public SvgChart logarithmic() {
    logarithmic = true;
    return this;
  }

  String svg() {
    DoubleSummaryStatistics all =
        curves.values().stream()
            .flatMapToDouble(Arrays::stream)
            .map(this::height)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (all.getCount() == 0) {
      all.accept(0);
    }
    double margin =
        0.05 * (all.getMax() - Math.max(floor, all.getMin()))
            + (all.getMax() > all.getMin() ? 0 : 0.1);
    double low = Math.max(floor, all.getMin()) - margin;
    double high = all.getMax() + margin;
    double last = x.length > 1 ? x[x.length - 1] : x[0] + 1;
    DoubleUnaryOperator toX = value -> WIDTH * (value - x[0]) / (last - x[0]);
    DoubleUnaryOperator toY = value -> HEIGHT * Math.min(2, (high - height(value)) / (high - low));
    StringBuilder svg =
        new StringBuilder(
            HtmlPage.format(
                "<svg width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\"><g transform=\"translate(%d %d)\">",
                LEFT + WIDTH + 12, TOP + HEIGHT + 36, LEFT, TOP));
    boolean whole = Arrays.stream(x).allMatch(value -> value == Math.rint(value));
    ticks(x[0], last).stream()
        .map(BigDecimal::stripTrailingZeros)
        .filter(tick -> !whole || tick.scale() <= 0)
        .forEach(
            tick ->
                svg.append(
                    text(
                        toX.applyAsDouble(tick.doubleValue()),
                        HEIGHT + 15,
                        "middle",
                        tick.toPlainString())));
    for (BigDecimal tick : logarithmic ? logarithmicTicks(low, high) : ticks(low, high)) {
      double y = toY.applyAsDouble(tick.doubleValue());
      svg.append(text(-5, y + 4, "end", tick.toPlainString()))
          .append(HtmlPage.format("<path d=\"M0 %.1fh%d\" stroke=\"#e4e4e4\"/>", y, WIDTH));
    }
    svg.append(text(WIDTH / 2.0, HEIGHT + 31, "middle", across));
    StringBuilder legend = new StringBuilder();
    // The inner svg clips the curves to the frame.
    svg.append(
        HtmlPage.format(
            "<svg width=\"%d\" height=\"%d\" fill=\"none\"><rect width=\"100%%\" height=\"100%%\" stroke=\"#444\"/>",
            WIDTH, HEIGHT));
    int index = 0;
    for (Map.Entry<String, double[]> curve : curves.entrySet()) {
      double[] y = curve.getValue();
      String colour = HtmlPage.format("#%06x", colour(index++).getRGB() & 0xffffff);
      String points =
          IntStream.range(0, x.length)
              .mapToObj(
                  i ->
                      HtmlPage.format(
                          "%.1f,%.1f", toX.applyAsDouble(x[i]), toY.applyAsDouble(y[i % y.length])))
              .collect(Collectors.joining(" "));
      svg.append(
          HtmlPage.format(
              "<polyline points=\"%s\" stroke=\"%s\" stroke-width=\"1.7\" stroke-dasharray=\"%s\"/>",
              points, colour, y.length == 1 ? "5 3" : "none"));
      legend.append(
          HtmlPage.format(
              "<tspan dx=\"8\" fill=\"%s\">■ %s</tspan>", colour, HtmlPage.escape(curve.getKey())));
    }
    return svg + "</svg><text x=\"-8\" y=\"-8\">" + legend + "</text></g></svg>";
  }

  private static String text(double x, double y, String anchor, String words) {
    return HtmlPage.format(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
        x, y, anchor, HtmlPage.escape(words));
  }

  private double height(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  /** Returns round numbers between two powers of ten: 1, 2 and 5 in each decade, or fewer. */
  private static List<BigDecimal> logarithmicTicks(double low, double high) {
    if (high - low < 1) {
      return ticks(Math.pow(10, low), Math.pow(10, high));
    }
    List<BigDecimal> ticks = new ArrayList<>();
    for (int exponent = (int) Math.floor(low); exponent <= high; exponent++) {
      for (int digit : high - low > 3 ? new int[] {1} : new int[] {1, 2, 5}) {
        double at = exponent + Math.log10(digit);
        if (at >= low && at <= high) {
          ticks.add(BigDecimal.valueOf(digit, -exponent));
        }
      }
    }
    return ticks;
  }

  /** Three to seven round numbers in a range. */
  private static List<BigDecimal> ticks(double low, double high) {
    int exponent = (int) Math.floor(Math.log10((high - low) / 3));
    double units = (high - low) / 3 / Math.pow(10, exponent);
    BigDecimal step = BigDecimal.valueOf(units < 2 ? 1 : units < 5 ? 2 : 5, -exponent);
    List<BigDecimal> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(low / step.doubleValue()); i * step.doubleValue() <= high; i++) {
      ticks.add(step.multiply(BigDecimal.valueOf(i)));
    }
    return ticks;
  }
}
