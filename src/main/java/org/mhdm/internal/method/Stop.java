package org.mhdm.internal.method;

/** Why an iteration ended. The names, in lower case, are part of {@code run.json}. */
public enum Stop {
  DISCREPANCY("the residual reached the noise level"),
  /** The stop of method {@code auto}, which is measured on a sample with held-out pixels. */
  HELD_OUT("further steps would add more noise than detail"),
  GAIN_LIMIT("the regularisation parameter reached its lower limit"),
  FIXED_STEPS("the number of steps was fixed"),
  STEP_LIMIT("the step limit was reached"),
  NOTHING_TO_RESTORE("there was nothing to restore");

  private final String reason;

  Stop(String reason) {
    this.reason = reason;
  }

  /** Words that can follow "stopped because". */
  public String reason() {
    return reason;
  }
}
