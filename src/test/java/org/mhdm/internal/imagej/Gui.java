package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.Menus;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import ij.plugin.frame.Recorder;
import ij.text.TextWindow;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Menu;
import java.awt.MenuItem;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.text.JTextComponent;

/** What a user does and sees, for tests that run {@link InImageJ}. Nothing waits a fixed time. */
public final class Gui {
  /** Seconds after which a wait fails: far more than is needed, even on a busy machine. */
  static final int PATIENCE = Integer.getInteger("patience", 180);

  private Gui() {}

  /** Picks an entry of Plugins &gt; MHDM, as the mouse would. */
  public static void choose(String command) {
    MenuItem item =
        entries()
            .filter(entry -> entry.getLabel().equals(command))
            .findAny()
            .orElseThrow(() -> new AssertionError("The menu lacks " + command));
    onEventThread(
        () -> item.dispatchEvent(new ActionEvent(item, ActionEvent.ACTION_PERFORMED, command)));
  }

  /** Picks an entry, and waits for its dialog. */
  public static Window dialog(String command) {
    choose(command);
    return window(command.replace("...", ""));
  }

  /** Waits for a window whose title starts like this. */
  public static Window window(String title) {
    return await(
        "window " + title,
        () -> showing().filter(window -> title(window).startsWith(title)).findAny().orElse(null));
  }

  /** Waits until this image is shown. */
  public static ImagePlus image(String title) {
    return await(
        "image " + title,
        () -> {
          int index = Arrays.asList(WindowManager.getImageTitles()).indexOf(title);
          return index < 0 ? null : WindowManager.getImage(index + 1);
        });
  }

