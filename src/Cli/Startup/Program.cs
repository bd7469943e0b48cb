using Coppice.Cli;
using Coppice.Cli.Startup;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
