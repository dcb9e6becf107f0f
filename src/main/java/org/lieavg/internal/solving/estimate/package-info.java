/**
 * The global error of a method that takes long steps. Let P be the forced system's map over a
 * period T, S the averaged system's, and Φ the pullback at the phase at which the run starts.
 *
 * <ol>
 *   <li>The <em>defect</em> at z is d(z) = P(Φ(z)) − Φ(S(z)), which Lemma 6.1 makes 0 for the exact
 *       series. The <em>kick</em> δ(z) is the defect in the averaged variables: Φ(S(z) + δ) =
 *       P(Φ(z)). {@code ConjugacyProbe} measures both by solving one period.
 *   <li>So the true solution is x(t₀ + kT) = Φ(wₖ), exactly, where Φ(w₀) = x₀ and wₖ₊₁ = S(wₖ) +
 *       δ(wₖ). {@code DefectPropagator} follows w. Between distant probes it interpolates δ in time
 *       and solves w' = Z(w) + δ/T, which by the Euler–Maclaurin formula differs from the kicked
 *       solution by δ/2 + (T/12)(δ' − DZ·δ) at the ends.
 *   <li>In a probed period the error is the forced solution from Φ(w) less the run's own Φ_t(z(t)).
 *       Since w is integrated more tightly than z, it includes the integrator's error; w is
 *       loosened only where that error is harmless beside the series' own. {@code ErrorTally} keeps
 *       the largest for each state, times a factor of safety.
 *   <li>{@code ProbeSpacing} chooses the periods to probe, so that δ can be interpolated. An error
 *       in δ is <em>harmless</em> if, over the k periods so far, it would add 2% to the largest |w
 *       − z|; that sets the spacing and the probe's tolerance. While δ itself is harmless, two
 *       visits in three take the series for exact, and measure only w − z.
 *   <li>δ depends on z and on the slow forcing alone. So where these go round a cycle, {@code
 *       ProbedCycle} uses the probes of one round for the next. {@code VisitedRegion} says when the
 *       error only repeats itself, and probing can rest. {@code ProbeSchedule} moves between these
 *       states, and {@code SeriesEstimate} runs it all along the steps of a run.
 * </ol>
 *
 * <p>A method that knows the local error ℓ of each of its steps, and the linearisation A of the
 * step, needs only eₙ₊₁ = Aₙ·eₙ + ℓₙ ({@code LinearisedError}) and the tally.
 *
 * <p>Every comparison is with the size of the state concerned, so nothing depends on units.
 */
@NullMarked
package org.lieavg.internal.solving.estimate;

import org.jspecify.annotations.NullMarked;