  /** Waits until a command that was picked from the menu has ended. */
  public static void awaitEnd(String command) {
    until(
        "the end of " + command,
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals(command)));
  }

  public static void click(Window window, String label) {
    AbstractButton button = find(window, AbstractButton.class, one -> label.equals(one.getText()));
    onEventThread(() -> button.doClick(0));
  }

  /** Presses OK, and waits until the command has ended. */
  public static void accept(Window dialog, String command) {
    click(dialog, "OK");
    assertFalse(dialog.isShowing(), () -> text(dialog, "message"));
    awaitEnd(command);
  }

  /** Types or picks the value of the option with this key. */
  public static void set(Window window, String key, String value) {
    JComponent field = find(window, JComponent.class, one -> key.equals(one.getName()));
    onEventThread(
        () -> {
          if (field instanceof JComboBox) {
            ((JComboBox<?>) field).setSelectedItem(value);
          } else {
            ((JTextComponent) field).setText(value);
          }
        });
  }

  public static String text(Window window, String name) {
    JTextComponent field = find(window, JTextComponent.class, one -> name.equals(one.getName()));
    return fromEventThread(field::getText);
  }

  /** The first component of a kind that matches. */
  public static <T> T find(Container parent, Class<T> kind, Predicate<T> wanted) {
    return fromEventThread(
            () ->
                descendants(parent)
                    .filter(kind::isInstance)
                    .map(kind::cast)
                    .filter(wanted)
                    .findFirst())
        .orElseThrow(() -> new AssertionError("There is no such " + kind.getSimpleName()));
  }

  /** Runs a macro to its end, and returns what it returns. */
  public static String macro(String code) {
    CompletableFuture<String> run =
        CompletableFuture.supplyAsync(
            () -> IJ.runMacro(code), work -> new Thread(work, "Macro$").start());
    until(
        "the macro",
        () -> {
          assertTrue(
              showing()
                  .noneMatch(window -> window instanceof Dialog && ((Dialog) window).isModal()),
              "A message box stalls " + code);
          return run.isDone();
        });
    return run.join();
  }

  /** Starts the macro recorder. */
  public static Recorder record() {
    Prefs.set("recorder.mode", "Macro");
    return fromEventThread(Recorder::new);
  }

  /** The line that was recorded for a command. */
  public static String recorded(Recorder recorder, String command) {
    List<String> lines =
        Arrays.stream(recorder.getText().split("\n"))
            .filter(line -> line.contains(command))
            .collect(Collectors.toList());
    assertEquals(1, lines.size(), recorder.getText());
    return lines.get(0);
  }

  /** No other image's window, nor the Log, lies over these, and all are on the screen. */
  public static void assertUncovered(ImagePlus... images) {
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    for (ImagePlus image : images) {
      Window own = image.getWindow();
      until(
          "room for " + image.getTitle(),
          () ->
              showing()
                  .filter(other -> other instanceof ImageWindow || title(other).equals("Log"))
                  .allMatch(
                      other ->
                          screen.contains(other.getBounds())
                              && (other.equals(own)
                                  || !other.getBounds().intersects(own.getBounds()))));
    }
  }

  /** Waits for a dialog's preview, in which nothing may be reddish, and cancels the dialog. */
  public static void assertGreyPreview(Window dialog) {
    until("the preview", () -> text(dialog, "notes").contains("Stopped after"));
    JComponent pane =
        find(dialog, JComponent.class, one -> one.getClass().getSimpleName().equals("PreviewPane"));
    BufferedImage picture =
        new BufferedImage(pane.getWidth(), pane.getHeight(), BufferedImage.TYPE_INT_RGB);
    onEventThread(() -> pane.paint(picture.getGraphics()));
    int[] pixels =
        picture.getRGB(0, 0, pane.getWidth(), pane.getHeight(), null, 0, pane.getWidth());
    assertTrue(Arrays.stream(pixels).distinct().count() > 100);
    assertTrue(
        Arrays.stream(pixels).filter(rgb -> Math.abs((rgb >> 16 & 255) - (rgb & 255)) > 60).count()
            < pixels.length / 100);
    click(dialog, "Cancel");
  }

  public static String log() {
    return Objects.toString(IJ.getLog(), "");
  }

  /** A new folder, with a space in its name. */
  public static Path folder() throws IOException {
    return Files.createTempDirectory(Paths.get(System.getProperty("user.home")), "my data");
  }

  public static void until(String what, BooleanSupplier condition) {
    await(what, () -> condition.getAsBoolean() ? true : null);
  }

  /** Waits until there is a value. */
  public static <T> T await(String what, Supplier<T> value) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE);
    for (T found = value.get(); ; found = value.get()) {
      if (found != null) {
        return found;
      }
      assertTrue(
          System.nanoTime() < end && WindowManager.getWindow("Exception") == null,
          "Waited in vain for " + what);
      IJ.wait(50);
    }
  }

  public static void onEventThread(Runnable action) {
    CompletableFuture.runAsync(action, EventQueue::invokeLater).join();
  }

  public static <T> T fromEventThread(Supplier<T> value) {
    return CompletableFuture.supplyAsync(value, EventQueue::invokeLater).join();
  }

  static List<String> commands() {
    return entries()
        .map(MenuItem::getLabel)
        .filter(label -> !label.equals("-"))
        .collect(Collectors.toList());
  }

  /** What is on the screen, for the report of a failure. */
  static String state() {
    Window exception = WindowManager.getWindow("Exception");
    return "Windows: "
        + showing()
            .map(window -> title(window) + " " + window.getBounds())
            .collect(Collectors.toList())
        + "\nLog: "
        + log()
        + (exception == null ? "" : ((TextWindow) exception).getTextPanel().getText());
  }

  static Stream<Component> descendants(Component component) {
    Stream<Component> children =
        component instanceof Container
            ? Arrays.stream(((Container) component).getComponents())
            : Stream.empty();
    return Stream.concat(Stream.of(component), children.flatMap(Gui::descendants));
  }

  static Stream<Window> showing() {
    return Arrays.stream(Window.getWindows()).filter(Window::isShowing);
  }

  private static Stream<MenuItem> entries() {
    Menu menu = Menus.getImageJMenu("Plugins>MHDM");
    return IntStream.range(0, menu.getItemCount()).mapToObj(menu::getItem);
  }

  private static String title(Window window) {
    return Objects.toString(
        window instanceof Frame
            ? ((Frame) window).getTitle()
            : window instanceof Dialog ? ((Dialog) window).getTitle() : null,
        "");
  }
}
