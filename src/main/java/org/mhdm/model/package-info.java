/** The values that a run takes and gives: settings, progress and the report. */
package org.mhdm.model;
