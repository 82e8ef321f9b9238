// Programs that were compiled against this assembly look for the type here.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(GateSim.Netlists.InputException))]
