/**
 * The envelope: long steps from the period map alone. Let xₖ be the state after k periods, so that
 * xₖ₊₁ = Pₖ(xₖ), where one period of the direct solver gives Pₖ. Let M be a recent derivative of P.
 *
 * <ol>
 *   <li>In a step from x₀ write yₖ = xₖ − x₀. Then yₖ₊₁ = M·yₖ + rₖ exactly, with the
 *       <em>remainder</em> rₖ = Pₖ(xₖ) − x₀ − M·yₖ, and so y_L = Σ M^(L−1−k)·rₖ over k below L.
 *   <li>The remainder is replaced by the polynomial through its values at earlier <em>nodes</em>
 *       and at the new one, k = L ({@code RemainderPolynomial}). The sum then takes log L products
 *       ({@code PowerSums}). This is an implicit exponential Adams method for a map: Adams–Moulton
 *       where a multiplier is near 1, interpolation where it is near 0, and exact for linear
 *       ringing.
 *   <li>x_L is found by iteration from the explicit formula, at one period for each round. The
 *       polynomial's last term gives the local error ℓ, and with its neighbours the next step and
 *       order ({@code LongStepper}). Where no step pays, periods are solved one by one ({@code
 *       Envelope}).
 *   <li>The global error obeys e ← M^(L+1)·e + ℓ + Σ Mᵏ·b, where b is the direct solver's error in
 *       a period. At a phase φ it is M(φ)·e ({@code PeriodDerivative}, {@code EnvelopeError}).
 *   <li>Since M is not the true derivative, that estimate is trusted alone only if successive M
 *       agree that e does not grow, and on what it becomes, and if they foretell how the solution's
 *       own drift fades ({@code DriftCheck}). Otherwise the run is compared with a coarser one.
 * </ol>
 *
 * <p>No step passes a kink in slow time ({@code SlowEvents}) or a threshold that the whole period
 * drifts across ({@code ThresholdWatch}). Nothing is solved with M, so nothing depends on units.
 */
@NullMarked
package org.lieavg.internal.solving.envelope;

import org.jspecify.annotations.NullMarked;
