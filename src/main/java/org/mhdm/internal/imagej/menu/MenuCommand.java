package org.mhdm.internal.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.AWTEvent;
import java.awt.GraphicsEnvironment;
import java.awt.Toolkit;
import java.awt.event.AWTEventListener;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.screen.Windows;
import org.mhdm.internal.report.Labels;
import org.mhdm.model.MhdmException;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleException;

/**
 * The adapter between ImageJ and a command. It takes the options from the macro or from a dialog,
 * does the work, records it, shows the results, and turns each failure into one message.
 */
public abstract class MenuCommand implements PlugIn {
  private static final AtomicBoolean FAILED_IN_A_SCRIPT = new AtomicBoolean();

  /** The milliseconds without an event after which windows are at rest. */
  private static final int STILL = 400;

  private static final int MOST_LOOKS = 10;

  private final String name;
  private ImagePlus image;
  private boolean asked;

  /** The command with this name in the menu, on the current image. */
  protected MenuCommand(String name) {
    this(name, WindowManager.getCurrentImage());
  }

  protected MenuCommand(String name, ImagePlus image) {
    this.name = name;
    this.image = image;
  }

  /** Whether a command has stopped a macro or script with an error since ImageJ started. */
  public static boolean hasFailedInAScript() {
    return FAILED_IN_A_SCRIPT.get();
  }

  /** Asks the user, and waits. Null if there is nothing to run. Never called under a macro. */
  protected abstract Map<String, String> ask();

  /** Does the work, and returns the images to show, the main one first. It may change the map. */
  protected abstract List<ImagePlus> execute(Map<String, String> options);

  @Override
  public final void run(String argument) {
    Recorder.disableCommandRecording();
    boolean scripted = isScripted();
    asked = !scripted;
    guard(
        scripted,
        () -> {
          Map<String, String> options = scripted ? macroOptions() : ask();
          if (options != null) {
            complete(options, !scripted || Recorder.recordInMacros);
          }
        });
  }

  /** Runs and records as if the dialog had given these options. Not for the event thread. */
  public final void perform(Map<String, String> options) {
    guard(false, () -> complete(options, true));
  }

  /** Does work that the user has asked for by a click, and shows any failure as a message. */
  protected final void attempt(Runnable work) {
    guard(false, work);
  }

  /** Shows what {@link #execute} has returned. */
  protected void show(List<ImagePlus> results) {
    Windows.show(image, results, asked || isMacroThread());
  }

  /** Returns whether the options came from the dialog, whose words messages should then use. */
  protected final boolean wasAsked() {
    return asked;
  }

  /** The name in the menu, less its dots. */
  protected final String title() {
    return name.replace("...", "");
  }

  /** The image that was current when the command was chosen. */
  protected final ImagePlus image() {
    if (image == null) {
      throw new MhdmException(
          "There is no image. Open one first, or try Plugins > MHDM > MHDM Open Sample.");
    }
    return image;
  }

  /** Works on another image than that. */
  protected final void use(ImagePlus other) {
    image = other;
  }

