package org.mhdm.internal.imagej.explore;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import javax.swing.JPanel;
import org.mhdm.internal.html.GreyPicture;

/** A plane with a caption and its display range, and perhaps another plane left of a divider. */
@SuppressWarnings("serial")
final class Picture extends JPanel {
  private static final Color BACKDROP = new Color(0x2B2B2B);
  private static final Color LABEL = new Color(0, 0, 0, 170);

  /** Null for a picture that shows all of its plane. */
  private final Viewport viewport;

  private BufferedImage image;
  private BufferedImage before;
  private String caption = "";
  private String range = "";
  private String beforeRange = "";
  private String remark = "";
  private double aspect = 1;
  private double divider = 0.5;

  private Picture(String name, Viewport viewport, String help) {
    this.viewport = viewport;
    setName(name);
    setToolTipText(help);
    setPreferredSize(new Dimension(250, 250));
  }

  static Picture whole(String name, String help) {
    return new Picture(name, null, help);
  }

  static Picture field(String name, Viewport viewport, String help) {
    Picture picture = new Picture(name, viewport, help + " Drag to move, scroll to zoom.");
    viewport.attach(picture, true);
    return picture;
  }

  static Picture split(String name, Viewport viewport, String help) {
    Picture picture = new Picture(name, viewport, help + " Drag the divider, scroll to zoom.");
    viewport.attach(picture, false);
    picture.addMouseMotionListener(
        new MouseAdapter() {
          @Override
          public void mouseDragged(MouseEvent event) {
            picture.divider = Math.max(0, Math.min(1, event.getX() / (double) picture.getWidth()));
            picture.repaint();
          }
        });
    return picture;
  }

  void show(String caption, GreyPicture picture) {
    this.caption = caption;
    range = (before == null ? "" : beforeRange + " | ") + picture.range();
    image = picture.image();
    getAccessibleContext().setAccessibleName(caption);
    repaint();
  }

  /** Sets the picture left of the divider, or null for none. */
  void showBefore(GreyPicture picture) {
    before = picture == null ? null : picture.image();
    beforeRange = picture == null ? "" : picture.range();
  }

  /** Sets words in the middle of the picture, which may be empty. */
  void setRemark(String words) {
    remark = words;
  }

  /** How much taller than wide a pixel is drawn. */
  void setAspect(double aspect) {
    this.aspect = aspect;
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D g = (Graphics2D) graphics.create();
    g.setColor(BACKDROP);
    g.fillRect(0, 0, getWidth(), getHeight());
    if (image != null) {
      AffineTransform transform = viewport == null ? fitted() : viewport.transform(this);
      g.drawImage(image, transform, null);
      if (before != null) {
        int x = (int) (divider * getWidth());
        Graphics2D left = (Graphics2D) g.create(0, 0, x, getHeight());
        left.drawImage(before, transform, null);
        left.dispose();
        g.setColor(Color.YELLOW);
        g.drawLine(x, 0, x, getHeight());
      }
      g.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      label(g, caption, 0);
      if (!remark.isEmpty()) {
        label(g, remark, getHeight() / 2);
      }
      label(g, range, getHeight() - g.getFontMetrics().getHeight() - 2);
    }
    g.dispose();
  }

  private AffineTransform fitted() {
    double zoom =
        Math.min(
            getWidth() / (double) image.getWidth(), getHeight() / (aspect * image.getHeight()));
    return new AffineTransform(
        zoom,
        0,
        0,
        zoom * aspect,
        (getWidth() - zoom * image.getWidth()) / 2,
        (getHeight() - zoom * aspect * image.getHeight()) / 2);
  }

  private static void label(Graphics2D g, String text, int top) {
    FontMetrics metrics = g.getFontMetrics();
    g.setColor(LABEL);
    g.fillRect(0, top, metrics.stringWidth(text) + 8, metrics.getHeight() + 2);
    g.setColor(Color.WHITE);
    g.drawString(text, 4, top + 1 + metrics.getAscent());
  }
}
