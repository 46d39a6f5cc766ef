/** The paper's method: Sobolev weights and the discrepancy stop. */
package org.mhdm.internal.paper;
