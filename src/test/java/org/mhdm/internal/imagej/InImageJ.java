package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test method of a class inside a real ImageJ, which all such classes share. There the
 * test sees ImageJ, {@link Gui} and JUnit's assertions, but like a user none of the plugin's
 * classes. It takes no parameters, and starts with no windows, Log or remembered settings.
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

  /** The shared desktop. Without Xvfb the test is skipped, except in CI, where it fails. */
  static Desktop desktop(ExtensionContext context) {
    boolean found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, "Xvfb").canExecute());
    String lacking = "The tests in ImageJ need Xvfb, which is not installed.";
    assertTrue(found || !"true".equals(System.getenv("CI")), lacking);
    if (!found) {
      System.err.println("Skipped " + context.getDisplayName() + ": " + lacking);
    }
    Assumptions.assumeTrue(found, lacking);
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Desktop.class);
  }
}
