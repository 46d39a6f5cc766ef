package org.mhdm.internal.opencl;

/** A device cannot do some work. The message is a clause that says why, for the user. */
public final class DeviceException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DeviceException(String clause) {
    super(clause);
  }

  DeviceException(String clause, Throwable cause) {
    super(clause, cause);
  }
}
