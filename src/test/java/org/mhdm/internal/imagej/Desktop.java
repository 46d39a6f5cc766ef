package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.platform.commons.util.Preconditions;
import org.mhdm.internal.io.disk.FijiFolder;
import org.opentest4j.AssertionFailedError;

/**
 * A laptop's screen with a window manager, with a fresh ImageJ folder in which the plugin is
 * installed.
 */
final class Desktop implements AutoCloseable {
  static final Path PLUGIN = Paths.get(System.getProperty("plugin.jar"));

  /** The folder of the Fiji to test in, or null. It is only read. */
  static final String FIJI = System.getProperty("fiji");

  private final boolean inFiji;
  private final Path home;
  private final List<Process> processes = new ArrayList<>();
  private String display = "";
  private Process imagej;
  private BufferedReader replies;

  /** Takes the screen's size in pixels, as in 1366x768. */
  Desktop(boolean inFiji, String screen) throws IOException, InterruptedException {
    this.inFiji = inFiji;
    home = Files.createTempDirectory(PLUGIN.getParent(), "ImageJ home ");
    Process server =
        start(
            new ProcessBuilder(
                    "Xvfb",
                    "-displayfd",
                    "1",
                    "-screen",
                    "0",
                    screen + "x24",
                    "-nolisten",
                    "tcp",
                    "-noreset")
                .redirectError(home.resolve("Xvfb.log").toFile()));
    display = ":" + Objects.requireNonNull(reader(server).readLine(), "Xvfb did not start.");
    start(
        new ProcessBuilder("openbox")
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("openbox.log").toFile()));
    Files.createDirectory(home.resolve("plugins"));
    if (inFiji) {
      Files.copy(PLUGIN, home.resolve("plugins").resolve(PLUGIN.getFileName()));
      for (Path jar : fijiJars()) {
        if (jar.getParent().endsWith("plugins")) {
          Files.createSymbolicLink(home.resolve("plugins").resolve(jar.getFileName()), jar);
        }
      }
    } else {
      mhdm(home, "", 0, "install", home.toString());
    }
  }

  /** Runs the command-line jar in a folder, checks its exit code, and returns what it printed. */
  static String mhdm(Path folder, String display, int exit, String... arguments)
      throws IOException, InterruptedException {
    return run(
        folder,
        display,
        exit,
        Stream.concat(
                Stream.of("-jar", PLUGIN.resolveSibling("mhdm.jar").toString()),
                Arrays.stream(arguments))
            .toArray(String[]::new));
  }

  /** The jars or folders that hold these classes. */
  static String classPath(Class<?>... classes) throws URISyntaxException {
    List<String> path = new ArrayList<>();
    for (Class<?> one : classes) {
      path.add(
          Paths.get(one.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    return String.join(File.pathSeparator, path);
  }

  /** The same for any arguments of Java. */
  static String run(Path folder, String display, int exit, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = java(folder, arguments);
    Path log = Files.createTempFile(folder, "mhdm", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("DISPLAY", display);
    Process process = builder.start();
    boolean ended = process.waitFor(Gui.PATIENCE, TimeUnit.SECONDS);
    process.destroyForcibly();
    String printed = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    assertTrue(ended, "It stalled after: " + printed);
    assertEquals(exit, process.exitValue(), printed);
    return printed;
  }

  String display() {
    return display;
  }

  void runInImageJ(Method test) throws IOException, URISyntaxException {
    if (imagej == null || !imagej.isAlive()) {
      startImageJ();
    }
    imagej
        .getOutputStream()
        .write(
            (test.getDeclaringClass().getName() + " " + test.getName() + "\n")
                .getBytes(StandardCharsets.UTF_8));
    imagej.getOutputStream().flush();
    StringBuilder printed = new StringBuilder();
    for (String line = replies.readLine(); !Inside.PASSED.equals(line); line = replies.readLine()) {
      if (line == null || line.equals(Inside.FAILED)) {
        throw new AssertionError(printed);
      }
      printed.append(line).append('\n');
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    Collections.reverse(processes);
    for (Process process : processes) {
      process.destroy();
      process.waitFor();
    }
    try (Stream<Path> files = Files.walk(home)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  /**
   * Plain ImageJ has only itself and the tests on the class path, and must find the rest in its
   * folder. Fiji has all its jars there, as its launcher gives them.
   */
  private void startImageJ() throws IOException, URISyntaxException {
    List<String> path = new ArrayList<>();
    if (inFiji) {
      fijiJars().forEach(jar -> path.add(jar.toString()));
      path.add(home.resolve("plugins").resolve(PLUGIN.getFileName()).toString());
    } else {
      path.add(classPath(IJ.class));
    }
    path.add(
        classPath(Inside.class, Assertions.class, Preconditions.class, AssertionFailedError.class));
    List<String> command =
        java(
            home,
            inFiji ? "-Xmx2g" : "-Xmx512m",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Dpatience=" + Gui.PATIENCE,
            "-Dplugins.dir=" + home,
            (inFiji ? InsideFiji.class : Inside.class).getName());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("CLASSPATH", String.join(File.pathSeparator, path));
    imagej = start(builder);
    replies = reader(imagej);
  }

  /** All but an installed version of the plugin. */
  private static List<Path> fijiJars() {
    return FijiFolder.jars(FijiFolder.home(Paths.get(FIJI)).toAbsolutePath()).stream()
        .filter(jar -> !jar.getFileName().toString().startsWith("MHDM_"))
        .collect(Collectors.toList());
  }

  private static List<String> java(Path home, String... arguments) {
    String java = Paths.get(System.getProperty("java.home"), "bin", "java").toString();
    // German numbers have decimal commas, which must change nothing.
    List<String> command =
        new ArrayList<>(
            Arrays.asList(
                java,
                "-Duser.home=" + home,
                "-Duser.language=de",
                "-Dfile.encoding=UTF-8",
                "-XX:TieredStopAtLevel=1"));
    command.addAll(Arrays.asList(arguments));
    return command;
  }

  private Process start(ProcessBuilder builder) throws IOException {
    builder.environment().put("DISPLAY", display);
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  private static BufferedReader reader(Process process) {
    return new BufferedReader(
        new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8));
  }
}
