/**
 * One step of the hierarchy on one grid: its objective, and the {@link
 * org.mhdm.internal.solve.step.Minimiser} that lowers it.
 */
package org.mhdm.internal.solve.step;
