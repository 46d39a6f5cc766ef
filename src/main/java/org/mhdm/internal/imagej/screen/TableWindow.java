package org.mhdm.internal.imagej.screen;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.measure.ResultsTable;
import ij.text.TextPanel;
import ij.text.TextWindow;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.ObjIntConsumer;

/** Shows a table so that its texts can be read whole. */
public final class TableWindow {
  private static final int PADDING = 15;

  /** The screen pixels in which a table's window shows a few rows. */
  private static final int LEAST_HEIGHT = 150;

  /** What a click does in each table's window. */
  private static final Map<TextPanel, ObjIntConsumer<ResultsTable>> ACTIONS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private TableWindow() {}

  /** It takes the width of the screen, clear of ImageJ's window and the Log. */
  public static void show(ResultsTable table, String title) {
    show(table, title, null);
  }

  /** Shows it in a place on the screen, unless that is null. */
  static void show(ResultsTable table, String title, Rectangle place) {
    table.show(title);
    Window window = WindowManager.getWindow(title);
    if (window instanceof TextWindow) {
      Windows.awaitFocus(window);
      widenColumns(((TextWindow) window).getTextPanel());
      Rectangle room = LogWindow.makeRoom(GUI.getMaxWindowBounds(window));
      room.height = Math.min(room.height, window.getHeight());
      window.setBounds(place == null ? room : place);
    }
  }

  /**
   * Calls an action with the table and the row that is clicked so many times. It replaces the
   * action for an earlier table in that window.
   */
  public static void onRow(String title, int clicks, ObjIntConsumer<ResultsTable> action) {
    Window window = WindowManager.getWindow(title);
    if (window instanceof TextWindow) {
      TextPanel panel = ((TextWindow) window).getTextPanel();
      if (ACTIONS.put(panel, action) == null) {
        panel.addMouseListener(
            new MouseAdapter() {
              @Override
              public void mouseClicked(MouseEvent event) {
                ResultsTable table = panel.getResultsTable();
                int row = panel.getSelectionStart();
                if (event.getClickCount() == clicks
                    && table != null
                    && row >= 0
                    && row < table.size()) {
                  ACTIONS.get(panel).accept(table, row);
                }
              }
            });
      }
    }
  }

  /**
   * Moves a table into the room below an image's window, if there is enough, so that it stays in
   * sight.
   */
  public static void moveBelow(String title, ImagePlus image) {
    Window window = WindowManager.getWindow(title);
    if (window != null && image.getWindow() != null) {
      Rectangle room = LogWindow.makeRoom(GUI.getMaxWindowBounds(window));
      int top = image.getWindow().getY() + image.getWindow().getHeight();
      int height = room.y + room.height - top;
      if (height >= LEAST_HEIGHT) {
        window.setBounds(room.x, top, room.width, height);
      }
    }
  }

  /** ImageJ measures only the first rows and the last, and has no public way to set a width. */
  private static void widenColumns(TextPanel panel) {
    try {
      field(TextPanel.class, "columnsManuallyAdjusted").setBoolean(panel, true);
      int[] widths = (int[]) field(TextPanel.class, "iColWidth").get(panel);
      Object canvas = field(TextPanel.class, "tc").get(panel);
      FontMetrics font = panel.getFontMetrics((Font) field(canvas.getClass(), "fFont").get(canvas));
      for (int row = -1; row < panel.getLineCount(); row++) {
        String[] cells = (row < 0 ? panel.getColumnHeadings() : panel.getLine(row)).split("\t", -1);
        for (int column = 0; column < Math.min(cells.length, widths.length); column++) {
          widths[column] = Math.max(widths[column], font.stringWidth(cells[column]) + PADDING);
        }
      }
      panel.updateDisplay();
    } catch (ReflectiveOperationException e) {
      return; // ImageJ's own widths stay.
    }
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
