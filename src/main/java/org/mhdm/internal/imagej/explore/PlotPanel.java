package org.mhdm.internal.imagej.explore;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Image;
import java.util.function.Supplier;
import javax.swing.JPanel;

/** An ImageJ plot that fills a panel. */
@SuppressWarnings("serial")
final class PlotPanel extends JPanel {
  private Supplier<Plot> plot;
  private Image drawn;

  PlotPanel(String help) {
    setToolTipText(help);
    setBackground(Color.WHITE);
    setPreferredSize(new Dimension(360, 250));
  }

  /** The supplier is asked again whenever the panel's size changes. */
  void show(Supplier<Plot> plot) {
    this.plot = plot;
    drawn = null;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    super.paintComponent(graphics);
    if (plot != null
        && (drawn == null
            || drawn.getWidth(null) != getWidth()
            || drawn.getHeight(null) != getHeight())) {
      Plot sized = plot.get();
      sized.setSize(getWidth(), getHeight());
      drawn = sized.getProcessor().createImage();
    }
    graphics.drawImage(drawn, 0, 0, null);
  }
}
