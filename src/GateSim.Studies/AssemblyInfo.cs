[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("GateSim.Reports")]
[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("gatesim")]
