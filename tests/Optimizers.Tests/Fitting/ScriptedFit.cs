namespace Metaheur.Optimizers.Tests;

/// <summary>A method for curves whose steps are a lambda.</summary>
internal sealed record ScriptedCurveFit(Action<CurveSearch> Script) : FittingMethod, ICurveMethod
{
    public void Fit(CurveSearch search) => Script(search);
}

/// <summary>A method for surfaces whose steps are a lambda.</summary>
internal sealed record ScriptedSurfaceFit(Action<SurfaceSearch> Script) : FittingMethod, ISurfaceMethod
{
    public void Fit(SurfaceSearch search) => Script(search);
}
