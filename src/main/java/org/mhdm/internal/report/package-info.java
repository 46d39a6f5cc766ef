/** What a run found, as JSON, text and a plot. */
package org.mhdm.internal.report;