  /** Runs a SciJava command, which needs no context, and returns its outputs in their order. */
  protected static Map<String, Object> call(
      Class<? extends Command> command, ImagePlus image, Map<String, String> options) {
    try {
      CommandInfo info = new CommandInfo(command);
      CommandModule module = new CommandModule(info);
      module.setInput("options", MacroOptions.format(options));
      if (image != null) {
        module.setInput("image", image);
      }
      module.run();
      Map<String, Object> outputs = new LinkedHashMap<>();
      info.outputs()
          .forEach(output -> outputs.put(output.getName(), module.getOutput(output.getName())));
      return outputs;
    } catch (ModuleException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Those of a command's outputs that are images. */
  protected static List<ImagePlus> images(Map<String, Object> outputs) {
    return outputs.values().stream()
        .filter(ImagePlus.class::isInstance)
        .map(ImagePlus.class::cast)
        .collect(Collectors.toList());
  }

  private void complete(Map<String, String> options, boolean record) {
    // ImageJ records each window that comes to the front as if it had been clicked.
    boolean recording = record && Recorder.record;
    boolean elsewhere =
        image != null
            && image.getWindow() != null
            && !image.equals(WindowManager.getCurrentImage());
    Recorder.record &= !recording;
    try {
      List<ImagePlus> results = execute(new LinkedHashMap<>(options));
      if (recording) {
        record(options, elsewhere);
      }
      show(results);
      if (recording) {
        awaitStillWindows();
      }
    } finally {
      Recorder.record |= recording && Recorder.getInstance() != null;
    }
  }

  /** The window manager hands the focus round for a while after windows have opened. */
  private static void awaitStillWindows() {
    AtomicBoolean moved = new AtomicBoolean(true);
    AWTEventListener listener = event -> moved.set(true);
    Toolkit.getDefaultToolkit().addAWTEventListener(listener, AWTEvent.WINDOW_EVENT_MASK);
    for (int looks = 0; looks < MOST_LOOKS && moved.getAndSet(false); looks++) {
      IJ.wait(STILL);
    }
    Toolkit.getDefaultToolkit().removeAWTEventListener(listener);
  }

  /** ImageJ's own recording forgets a command when another runs while its dialog is open. */
  private void record(Map<String, String> options, boolean elsewhere) {
    String call =
        "\"" + name + "\", \"" + Recorder.fixString(MacroOptions.format(options)) + "\");\n";
    if (Recorder.scriptMode()) {
      Recorder.recordString((image == null ? "IJ.run(" : "IJ.run(imp, ") + call);
      return;
    }
    if (elsewhere) {
      Recorder.recordString("selectImage(\"" + Recorder.fixString(image.getTitle()) + "\");\n");
    }
    Recorder.recordString("run(" + call);
  }

  private void guard(boolean scripted, Runnable work) {
    try {
      work.run();
    } catch (MhdmException | InvalidPathException e) {
      fail(scripted, e.getMessage());
    } catch (OutOfMemoryError e) {
      fail(
          scripted,
          "ImageJ ran out of memory. Close some images, or raise it in Edit > Options > Memory & Threads.");
    } catch (CancellationException e) {
      IJ.showStatus(title() + " was stopped.");
      if (scripted) {
        stopMacro();
      }
    }
  }

  /** Under a macro a message box would stall an unattended run, so the Log gets the message. */
  private void fail(boolean scripted, String message) {
    if (scripted) {
      FAILED_IN_A_SCRIPT.set(true);
      IJ.log(title() + ": Error: " + message);
      stopMacro();
    } else {
      IJ.showMessage(title(), Labels.in(message).replaceAll("(.{50,80}) ", "$1\n"));
    }
  }

  private static void stopMacro() {
    if (isMacroThread()) {
      Interpreter.abort();
    }
    Macro.abort();
  }

  /**
   * Fiji's search bar calls IJ.run as a script does, but with no options, interpreter or image.
   * ImageJ drops a script's empty options, and keeps its image for its thread.
   */
  private static boolean isScripted() {
    return Macro.getOptions() != null
        || (WindowManager.getTempCurrentImage() != null && isCalledByRun())
        || IJ.getInstance() == null
        || GraphicsEnvironment.isHeadless()
        || isMacroThread();
  }

  private static boolean isCalledByRun() {
    return Thread.currentThread().getName().startsWith("Run$_");
  }

  private static boolean isMacroThread() {
    return Interpreter.getInstance() != null && isCalledByRun();
  }

  /** As in ImageJ's own commands, {@code key=&name} takes the value of a macro's variable. */
  private static Map<String, String> macroOptions() {
    Map<String, String> options = MacroOptions.parse(Macro.getOptions());
    Interpreter macro = Interpreter.getInstance();
    options.replaceAll(
        (key, value) ->
            macro != null && value.startsWith("&")
                ? Objects.toString(macro.getVariableAsString(value.substring(1)), value)
                : value);
    return options;
  }
}
