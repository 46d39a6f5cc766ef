package org.mhdm.internal.imagej.explore;

import java.awt.Component;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.List;

/** The part of the field that several pictures show together. The wheel zooms and a drag pans. */
final class Viewport extends MouseAdapter {
  /**
   * The widest field at the start: a wider one, shrunk to a small picture, hides the fine scales.
   */
  private static final double FIRST_SPAN = 300;

  private static final double LEAST_SPAN = 16;

  private final int width;
  private final int height;
  private final List<Component> pictures = new ArrayList<>();
  private double centreX;
  private double centreY;
  private double span;
  private MouseEvent last;
  private Runnable panned = () -> {};

  Viewport(int width, int height) {
    this.width = width;
    this.height = height;
    centreX = width / 2.0;
    centreY = height / 2.0;
    span = Math.min(FIRST_SPAN, Math.max(width, height));
  }

  /** Repaints the picture on each change, and lets the mouse zoom in it and, if asked, pan. */
  void attach(Component picture, boolean pans) {
    pictures.add(picture);
    picture.addMouseWheelListener(this);
    if (pans) {
      picture.addMouseListener(this);
      picture.addMouseMotionListener(this);
    }
  }

  /** The row in the middle of the view. */
  int row() {
    return Math.min(height - 1, (int) centreY);
  }

  void onPan(Runnable action) {
    panned = action;
  }

  /** From the image's pixels to a picture's. */
  AffineTransform transform(Component picture) {
    double zoom = zoom(picture);
    return new AffineTransform(
        zoom,
        0,
        0,
        zoom,
        picture.getWidth() / 2.0 - zoom * centreX,
        picture.getHeight() / 2.0 - zoom * centreY);
  }

  @Override
  public void mousePressed(MouseEvent event) {
    last = event;
  }

  @Override
  public void mouseDragged(MouseEvent event) {
    double zoom = zoom(event.getComponent());
    centreX = Math.max(0, Math.min(width, centreX - (event.getX() - last.getX()) / zoom));
    centreY = Math.max(0, Math.min(height, centreY - (event.getY() - last.getY()) / zoom));
    last = event;
    panned.run();
    pictures.forEach(Component::repaint);
  }

  @Override
  public void mouseWheelMoved(MouseWheelEvent event) {
    span =
        Math.min(
            Math.max(width, height),
            Math.max(LEAST_SPAN, span * Math.pow(1.25, event.getPreciseWheelRotation())));
    pictures.forEach(Component::repaint);
  }

  private double zoom(Component picture) {
    return Math.min(picture.getWidth(), picture.getHeight()) / span;
  }
}
