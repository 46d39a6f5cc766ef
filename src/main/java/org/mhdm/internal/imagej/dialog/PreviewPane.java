package org.mhdm.internal.imagej.dialog;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import javax.swing.JComponent;

/**
 * Before and after, side by side. They are never shrunk, which would hide the blur; a drag pans.
 */
@SuppressWarnings("serial") // never serialized
final class PreviewPane extends JComponent {
  private static final int SIDE = 320;
  private static final int GAP = 6;
  private static final Color SHADE = new Color(0, 0, 0, 140);

  private BufferedImage before;
  private BufferedImage after;
  private boolean stale;

  /** How far the pictures have been dragged from the middle, in screen pixels. */
  private final Point pan = new Point();

  PreviewPane() {
    setName("preview");
    setPreferredSize(new Dimension(2 * SIDE + GAP, SIDE));
    setToolTipText("Drag to pan. Zoom, scroll or select in the image to see another part.");
    MouseAdapter dragger =
        new MouseAdapter() {
          private Point last = new Point();

          @Override
          public void mousePressed(MouseEvent event) {
            last = event.getPoint();
          }

          @Override
          public void mouseDragged(MouseEvent event) {
            pan.translate(event.getX() - last.x, event.getY() - last.y);
            last = event.getPoint();
            repaint();
          }
        };
    addMouseListener(dragger);
    addMouseMotionListener(dragger);
  }

  /** Without an after picture, the last one stays, dimmed, if it has the same size. */
  void setPictures(BufferedImage newBefore, BufferedImage newAfter) {
    boolean sameSize =
        after != null
            && after.getWidth() == newBefore.getWidth()
            && after.getHeight() == newBefore.getHeight();
    if (newAfter != null || !sameSize) {
      before = newBefore;
      after = newAfter;
    }
    setStale(newAfter == null);
  }

  /** Dims the after picture while it does not show the present settings. */
  void setStale(boolean stale) {
    this.stale = stale;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    int width = (getWidth() - GAP) / 2;
    paintHalf(
        (Graphics2D) graphics.create(0, 0, width, getHeight()), width, before, "Before", false);
    paintHalf(
        (Graphics2D) graphics.create(width + GAP, 0, width, getHeight()),
        width,
        after,
        "After",
        stale);
  }

  private void paintHalf(
      Graphics2D half, int width, BufferedImage picture, String caption, boolean dim) {
    int height = getHeight();
    half.setColor(Color.BLACK);
    half.fillRect(0, 0, width, height);
    if (picture != null) {
      int zoom =
          (int)
              Math.max(
                  1,
                  Math.round(
                      Math.min(
                          width / (double) picture.getWidth(),
                          height / (double) picture.getHeight())));
      int spareX = (width - zoom * picture.getWidth()) / 2;
      int spareY = (height - zoom * picture.getHeight()) / 2;
      pan.setLocation(within(pan.x, -spareX), within(pan.y, -spareY));
      half.drawImage(
          picture,
          spareX + pan.x,
          spareY + pan.y,
          zoom * picture.getWidth(),
          zoom * picture.getHeight(),
          null);
    }
    half.setColor(SHADE);
    if (dim) {
      half.fillRect(0, 0, width, height);
    }
    half.fillRect(0, 0, half.getFontMetrics().stringWidth(caption) + 12, 20);
    half.setColor(Color.WHITE);
    half.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    half.drawString(caption, 6, 15);
    half.dispose();
  }

  private static int within(int value, int reach) {
    return reach <= 0 ? 0 : Math.max(-reach, Math.min(reach, value));
  }
}
