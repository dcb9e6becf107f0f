package org.lieavg.averaging;

import java.util.List;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

/** Models that between them take every path to a closed formula. */
public final class FormulaModels {
  private FormulaModels() {}

  public static Model reference(String name) {
    return OdeFile.read("src/test/resources/reference/models/" + name + ".ode");
  }

  public static Model.Builder duffing() {
    return Model.named("Duffing")
        .parameter("omega", 1.1)
        .parameter("omega0", 1)
        .parameter("gamma", 0.05)
        .parameter("alpha", 0.1)
        .parameter("F", 0.2)
        .equation("x", "v")
        .equation("v", "-omega0^2*x - gamma*v - alpha*x^3 + F*cos(omega*t)")
        .initial("x", 0.5)
        .initial("v", 0.1)
        .frame(Frame.cartesian("x", "v", "omega").named("u", "v"));
  }

  public static Model detuned() {
    return Model.named("detuned")
        .parameter("eps", 0.1)
        .parameter("sigma", 0.5)
        .parameter("psi", 0.3)
        .equation("x", "v")
        .equation("v", "-x + eps*(cos((1 + eps*sigma)*t + psi) - x^3)")
        .initial("x", 0.5)
        .initial("v", 0.1)
        .frame(Frame.amplitudePhase("x", "v", "1 + eps*sigma"))
        .build();
  }

  public static List<Model> all() {
    return List.of(
        reference("kapitza"),
        reference("chemistry"),
        reference("harvest"),
        duffing().build(),
        detuned(),
        Model.named("rectified")
            .parameter("w", 9)
            .parameter("b", 0.5)
            .parameter("K", 2)
            .equation("s", "abs(sin(w*t))*s/(K + s) - b*exp(cos(2*w*t))*s^1.5")
            .initial("s", 0.8)
            .build(),
        Model.named("pulsed")
            .parameter("D", 0.4)
            .parameter("T", 0.5)
            .equation("x", "heav(mod(t, T) - D*T/2)*heav(D*T - mod(t, T))*(1 + x) - x^2")
            .initial("x", 0.3)
            .build(),
        Model.named("half harmonics")
            .parameter("w", 5)
            .equation("x", "cos(w*t)*sin(3*w*t)*y^2 - x*sin(w*t)^2")
            .equation("y", "cos(x + 2*w*t)")
            .initial("x", 0.3)
            .initial("y", 0.6)
            .build(),
        Model.named("seasons")
            .period(1)
            .parameter("c", 0.3)
            .equation("n", "(1 + c*sin(2*pi*t/365))*n*cos(2*pi*t) - n^2")
            .initial("n", 0.5)
            .build());
  }
}
