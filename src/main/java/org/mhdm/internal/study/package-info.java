/** Experiments with a known truth: sample images, simulated blur, scores, and the paper's study. */
package org.mhdm.internal.study;
