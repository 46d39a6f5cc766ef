package org.mhdm.internal.imagej.dialog;

import ij.gui.GUI;
import java.awt.EventQueue;
import java.awt.Frame;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;
import javax.swing.JEditorPane;
import javax.swing.JFrame;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import org.mhdm.internal.imagej.screen.Windows;
import org.mhdm.internal.report.Version;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The help page, which is in the jar, followed by the table of options. */
public final class HelpWindow {
  private static final String TITLE = "MHDM Help";

  private HelpWindow() {}

  /** Opens the window, or brings it to the front. */
  public static void show() {
    EventQueue.invokeLater(
        () -> {
          Frame window =
              Arrays.stream(Frame.getFrames())
                  .filter(frame -> frame.isDisplayable() && frame.getTitle().equals(TITLE))
                  .findAny()
                  .orElseGet(HelpWindow::create);
          window.setVisible(true);
          window.toFront();
        });
  }

  static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  private static Frame create() {
    JEditorPane page = new JEditorPane("text/html", html());
    page.setEditable(false);
    page.setCaretPosition(0);
    JFrame window = new JFrame(TITLE);
    window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    window.add(new JScrollPane(page));
    window.setSize(680, 640);
    GUI.centerOnImageJScreen(window);
    Windows.keepOnScreen(window);
    return window;
  }

  private static String html() {
    StringBuilder rows = new StringBuilder();
    for (Option<?> option : Option.all()) {
      rows.append("<tr><td valign=top><b>")
          .append(escaped(option.label()))
          .append("</b><br><tt>")
          .append(option.key())
          .append("</tt></td><td valign=top>")
          .append(escaped(option.help()));
      if (!option.choices().isEmpty()) {
        rows.append(" One of: ").append(String.join(", ", option.choices())).append('.');
      }
      if (option.defaultValue() != null) {
        rows.append(" Default: ").append(Settings.DEFAULTS.text(option)).append('.');
      }
      rows.append("</td></tr>");
    }
    try (BufferedReader page =
        new BufferedReader(
            new InputStreamReader(
                HelpWindow.class.getResourceAsStream("help.html"), StandardCharsets.UTF_8))) {
      return page.lines()
          .collect(Collectors.joining("\n"))
          .replace("{version}", Version.NUMBER)
          .replace("{options}", rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
