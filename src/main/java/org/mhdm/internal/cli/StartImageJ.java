package org.mhdm.internal.cli;

import ij.ImageJ;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.mhdm.internal.imagej.menu.MenuCommand;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.model.MhdmException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm imagej}: the ImageJ inside this jar, with the plugin in its menu. */
final class StartImageJ implements Subcommand {
  @Override
  public CommandSpec spec() {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description("Start ImageJ with the plugin loaded.");
    spec.parser()
        .unmatchedOptionsArePositionalParams(true)
        .stopAtPositional(true)
        .posixClusteredShortOptionsAllowed(false);
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("ARGUMENT")
            .arity("0..*")
            .type(String[].class)
            .description("ImageJ's own, such as an image to open or -batch macro.ijm.")
            .build());
    return spec;
  }

  @Override
  public int run(ParseResult arguments, PrintWriter out, PrintWriter err) {
    if (GraphicsEnvironment.isHeadless()) {
      throw new MhdmException(
          "ImageJ needs a display, even with -batch. Put xvfb-run before the command, or use mhdm deconvolve.");
    }
    Path menu = menuJar();
    System.setProperty("plugins.dir", menu.getParent().getParent().toString());
    // Without it, ImageJ would hand the arguments to one that is running, and may lack the plugin.
    List<String> all = new ArrayList<>(Collections.singletonList("-port0"));
    all.addAll(Arrays.asList(arguments.matchedPositionalValue(0, new String[0])));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> leave(menu, all.contains("-batch"))));
    ImageJ.main(all.toArray(new String[0]));
    try {
      // ImageJ ends the process when it is quit.
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }

  /** ImageJ always exits with 0. Halting changes that, and would skip any deletion on exit. */
  private static void leave(Path menu, boolean batch) {
    Stream.of(menu, menu.getParent(), menu.getParent().getParent())
        .forEach(path -> path.toFile().delete());
    if (batch && MenuCommand.hasFailedInAScript()) {
      Runtime.getRuntime().halt(1);
    }
  }

  /** ImageJ reads menus only from jars in a plugins folder. The classes are on the class path. */
  private static Path menuJar() {
    Path jar = Paths.get(System.getProperty("java.io.tmpdir"));
    try (InputStream menu = StartImageJ.class.getResourceAsStream("/plugins.config")) {
      Path folder = Files.createTempDirectory("mhdm");
      jar = Files.createDirectory(folder.resolve("plugins")).resolve("MHDM_menu.jar");
      try (FileSystem zip =
          FileSystems.newFileSystem(
              URI.create("jar:" + jar.toUri()), Collections.singletonMap("create", "true"))) {
        Files.copy(menu, zip.getPath("plugins.config"));
      }
      return jar;
    } catch (IOException e) {
      throw Failures.writing(jar, e);
    }
  }
}
