// What an idle kernel runs before its first cell, to load the compiler's and the library's classes.
// It stops between two lines when a cell arrives. A line declares nothing, and shows nothing.
{ var text = List.of(1.0 / 2).stream().map(x -> "" + x).toList(); }
{ render(Model.named("m").parameter("a", 1).equation("x", "sin(t) - a*x^2").initial("x", 1).build()); }
{ render(Averaging.of(Model.named("m").equation("x", "x*sin(t) - x^2").build()).order(2).formulas()); }
{ Pullback.of(Averaging.of(Model.named("m").equation("x", "sin(9*t) - x").build()).build()).from(1).until(1).solve(); }
{ var chart = Chart.of(Direct.of(Model.named("m").equation("x", "sin(t) - x").build()).from(1).until(9).solve()); }
