package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test method of a class inside a real ImageJ, which all such classes share. There the
 * test sees ImageJ, {@link Gui} and JUnit's assertions, but like a user none of the plugin's
 * classes. It takes no parameters, and starts with no windows, Log or remembered settings. A class
 * with Fiji in its name runs in the Fiji that the property {@code fiji} names, and one with
 * SmallScreen on a screen of 960 x 540.
 */
public final class InImageJ implements InvocationInterceptor {
  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> test,
      ExtensionContext context)
      throws Exception {
    invocation.skip();
    desktop(context).runInImageJ(test.getExecutable());
  }

  /**
   * The shared desktop. Without Xvfb and openbox the test is skipped, except in CI, where it fails.
   */
  static Desktop desktop(ExtensionContext context) {
    boolean found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(new File(folder, "Xvfb"), new File(folder, "openbox")))
                .filter(File::canExecute)
                .map(File::getName)
                .distinct()
                .count()
            == 2;
    String lacking = "The tests in ImageJ need Xvfb and openbox.";
    assertTrue(found || !"true".equals(System.getenv("CI")), lacking);
    if (!found) {
      System.err.println("Skipped " + context.getDisplayName() + ": " + lacking);
    }
    Assumptions.assumeTrue(found, lacking);
    String name = context.getRequiredTestClass().getSimpleName();
    boolean inFiji = name.contains("Fiji");
    String screen = name.contains("SmallScreen") ? "960x540" : "1366x768";
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.create(Desktop.class))
        .getOrComputeIfAbsent(
            Arrays.asList(inFiji, screen), key -> start(inFiji, screen), Desktop.class);
  }

  private static Desktop start(boolean inFiji, String screen) {
    try {
      return new Desktop(inFiji, screen);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
