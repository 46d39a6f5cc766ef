/** Reads back what an earlier run has saved: its settings, and its result's folder. */
package org.mhdm.internal.saved;
