using System.CommandLine;

return new RootCommand("Recompiles integer-programming proofs into small certified ones.").Parse(args).Invoke();
