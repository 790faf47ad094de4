namespace ProofRecompiler.Jobs;

/// <summary>Which other program helps to certify a model. Nothing that it says is trusted.</summary>
public enum Solver
{
    /// <summary>The first of HiGHS and SCIP that is on the PATH, unless a solution or a checkpoint is given.</summary>
    Auto,

    /// <summary>None.</summary>
    None,

    /// <summary>HiGHS looks for a good point.</summary>
    Highs,

    /// <summary>SCIP looks for a good point, in floating point.</summary>
    Scip,

    /// <summary>SCIP solves the model exactly, and its certificate is mended and recompiled.</summary>
    ExactScip,
}
