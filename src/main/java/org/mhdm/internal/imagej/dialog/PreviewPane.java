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
import javax.swing.JPanel;

/**
 * Before and after, side by side. They are never shrunk, which would hide the blur; a drag pans.
 */
@SuppressWarnings("serial") // never serialized
final class PreviewPane extends JPanel {
  private static final int SIDE = 320;
  private static final int GAP = 6;
  private static final Color SHADE = new Color(0, 0, 0, 140);

  /** The share of the height that a section along z may take. */
  private static final double SECTION = 0.34;

  private View before;
  private View after;
  private boolean stale;

  /** How far the pictures have been dragged from the middle, in screen pixels. */
  private final Point pan = new Point();

  PreviewPane(boolean stack) {
    setName("preview");
    setPreferredSize(new Dimension(2 * SIDE + GAP, stack ? (int) (1.25 * SIDE) : SIDE));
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
  void setPictures(View newBefore, View newAfter) {
    boolean sameSize =
        after != null
            && after.top.getWidth() == newBefore.top.getWidth()
            && after.top.getHeight() == newBefore.top.getHeight();
    if (newAfter != null || !sameSize) {
      before = newBefore;
      after = newAfter;
    }
    setStale(newAfter == null);
    getAccessibleContext()
        .setAccessibleName(
            "Preview" + newBefore.caption + (newBefore.side == null ? "" : ", with xz"));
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

  private void paintHalf(Graphics2D half, int width, View view, String caption, boolean dim) {
    int section = view == null || view.side == null ? 0 : (int) (SECTION * getHeight());
    int height = getHeight() - section;
    half.setColor(Color.BLACK);
    half.fillRect(0, 0, width, getHeight());
    if (view != null) {
      BufferedImage picture = view.top;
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
      if (section > 0) {
        half.setColor(Color.YELLOW);
        half.fillRect(0, spareY + pan.y + zoom * view.row, 2 * GAP, 2);
        half.setColor(Color.BLACK);
        half.fillRect(0, height, width, section);
        int depth = (int) Math.min(section - 2, zoom * view.aspect * view.side.getHeight());
        half.drawImage(
            view.side,
            spareX + pan.x,
            height + (section + 2 - depth) / 2,
            zoom * picture.getWidth(),
            depth,
            null);
        half.setColor(getBackground());
        half.fillRect(0, height, width, 2);
        label(half, "xz at the yellow mark", height + 2);
      }
    }
    if (dim) {
      half.setColor(SHADE);
      half.fillRect(0, 0, width, getHeight());
    }
    label(half, caption + (view == null ? "" : view.caption), 0);
    half.dispose();
  }

  private static void label(Graphics2D half, String text, int top) {
    half.setColor(SHADE);
    half.fillRect(0, top, half.getFontMetrics().stringWidth(text) + 12, 20);
    half.setColor(Color.WHITE);
    half.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    half.drawString(text, 6, top + 15);
  }

  private static int within(int value, int reach) {
    return reach <= 0 ? 0 : Math.max(-reach, Math.min(reach, value));
  }

  /**
   * A slice, and null or the section through one of its rows, whose pixels are taller than wide.
   */
  static final class View {
    private final BufferedImage top;
    private final BufferedImage side;
    private final double aspect;
    private final int row;
    private final String caption;

    View(BufferedImage top, BufferedImage side, double aspect, int row, String caption) {
      this.top = top;
      this.side = side;
      this.aspect = aspect;
      this.row = row;
      this.caption = caption;
    }
  }
}
